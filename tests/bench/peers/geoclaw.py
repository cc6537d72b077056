"""Builds GeoClaw from Clawpack's source, and runs it."""

from __future__ import annotations

import json
import os
import re
import resource
import shutil
import subprocess
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from bench.measure import Samples
from bench.peers.clawpack import CLAWPACK, HERE, KEEP_MEMORY, PYTHON, install, version

# The last three save it a fifth of its time, which goes on small calls of memset and memmove.
FFLAGS = "-O3 -march=native -fno-tree-loop-distribute-patterns -fstack-arrays -flto"
Settings = dict[str, Any]


@dataclass(frozen=True)
class Code:
    """One of GeoClaw's programs, and what the benchmark changes in it."""

    lists: str  # its makefile, under geoclaw/src
    solvers: list[str]  # further sources, under riemann/src
    ours: dict[str, str]  # by the name of the source that each replaces
    patched: str  # a source beside the makefile
    patches: dict[str, str]  # a pattern, and what its first match becomes


LINE = Code(
    "1d_classic/shallow/Makefile.geoclaw_1d_classic",
    [],
    {"qinit.f90": "line_start.f90"},
    "claw1ez.f",
    {r"(?m)^ +call claw1\([^)]*\)": r"      call stopwatch(0)\n\g<0>\n      call stopwatch(nv(2))"},
)
PLANE = Code(
    "2d/shallow/Makefile.geoclaw",
    ["rpn2_geoclaw.f", "rpt2_geoclaw.f", "geoclaw_riemann_utils.f"],
    {"setprob.f90": "incoming_wave.f90"},
    "bc2amr.f90",
    {r'stop "A user defined.*': "call incoming_wave(val, aux, nrow, ncol, naux, nxl, time)"},
)
PROGRAMS = {"line": (LINE, ""), "plane": (PLANE, ""), "threaded": (PLANE, " -fopenmp")}


@cache
def program(name: str) -> Path:
    """Built once, and again when its flags or the sources here have changed."""
    (code, more_flags), source = PROGRAMS[name], install()
    folder, lists = CLAWPACK / "geoclaw" / name, source / "geoclaw/src" / code.lists
    text = lists.with_name(code.patched).read_text()
    for pattern, replacement in code.patches.items():
        text, found = re.subn(pattern, replacement, text, count=1)
        if not found:
            raise SystemExit(f"GeoClaw's {code.patched} has nothing like {pattern}")
    files = {theirs: (HERE / ours).read_text() for theirs, ours in code.ours.items()}
    files[code.patched] = text
    files["Makefile"] = (
        # Relative paths, since make cannot take a space in one.
        f"CLAW = {os.path.relpath(source, folder)}\nLISTS = $(CLAW)/geoclaw/src/{code.lists}\n"
        f"SOLVERS = {' '.join('$(CLAW)/riemann/src/' + file for file in code.solvers)}\n"
        f"FFLAGS = {FFLAGS}{more_flags}\n{(HERE / 'geoclaw.mk').read_text()}"
    )
    if not all((folder / f).exists() and (folder / f).read_text() == t for f, t in files.items()):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        for file, content in files.items():
            (folder / file).write_text(content)
    environment = {**os.environ, "MAKEFLAGS": ""}
    subprocess.run("make", cwd=folder, env=environment, capture_output=True, text=True, check=True)
    return folder / "xgeoclaw"


def describe() -> str:
    for name in PROGRAMS:
        program(name)
    return f"GeoClaw of {version()}, gfortran {FFLAGS}, and -fopenmp for two cores"


def method(dimensions: int) -> Settings:
    """Second order with the MC limiter, and no output but the gauges and the last frame."""
    return {
        "clawdata.num_eqn": dimensions + 1,
        "clawdata.num_waves": dimensions + 1,
        "clawdata.limiter": ["mc"] * (dimensions + 1),
        "clawdata.use_fwaves": True,
        "clawdata.source_split": "godunov",
        "clawdata.cfl_desired": 0.9,
        "clawdata.steps_max": 10**6,
        "clawdata.num_output_times": 1,
        "clawdata.output_t0": False,
        "clawdata.output_format": "binary" if dimensions == 2 else "ascii",
        "clawdata.bc_lower": ["wall"] * dimensions,
        "clawdata.bc_upper": ["wall"] * dimensions,
        "geo_data.gravity": 9.81,
        "geo_data.coriolis_forcing": False,
    }


def set_up(folder: Path, settings: Settings) -> None:
    text = json.dumps({**method(len(settings["clawdata.num_cells"])), **settings}, default=str)
    words = [*PYTHON, str(HERE / "geoclaw_data.py")]
    subprocess.run(words, cwd=folder, input=text, capture_output=True, text=True, check=True)


def write_grid(path: Path, values: Samples, spacing: float) -> None:
    """As its type 3. The first of values[y, x] is at the origin."""
    ny, nx = values.shape
    header = f"{nx} ncols\n{ny} nrows\n0 xll\n0 yll\n{spacing} cellsize\n99999 nodata_value"
    np.savetxt(path, values[::-1], "%.8g", header=header, comments="")


def execute(name: str, folder: Path, cores: int) -> tuple[str, float]:
    """What it printed, and the seconds that the process took."""

    def widen_stack() -> None:
        _, most = resource.getrlimit(resource.RLIMIT_STACK)
        resource.setrlimit(resource.RLIMIT_STACK, (most, most))

    threads = {"OMP_NUM_THREADS": str(cores), "OMP_STACKSIZE": "64M"}
    path, start = program(name), time.perf_counter()
    done = subprocess.run(
        [path],
        cwd=folder,
        env={**os.environ, **KEEP_MEMORY, **threads},
        preexec_fn=widen_stack,
        capture_output=True,
        text=True,
        check=True,
    )
    seconds = time.perf_counter() - start
    # Fortran's `stop` has the status 0, so only the last frame shows that a run reached its end.
    frames = list(folder.glob("fort.t*"))
    if not frames:
        raise SystemExit(f"GeoClaw stopped early:\n{done.stdout[-2000:]}{done.stderr}")
    for frame in frames:
        frame.unlink()
    return done.stdout, seconds


def run_line(folder: Path) -> tuple[float, float, int, float]:
    """The seconds of its time loop and of its process, its steps, and the run-up."""
    printed, seconds = execute("line", folder, 1)
    (start, _), (end, steps) = re.findall(r"stopwatch +(\S+) +(\d+)", printed)
    ground, deepest, highest = np.loadtxt(folder / "fgmax.txt", usecols=(1, 2, 5), unpack=True)
    runup = highest[(ground > 0) & (deepest > 0.01)].max(initial=0)
    return float(end) - float(start), seconds, int(steps), runup


def run_plane(folder: Path, cores: int) -> tuple[float, float, float, list[Samples]]:
    """The seconds of its loop, less the frame, and of its process; its cell updates; its gauges."""
    _, seconds = execute("plane" if cores == 1 else "threaded", folder, cores)
    timing = (folder / "timing.txt").read_text()
    (total,), (frame,), (updates,) = (
        re.findall(pattern, timing)
        for pattern in (r"Total time: +(\S+)", r"\(valout\) +(\S+)", r"(?m)^total +\S+ +\S+ +(\S+)")
    )
    gauges = [np.loadtxt(path, usecols=(1, 5)).T for path in sorted(folder.glob("gauge*.txt"))]
    return float(total) - float(frame), seconds, float(updates), gauges
