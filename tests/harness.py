"""Runs msv-mpi as a user does, and reads what it wrote."""

import os
import resource
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]
RUNS = ROOT / "runs"
BIN = ROOT / os.environ.get("MSV_BUILD", "build") / "bin"

ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",  # Open MPI 5
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    # One machine needs no network, and looking for one is most of a short run's time.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_mpi_yield_when_idle": "1",  # a waiting rank may share its core with the one it awaits
}


def command(ranks=1, **options):
    """cells=10 is `-cells 10`, True is a bare flag, None is left out, and a list is joined."""
    if ranks > int(os.environ.get("MSV_MOST_RANKS", ranks)):
        pytest.skip("this MPI is too slow with more ranks than cores")
    words = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    words.append(str(BIN / "msv-mpi"))
    if "options_file" in options:
        words += ["-options_file", str(options.pop("options_file"))]
    for name, value in options.items():
        if value is True:
            words.append(f"-{name}")
        elif isinstance(value, (list, tuple, np.ndarray)):
            words += [f"-{name}", ",".join(map(str, value))]
        elif value is not None:
            words += [f"-{name}", str(value)]
    return words


def execute(words, folder, status=0, environment=ENVIRONMENT, limits=None):
    """Runs in a folder, asserts the exit status, and returns the finished process."""

    def apply_limits():
        for limit, size in limits.items():
            resource.setrlimit(limit, (size, size))

    done = subprocess.run(
        words,
        cwd=folder,
        env=environment,
        preexec_fn=apply_limits if limits else None,
        capture_output=True,
        text=True,
        timeout=900,
        check=False,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def launch(folder, ranks=1, status=0, limits=None, **options):
    return execute(command(ranks, **options), folder, status, limits=limits)


def is_sanitized():
    """The address sanitizer cannot start under a limit on memory."""
    return "asan" in execute(["ldd", BIN / "msv-mpi"], ROOT).stdout


def load(path):
    """Every dataset by its path ("series/mass") and every root attribute by its name."""
    with h5py.File(path) as file:
        result = {k: v.decode() if isinstance(v, bytes) else v for k, v in file.attrs.items()}
        names = []
        file.visit(names.append)
        result.update({n: file[n][()] for n in names if isinstance(file[n], h5py.Dataset)})
    if "gauges/name" in result:  # as bytes, which can be compared, in place of pointers
        result["gauges/name"] = result["gauges/name"].astype("S")
    return result


def solve(folder, ranks=1, status=0, output="result.h5", **options):
    """launch, then load."""
    launch(folder, ranks, status, output=output, **options)
    return load(Path(folder) / output)


SUMS = {f"series/{name}" for name in ["mass", "energy", "hamiltonian", "bed_work", "flooded_area"]}


def assert_same_run(one, other):
    """The same bits in every dataset but the sums over cells, which agree to round-off."""
    names = {name for name, value in one.items() if isinstance(value, np.ndarray)}
    assert names == {name for name, value in other.items() if isinstance(value, np.ndarray)}
    for name in names:
        assert one[name].shape == other[name].shape, name
        if name in SUMS:
            scale = np.abs(one[name]).max()
            assert np.abs(one[name] - other[name]).max() <= 1e-11 * scale, name
        else:
            assert one[name].tobytes() == other[name].tobytes(), name
    assert (one["steps"], one["rejected_steps"]) == (other["steps"], other["rejected_steps"])


def public_data(name):
    """A file of the public benchmarks. The test is skipped only without their folder."""
    folder = Path(os.environ.get("MSV_DATA") or ROOT.parent / "shared/data")
    if not os.environ.get("MSV_DATA") and not folder.is_dir():
        pytest.skip("MSV_DATA does not name the folder of the public benchmark data")
    if not (folder / name).exists():
        pytest.fail(f"the public benchmark data in {folder} lacks {name}")
    return folder / name
