"""The result opens in other people's tools, in this release and in every later one."""

import subprocess

import numpy as np
import pytest
import xarray
from problems import PROBLEMS

from harness import RUNS, launch, load, solve


@pytest.mark.parametrize(
    ("options", "status"),
    [
        (PROBLEMS["uplift"], 0),
        ({**PROBLEMS["beach"], "max_steps": 20}, 75),
        ({"options_file": RUNS / "steady.opts"}, 0),
    ],
)
def test_netcdf_tools_see_dimensions_and_units(tmp_path, options, status):
    result = solve(tmp_path, 2, status, **options)
    path = tmp_path / "result.h5"
    header = subprocess.check_output(["ncdump", "-h", path], text=True)
    assert "double eta(time, x)" in header
    assert "phony" not in header
    assert f':status = "{result["status"]}"' in header
    assert "DIMENSION_SCALE" in subprocess.check_output(["h5dump", "-A", path], text=True)
    for group in {name.rpartition("/")[0] for name in result}:
        with xarray.open_dataset(path, group=group or None) as data:
            assert len(data.data_vars) > 1
            for name, variable in data.variables.items():
                assert set(variable.dims) <= {"time", "x"}
                assert variable.attrs["units"]
                assert variable.attrs["long_name"]
                stored = result[f"{group}/{name}".lstrip("/")]
                assert np.array_equal(variable.values, stored, equal_nan=True)


def test_shapes_and_times(tmp_path):
    result = solve(tmp_path, **PROBLEMS["uplift"])
    assert result["eta"].shape == result["d"].shape == (21, 901)
    assert result["gauges/u"].shape == (1001, 5)
    assert np.allclose(result["series/time"], np.linspace(0, 2, 1001), rtol=1e-15)
    assert np.allclose(np.cumsum(result["steps/dt"]), result["steps/time"], rtol=1e-13)
    assert result["steps/time"][-1] == result["time"][-1] == 2
    assert (result["format_version"], result["steps"]) == (1, len(result["steps/dt"]))


def test_options_too_long_for_an_ordinary_attribute(tmp_path):
    gauges = ",".join(map(str, np.linspace(-10, 10, 6007)))
    (tmp_path / "many.opts").write_text(f"-gauges {gauges}\n-sample_interval 0.1\n")
    problem = {**PROBLEMS["transcritical"], "gauges": None, "options_file": "many.opts"}
    solve(tmp_path, 2, 75, max_steps=40, **problem)
    result = solve(tmp_path, 2, resume=True, **problem)
    assert len(result["options"]) > 2**16
    assert np.isfinite(result["gauges/eta"]).sum() == 16 * 6007


def test_log_view_names_the_stages_and_events(tmp_path):
    log = launch(tmp_path, 2, log_view=True, **PROBLEMS["uplift"]).stdout
    for name in ["Time loop", "MsvStep", "MsvHalo", "MsvReduce", "MsvOutput", "MsvCheckpoint"]:
        assert name in log


def test_even_cells_have_their_width_and_no_land_has_no_runup(tmp_path):
    said = launch(tmp_path, 2, output="result.h5", **PROBLEMS["uplift"]).stdout
    result = load(tmp_path / "result.h5")
    assert list(result["dx"]) == 901 * [20 / 901]
    assert (result["scheme"], result["sea_level"]) == ("fvcf", 0)
    assert np.isnan(result["runup"])
    assert "fvcf scheme\n" in said
    assert "run-up" not in said


@pytest.mark.parametrize("eta", [0, -0.05])
def test_water_that_never_rises_onto_land_prints_no_runup(tmp_path, eta):
    shore = {"gravity": 1, "domain": [-10, 2], "cells": 100, "bed": "-0.15*x", "final_time": 1}
    said = launch(tmp_path, output="result.h5", **shore, eta=eta).stdout
    assert load(tmp_path / "result.h5")["series/runup"] == pytest.approx(eta, abs=1e-12)
    assert "run-up" not in said


def test_graded_cells_tile_the_domain_and_the_header_gives_their_range(tmp_path):
    shore = {"gravity": 1, "domain": [-10, 2], "cells": 100, "bed": "-0.15*x", "final_time": 1}
    said = launch(tmp_path, 2, output="result.h5", **shore, shore_cell=0.05).stdout
    result = load(tmp_path / "result.h5")
    dx = result["dx"]
    assert (result["format_version"], result["scheme"]) == (2, "momentum")
    assert dx.sum() == pytest.approx(12, rel=1e-12)
    assert result["x"] == pytest.approx(-10 + np.cumsum(dx) - dx / 2, abs=0.05 * dx.min())
    assert f"from {dx.min():.3g} to {dx.max():.3g} wide" in said
