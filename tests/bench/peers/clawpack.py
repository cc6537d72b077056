"""Installs Clawpack from its source package, and runs PyClaw."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np

from bench.measure import Bench, Samples
from harness import BIN, ROOT

CLAWPACK: Path = BIN.parent / "clawpack"
PYTHON = [str(CLAWPACK / "bin/python"), "-I"]
HERE = Path(__file__).parent
FFLAGS = "-O3 -march=native -funroll-loops"
# Its work arrays are freed after every call. This spares it the page faults of getting them back.
KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**30), "MALLOC_MMAP_THRESHOLD_": str(2**25)}


def install() -> Path:
    """Builds it if need be, which takes a few minutes. Returns the source, which has GeoClaw."""
    source, unpacked = CLAWPACK / "source", BIN.parent / "bench/pip"
    if not source.exists():
        shutil.rmtree(CLAWPACK, ignore_errors=True)
    unpacked.mkdir(parents=True, exist_ok=True)
    compilers = {"FC": "gfortran", "CC": "gcc", "FFLAGS": FFLAGS}
    environment = {**os.environ, **compilers, "TMPDIR": str(unpacked), "PIP_NO_CLEAN": "1"}
    try:
        subprocess.run(["tools/needs", "clawpack"], cwd=ROOT, env=environment, check=True)
        for tree in unpacked.glob("pip-install-*/clawpack_*"):
            tree.rename(source)
    finally:
        shutil.rmtree(unpacked)
    if not source.exists():
        raise SystemExit("pip installed Clawpack, but did not leave its source behind")
    return source


def version() -> str:
    return (CLAWPACK / "requirements.txt").read_text().split()[0]


def describe_pyclaw() -> str:
    install()
    return f"PyClaw of {version()}, gfortran {FFLAGS}"


def pyclaw(bench: Bench, solver: str, cells: int) -> dict[str, Samples]:
    output = bench.scratch / "pyclaw.npz"
    subprocess.run(
        [*PYTHON, HERE / "pyclaw_case.py", solver, str(cells), output],
        cwd=bench.scratch,
        env={**os.environ, **KEEP_MEMORY},
        capture_output=True,
        text=True,
        check=True,
    )
    with np.load(output) as result:
        return dict(result)
