"""In two dimensions too, the result does not depend on the ranks, the halo or the kernel."""

import numpy as np
import pytest

# These run again here, on the cases below.
from test_same_bits import test_eight_lanes_without_avx512, test_kernels  # noqa: F401

from harness import assert_same_run, solve

COMMON = {
    "gravity": 1,
    "domain": [-6, 6, -5, 5],
    "cells": [54, 46],
    "final_time": 4,
    "snapshots": [0, 1.3, 2.9],
    "sample_interval": 0.07,
    "fields": "all",
    "gauges": "0,0; -6,-5; 6,5; 0,-5; -3.3,2.1",  # the first is at the corner of four even ranks
}
PLANES = {
    "coast": {
        **COMMON,
        "bed": "min(1, 0.2 - 0.15*x + 0.03*y) - 0.9*exp(-(x + 2)^2 - (y - 1)^2)",
        "left_wave": "0.2*sech(2*(t - 1))^2",
        "south_level": "0.05*sin(t)",
        "north_discharge": "0.02*t",
        "manning": "0.03 + 0.02*(d < 0.2) + 0.001*y",
    },
    "periodic": {
        **COMMON,
        **dict.fromkeys(["left", "right", "south", "north"], "periodic"),
        "bed": "1 + 0.1*sin(pi*x/2)*cos(pi*y/5)",
        "uplift": "0.2*exp(-(x - 5)^2 - (y + 4)^2)",
        "uplift_time": "(t > 0.5)*min(1, t - 0.5)^2",
        "arrival": "change",
    },
    "slide": {
        **COMMON,
        **dict.fromkeys(["left", "south", "north"], "open"),
        "sea_level": 0.1,
        "bed": "0.4 - 0.1*x",
        "uplift": "0.1*exp(-(x - 3 + t^2/2)^2 - (y - t)^2)",
    },
}
# Several strips wide, and at rest but for a hump and what comes later: a wave, and an uplift.
RESTING = {
    "gravity": 1,
    "domain": [0, 120, 0, 20],
    "cells": [600, 100],
    "final_time": 3,
    "snapshots": [1.1],
    "bed": "min(1, 0.3*(x - 30)) + 0.1*sin(x + y)",
    "eta": "0.3*max(0, 1 - (x - 40)^2 - (y - 3)^2)^2",
    "right_wave": "0.1*max(0, t - 1)^2",
    "uplift": "0.1*max(0, 1 - (x - 80)^2 - (y - 16)^2)^2",
    "uplift_time": "min(1, max(0, 3*(t - 2)))^2",
}


@pytest.fixture(scope="module", params=PLANES)
def case(request, tmp_path_factory):
    problem = PLANES[request.param]
    reference = solve(tmp_path_factory.mktemp("reference"), **problem)
    assert reference["steps"] > 20
    for name in ["eta", "u_y", "vertical_acceleration", "gauges/eta", "gauges/u_y"]:
        assert np.isfinite(reference[name]).all()
        assert np.ptp(reference[name]) > 1e-3
    return problem, reference


@pytest.mark.parametrize(("ranks", "halo"), [(1, 2), (2, None), (3, 9), (4, None), (6, 2)])
def test_ranks_and_halos(case, tmp_path, ranks, halo):
    problem, reference = case
    result = solve(tmp_path, ranks, halo=halo, **problem)
    assert result["ranks"] == ranks
    assert_same_run(reference, result)


def test_resuming_on_other_ranks(case, tmp_path):
    problem, reference = case
    solve(tmp_path, 2, 75, max_steps=reference["steps"] // 2, **problem)
    assert_same_run(reference, solve(tmp_path, resume=True, **problem))


@pytest.mark.parametrize("name", PLANES)
@pytest.mark.parametrize(("cells", "ranks"), [([6, 6], 4), ([4, 13], 4)])
def test_ranks_only_three_cells_wide(tmp_path, name, cells, ranks):
    problem = {**PLANES[name], "cells": cells}
    assert_same_run(solve(tmp_path, **problem), solve(tmp_path, ranks, **problem))


def test_ranks_that_are_all_dry(tmp_path):
    """Two lakes in opposite quarters, so that the cuts cross in the middle."""
    lakes = "max(exp(-((x - 3)^2 + (y - 3)^2)/3), exp(-((x + 3)^2 + (y + 3)^2)/3)) - 0.4"
    problem = {**COMMON, "bed": lakes, "eta": "0.02*x"}
    alone = solve(tmp_path, **problem)
    assert np.isnan(alone["eta_max"][np.outer(alone["y"], alone["x"]) < 0]).all()
    assert np.nanmax(alone["speed_max"]) > 0.01
    assert_same_run(alone, solve(tmp_path, 4, **problem))


def test_a_gauge_at_the_corner_of_four_ranks(tmp_path):
    result = solve(tmp_path, 4, **{**PLANES["periodic"], "gauges": "0,0", "final_time": 6})
    assert result["gauges/eta"].shape == (len(result["gauges/time"]), 1)
    around = result["eta"][-1, 22:24, 26:28]
    assert abs(around.mean()) > 1e-3
    assert result["gauges/eta"][-1, 0] == pytest.approx(around.mean(), abs=1e-14)


def test_skipping_what_is_at_rest_changes_no_bit(tmp_path):
    """Between ranks, the narrow halo skips nothing."""
    every_cell = solve(tmp_path, 2, halo=2, **RESTING)
    assert 0.5 < (every_cell["u"][0] == 0).mean() < 1
    assert_same_run(every_cell, solve(tmp_path, **RESTING))
    assert_same_run(every_cell, solve(tmp_path, 2, **RESTING))


@pytest.mark.long
def test_64_ranks(tmp_path):
    problem = {**PLANES["coast"], "cells": [104, 100], "final_time": 0.6, "snapshots": 0.3}
    problem.update(sample_interval=0.3, fields=None)
    assert_same_run(solve(tmp_path, **problem), solve(tmp_path, 64, **problem))
