"""msv beside Clawpack, which is charged only for the time spent inside its Fortran."""

from __future__ import annotations

import math
import os
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import h5py
import numpy as np

from bench.exact import l1_error
from bench.measure import Bench, Results, Row, Samples
from bench.solver import CELLS, NS, run, trial
from harness import BIN, ROOT

CLAWPACK = BIN.parent / "clawpack"
FFLAGS = "-O3 -march=native -funroll-loops"
# Its work arrays are freed after every call. This spares it the page faults of getting them back.
KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**30), "MALLOC_MMAP_THRESHOLD_": str(2**25)}

# The L1 error and the seconds of a run on so many cells.
Solve = Callable[[int], tuple[float, float]]


def install() -> str:
    """Builds Clawpack if need be, which takes a few minutes, and describes it."""
    environment = {**os.environ, "FC": "gfortran", "CC": "gcc", "FFLAGS": FFLAGS}
    subprocess.run(["tools/needs", "clawpack"], cwd=ROOT, env=environment, check=True)
    return f"{(CLAWPACK / 'requirements.txt').read_text().split()[0]}, gfortran {FFLAGS}"


def pyclaw(bench: Bench, solver: str, cells: int) -> dict[str, Samples]:
    output, script = bench.scratch / "pyclaw.npz", Path(__file__).with_name("pyclaw_case.py")
    subprocess.run(
        [CLAWPACK / "bin/python", "-I", script, solver, str(cells), output],
        cwd=bench.scratch,
        env={**os.environ, **KEEP_MEMORY},
        capture_output=True,
        text=True,
        check=True,
    )
    with np.load(output) as result:
        return dict(result)


def peer(bench: Bench) -> Results:
    """Cost per cell per step at 4,000 cells, beside Clawpack's classic solver"""

    def clawpack_costs() -> tuple[float, ...]:
        result = pyclaw(bench, "classic", CELLS)
        seconds = result["fortran_seconds"], result["loop_seconds"]
        return tuple(float(1e9 * s / (CELLS * result["steps"])) for s in seconds)

    yield install()
    costs = bench.interleave(9, {"msv": trial(bench, "cost"), "peer": clawpack_costs})
    fortran, loop = costs["peer"]
    yield Row("msv", costs["msv"], NS)
    yield Row("Clawpack, Fortran alone", fortran, NS)
    yield Row("Clawpack, with PyClaw's time loop", loop, NS)
    yield Row("cost of a step: Clawpack's Fortran / msv", fortran / costs["msv"], at_least=10)
    yield Row("the same, against the least that will do", fortran / costs["msv"], at_least=6)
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


def accuracy(bench: Bench) -> Results:
    """Time to an L1 error of 1e-5 in the classical equations, beside Clawpack's two solvers"""

    def msv(cells: int) -> tuple[float, float]:
        with run(bench, model="sv", cells=cells) as done, h5py.File(done.output) as result:
            return l1_error(result["eta"][-1]), done.step_seconds

    def clawpack(solver: str, cells: int) -> tuple[float, float]:
        result = pyclaw(bench, solver, cells)
        return l1_error(result["eta"]), float(result["fortran_seconds"])

    yield install()
    solvers: dict[str, Solve] = {
        "msv": msv,
        "SharpClaw": partial(clawpack, "sharpclaw"),
        "classic": partial(clawpack, "classic"),
    }
    found = {name: cells_for(s, 2e-4 if bench.quick else 1e-5) for name, s in solvers.items()}
    # The classic solver takes most of a minute, so the run that found its grid is its only one.
    seconds = {"classic": np.array([found["classic"][2]])}
    repeated = bench.interleave(
        7, {name: partial(solvers[name], found[name][0]) for name in ("msv", "SharpClaw")}
    )
    seconds.update({name: samples[1] for name, samples in repeated.items()})
    for name, (cells, error, _) in found.items():
        yield Row(f"{name}: error {error:.2e} on {cells:,} cells", 1e3 * seconds[name], "ms")
    best = np.minimum(seconds["classic"], seconds["SharpClaw"])
    yield Row("time to the error: classic / msv", seconds["classic"] / seconds["msv"])
    yield Row("time to the error: Clawpack's best / msv", best / seconds["msv"], at_least=20)
