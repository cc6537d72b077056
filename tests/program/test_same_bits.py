"""The result does not depend on the ranks, the halo, the kernel or the output asked for."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
from problems import PROBLEMS
from test_other_code import build

from harness import BIN, assert_same_run, command, execute, launch, load, solve

CPU_FLAGS = Path("/proc/cpuinfo").read_text().split()
KERNELS = ["scalar", "portable"] + [
    name for name, flag in [("avx2", "avx2"), ("avx512", "avx512f")] if flag in CPU_FLAGS
]


@pytest.fixture(scope="module", params=PROBLEMS)
def case(request, tmp_path_factory):
    problem = PROBLEMS[request.param]
    reference = solve(tmp_path_factory.mktemp("reference"), **problem)
    assert reference["steps"] > 50
    assert np.isfinite(reference["eta"]).all()
    assert np.isfinite(reference["gauges/eta"]).all()
    assert np.isfinite(reference["arrival_time"]).any()
    return problem, reference


@pytest.mark.parametrize(("ranks", "halo"), [(1, 9), (2, 2), (2, None), (3, 9), (7, 2)])
def test_ranks_and_halos(case, tmp_path, ranks, halo):
    problem, reference = case
    result = solve(tmp_path, ranks, halo=halo, **problem)
    assert result["ranks"] == ranks
    assert_same_run(reference, result)


@pytest.mark.parametrize("simd", KERNELS)
def test_kernels(case, tmp_path, simd):
    problem, reference = case
    result = solve(tmp_path, simd=simd, **problem)
    assert result["simd"] == simd
    assert_same_run(reference, result)


def test_eight_lanes_without_avx512(case, tmp_path):
    problem, reference = case
    _, *options = command(simd="portable", output="wide.h5", **problem)
    execute([BIN.parent / "tests/msv-mpi-wide", *options], tmp_path)
    assert_same_run(reference, load(tmp_path / "wide.h5"))


def test_output_never_changes_the_steps(case, tmp_path):
    problem, reference = case
    times = [0.0123, reference["time"][7]]
    result = solve(tmp_path, snapshots=times, sample_interval=0.37, **problem)
    for name in ["steps/time", "steps/dt", "steps/error", "eta_max", "arrival_time"]:
        assert result[name].tobytes() == reference[name].tobytes()
    for name in ["eta", "u"]:
        assert result[name][1:].tobytes() == reference[name][[7, -1]].tobytes()


def test_the_options_attribute_repeats_the_run(case, tmp_path):
    _, reference = case
    (tmp_path / "again.opts").write_text(reference["options"])
    assert_same_run(reference, solve(tmp_path, options_file="again.opts"))


@pytest.mark.parametrize("name", ["transcritical", "uplift", "beach", "graded", "ring", "draining"])
@pytest.mark.parametrize("halo", [2, 9, None])
def test_ranks_as_narrow_as_the_halo(tmp_path, name, halo):
    cells = 5 * (halo or 2) + 1
    problem = {**PROBLEMS[name], "cells": cells, "shore_cell": None, "sample_interval": 0.5}
    assert_same_run(solve(tmp_path, **problem), solve(tmp_path, 5, halo=halo, **problem))


def test_resuming_at_each_step_about_the_hand_over(tmp_path):
    problem = PROBLEMS["draining"]
    said = launch(tmp_path, output="straight.h5", **problem).stderr
    straight = load(tmp_path / "straight.h5")
    time = float(re.search(r"takes over at t = ([\d.]+)", said)[1])
    before = int(np.abs(straight["steps/time"] - time).argmin())
    legs = [(1, before), (2, 1), (1, 1), (3, 1)]
    schemes = [
        solve(tmp_path, n, 75, resume=True, max_steps=k, **problem)["scheme"] for n, k in legs
    ]
    assert schemes == ["fvcf", "fvcf", "momentum", "momentum"]
    assert_same_run(straight, solve(tmp_path, 2, resume=True, **problem))


def test_the_members_of_a_sweep_are_the_runs_on_their_own(tmp_path):
    problem = {**PROBLEMS["graded"], "shore_cell": None, "final_time": 3}
    sizes = [0.025, 0.03]
    launch(tmp_path, 2, **problem, vary_shore_cell=sizes, output="sweep")
    with (tmp_path / "sweep/summary.csv").open() as file:
        rows = list(csv.DictReader(file))
    members = sorted((tmp_path / "sweep").glob("*.h5"))
    assert len(rows) == len(members) == len(sizes)
    for size, row, member in zip(sizes, rows, members):
        alone = solve(tmp_path, **{**problem, "shore_cell": size})
        assert_same_run(alone, load(member))
        assert float(row["runup"]) == pytest.approx(alone["runup"], rel=1e-5)


@pytest.mark.parametrize("name", ["graded", "draining"])
def test_the_library_takes_the_programs_steps(tmp_path, name):
    _, *options = command(**PROBLEMS[name], output="library.h5")
    times = [str(part * PROBLEMS[name]["final_time"]) for part in (0.1, 0.37, 1)]
    words = ["mpirun", "-n", "2", build(tmp_path, "library_calls"), *times, "--", *options]
    calls = execute(words, tmp_path).stdout.splitlines()
    assert [call.split("\t")[1] for call in calls] == ["0"] * 7
    assert_same_run(solve(tmp_path, **PROBLEMS[name]), load(tmp_path / "library.h5"))


def test_a_share_so_large_that_tiles_are_fetched_ahead(tmp_path):
    problem = {**PROBLEMS["beach"], "cells": 30_000, "final_time": 0.02, "eta": "0.1*sech(x + 7)"}
    assert_same_run(solve(tmp_path, **problem), solve(tmp_path, 2, **problem))


@pytest.mark.parametrize(("halo", "scheme"), [(2, "fvcf"), (9, "fvcf"), (None, "momentum")])
def test_64_ranks(tmp_path, halo, scheme):
    short = {"final_time": 0.1, "snapshots": 0.05, "sample_interval": 0.05, "fields": None}
    problem = {**PROBLEMS["transcritical"], **short, "scheme": scheme}
    assert_same_run(solve(tmp_path, **problem), solve(tmp_path, 64, halo=halo, **problem))
