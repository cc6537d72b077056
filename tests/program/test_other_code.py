"""msv shares a process with its host and with PETSc, and its results with netCDF's tools."""

import shlex
from pathlib import Path

import netCDF4
import numpy as np
import pytest
from problems import ISLAND, PROBLEMS

from harness import BIN, ROOT, assert_same_run, command, execute, is_sanitized, load, solve


def build(folder, name):
    """A program of this folder, linked to the library as it was built."""
    includes, libraries = map(shlex.split, (BIN.parent / "config").read_text().splitlines()[:2])
    (folder / "libmsv.so.1").symlink_to(BIN.parent / "lib/libmsv.so")
    words = ["mpicc", Path(__file__).with_name(f"{name}.c"), "-o", name, f"-I{ROOT}/include"]
    words += ["-fsanitize=address,undefined"] * is_sanitized()
    execute([*words, *includes, "libmsv.so.1", "-Wl,-rpath,$ORIGIN", *libraries, "-lm"], folder)
    return folder / name


def test_the_library_leaves_its_hosts_traps_and_hdf5_printing_as_they_were(tmp_path):
    (tmp_path / "result.h5").write_text("HDF5 will fail to read this")
    options = command(**PROBLEMS["beach"], output="result.h5", resume=True)[1:]
    assert execute([build(tmp_path, "host_settings"), *options], tmp_path).stderr == ""
    assert load(tmp_path / "result.h5")["status"] == "stopped"


@pytest.mark.parametrize(("problem", "ranks"), [(ISLAND, 4), (PROBLEMS["beach"], 2)])
def test_the_patches_of_all_ranks_make_the_last_snapshot(tmp_path, problem, ranks):
    result = solve(tmp_path, **problem)
    program = build(tmp_path, "print_patch")
    words = [program, problem["final_time"], *command(**problem)[1:]]
    execute(["mpirun", "-n", str(ranks), *map(str, words)], tmp_path)
    cells = np.vstack([np.loadtxt(path) for path in tmp_path.glob("patch_*.txt")])
    index, state_status, *columns = cells[cells[:, 0].argsort()].T
    x, y = np.meshgrid(result["x"], result.get("y", 0))
    u_y = result.get("u_y", 0 * result["u"])
    expected = [x, y, result["eta"][-1], result["u"][-1], u_y[-1], result["d"]]
    assert np.array_equal(index, np.arange(x.size))
    assert set(state_status) == {2 if problem is ISLAND else 0}
    for column, values in zip(columns, expected, strict=True):
        assert np.array_equal(column, values.ravel())


@pytest.mark.parametrize("options", [{}, {"ts_type": "rk"}])
def test_fp_trap_lets_a_sound_run_be(tmp_path, options):
    problem = {**PROBLEMS["transcritical"], **options, "final_time": 0.2}
    assert_same_run(solve(tmp_path, **problem), solve(tmp_path, fp_trap=True, **problem))


def test_netcdf_can_add_a_variable_to_any_group(tmp_path):
    before = solve(tmp_path, 2, **PROBLEMS["transcritical"])
    with netCDF4.Dataset(tmp_path / "result.h5", "a") as file:
        file.createVariable("twice", "f8", ("time", "x"))[:] = 2 * file["eta"][:]
        file["eta"].comment = "mine"
        for group in file.groups.values():
            group.createVariable("later", "f8", ("time",))[:] = group["time"][:] + 1
    after = load(tmp_path / "result.h5")
    assert np.array_equal(after.pop("twice"), 2 * before["eta"])
    for group in ["series", "steps", "gauges"]:
        assert np.array_equal(after.pop(f"{group}/later"), before[f"{group}/time"] + 1)
    assert_same_run(before, after)
