"""msv beside PyClaw, which is charged only for the time spent inside its Fortran."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from bench.exact import l1_error
from bench.measure import Bench, Results, Row
from bench.peers.clawpack import describe_pyclaw, pyclaw
from bench.solver import CELLS, NS, run, trial

# The L1 error and the seconds of a run on so many cells.
Solve = Callable[[int], tuple[float, float]]


def peer(bench: Bench) -> Results:
    """The paper's scheme: a cell's step at 4,000 cells, beside Clawpack's classic solver"""

    def clawpack_costs() -> tuple[float, ...]:
        result = pyclaw(bench, "classic", CELLS)
        seconds = result["fortran_seconds"], result["loop_seconds"]
        return tuple(float(1e9 * s / (CELLS * result["steps"])) for s in seconds)

    yield describe_pyclaw()
    costs = bench.interleave(9, {"msv": trial(bench, "cost"), "peer": clawpack_costs})
    fortran, loop = costs["peer"]
    yield Row("msv", costs["msv"], NS)
    yield Row("Clawpack, Fortran alone", fortran, NS)
    yield Row("Clawpack, with PyClaw's time loop", loop, NS)
    yield Row("cost of a step: Clawpack's Fortran / msv", fortran / costs["msv"], at_least=10)
    yield Row("cost of a step: PyClaw's loop / msv", loop / costs["msv"])


def cells_for(solve: Solve, target: float) -> tuple[int, float, float]:
    """Cells that just meet the target, found from the order of convergence; the error; the time."""
    coarse, cells, order = 125, 250, math.nan
    coarse_error, _ = solve(coarse)
    for _ in range(12):
        error, seconds = solve(cells)
        if 0.93 * target <= error <= target:
            return cells, error, seconds
        # Between grids that are nearly alike, the error's scatter would hide the order.
        if cells > 1.5 * coarse:
            order = math.log(coarse_error / error) / math.log(cells / coarse)
            coarse, coarse_error = cells, error
        if not order > 0.5:
            break
        # A far target is neared in stages, lest a rough order overshoot it.
        cells = round(cells * min((error / (0.97 * target)) ** (1 / order), 8))
    raise SystemExit(f"No grid has an error of {target:g}: it is {error:g} on {cells} cells")


def solve_msv(bench: Bench, scheme: str, cells: int, model: str = "sv") -> tuple[float, float]:
    with run(bench, scheme=scheme, model=model, cells=cells) as done:
        return l1_error(done.read("eta")[-1], model), done.step_seconds


def solve_pyclaw(bench: Bench, solver: str, cells: int) -> tuple[float, float]:
    result = pyclaw(bench, solver, cells)
    return l1_error(result["eta"], "sv"), float(result["fortran_seconds"])


def target_error(bench: Bench) -> float:
    return 2e-4 if bench.quick else 1e-5


def accuracy(bench: Bench) -> Results:
    """Time to an L1 error of 1e-5 with sv, beside SharpClaw; the order of convergence with msv"""
    yield describe_pyclaw()
    solvers: dict[str, Solve] = {
        "momentum": partial(solve_msv, bench, "momentum"),
        "fvcf": partial(solve_msv, bench, "fvcf"),
        "SharpClaw": partial(solve_pyclaw, bench, "sharpclaw"),
    }
    found = {name: cells_for(solve, target_error(bench)) for name, solve in solvers.items()}
    repeated = bench.interleave(7, {n: partial(solve, found[n][0]) for n, solve in solvers.items()})
    seconds = {name: samples[1] for name, samples in repeated.items()}
    for name, (cells, error, _) in found.items():
        yield Row(f"{name}: error {error:.2e} on {cells:,} cells", 1e3 * seconds[name], "ms")
    yield Row("cells that momentum needs", np.array(found["momentum"][0]), "cells", at_most=650)
    peer_seconds = seconds["SharpClaw"]
    yield Row("to the error: SharpClaw / momentum", peer_seconds / seconds["momentum"], at_least=20)
    yield Row("to the error: SharpClaw / fvcf", peer_seconds / seconds["fvcf"])

    errors = {n: solve_msv(bench, "momentum", n, "msv")[0] for n in (800, 1200, 1600)}
    yield "Errors with msv: " + ", ".join(f"{e:.2e} on {n:,} cells" for n, e in errors.items())
    order = np.log2(errors[800] / errors[1600])
    yield Row("order of momentum with msv, from 800 to 1,600 cells", order, at_least=3.8)


def classic(bench: Bench) -> Results:
    """Time to that error with Clawpack's classic solver, which is first order on this bed"""
    yield describe_pyclaw()
    cells, error, seconds = cells_for(partial(solve_pyclaw, bench, "classic"), target_error(bench))
    yield Row(f"classic: error {error:.2e} on {cells:,} cells", np.array(seconds), "s")
    *_, own = cells_for(partial(solve_msv, bench, "fvcf"), target_error(bench))
    yield Row("to the error: classic / fvcf", np.array(seconds / own))
