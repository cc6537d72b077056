"""Solves the benchmark's case with PyClaw. It runs in Clawpack's own virtual environment.

Usage: pyclaw_case.py classic|sharpclaw CELLS OUTPUT.npz

The settings are the quickest to a given error of those tried. SharpClaw is first order on this bed
unless it reconstructs the f-waves, and the classical Runge-Kutta method beats its default, SSP104.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from clawpack import pyclaw, riemann


class TimedFortran:
    """Stands in for a solver's Fortran module, and adds up the time spent inside it."""

    def __init__(self, module: Any) -> None:
        self.module, self.seconds = module, 0.0

    def __getattr__(self, name: str) -> Callable[..., Any]:
        routine = getattr(self.module, name)

        def timed(*arguments: Any) -> Any:
            start = time.perf_counter()
            result = routine(*arguments)
            self.seconds += time.perf_counter() - start
            return result

        return timed


def classic() -> Any:
    solver = pyclaw.ClawSolver1D(riemann.shallow_bathymetry_fwave_1D)
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.cfl_desired, solver.cfl_max = 0.9, 1.0
    return solver


def sharpclaw() -> Any:
    solver = pyclaw.SharpClawSolver1D(riemann.shallow_bathymetry_fwave_1D)
    solver.char_decomp = 1
    solver.time_integrator = "RK"
    solver.a = np.diag([0.5, 0.5, 1], -1)
    solver.b, solver.c = np.array([1, 2, 2, 1]) / 6, solver.a.sum(axis=1)
    solver.cfl_desired, solver.cfl_max = 1.45, 1.7  # at 1.55 some grids are unstable
    return solver


def initial_solution(cells: int) -> Any:
    domain = pyclaw.Domain(pyclaw.Dimension(-10.0, 10.0, cells, name="x"))
    state = pyclaw.State(domain, 2, 1)
    state.problem_data.update(grav=1.0, dry_tolerance=1e-3, sea_level=0.0)
    x = state.grid.x.centers
    state.aux[0] = -(1 + 0.1 * np.sin(6 * x))
    state.q[0] = 0.2 / np.cosh(x) ** 2 - state.aux[0]
    state.q[1] = 0
    return pyclaw.Solution(state, domain)


def main(name: str, cells: int, output: str) -> None:
    solver = {"classic": classic, "sharpclaw": sharpclaw}[name]()
    solver.fwave, solver.num_eqn, solver.num_waves, solver.max_steps = True, 2, 2, 10**7
    solver.all_bcs = solver.aux_bc_lower[0] = solver.aux_bc_upper[0] = pyclaw.BC.wall
    solution = initial_solution(cells)
    solver.setup(solution)
    solver.dt = solver.cfl_desired * (20 / cells) / 1.2  # so that no first step is rejected
    solver.fmod = fortran = TimedFortran(solver.fmod)

    start = time.perf_counter()
    solver.evolve_to_time(solution, 2.0)
    np.savez(
        output,
        loop_seconds=time.perf_counter() - start,
        fortran_seconds=fortran.seconds,
        steps=solver.status["numsteps"],
        eta=solution.state.q[0] + solution.state.aux[0],
    )
    solver.fmod = fortran.module  # for its destructor


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3])
