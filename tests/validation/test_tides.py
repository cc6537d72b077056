"""Ends that hold a level, the sea level, and what counts as an arrival or a run-up on a tide."""

import csv

import numpy as np
import pytest
from analysis import solve_and_listen

from harness import RUNS, assert_same_run, launch, load, public_data, solve

G = 9.81
SCHEMES = ["fvcf", "momentum"]
BAY = {"domain": [0, 1000], "cells": 100, "bed": 10}
COAST = {
    "bed": "min(20, x/50)",
    "domain": [-400, 3000],
    "cells": 800,
    "final_time": 600,
    "right_wave": "0.5*sech((t - 200)/20)^2",
}


def arrival(result, x):
    return np.interp(x, result["x"], result["arrival_time"])


def delfland(kind, final_time):
    return {
        "bed_file": public_data("records/delfland_profile.csv"),
        "bed_positive": "up",
        f"left_{kind}_file": public_data("records/delfland_tide.txt"),
        "cells": 200,
        "final_time": final_time,
    }


def test_delfland_storm_peaks_at_its_record(tmp_path):
    result, said = solve_and_listen(tmp_path, **delfland("level", 58000))
    assert result["runup"] == pytest.approx(2.552, rel=0.01)
    assert "longer than the domain" not in said


def test_delfland_storm_as_a_wave_is_called_a_level(tmp_path):
    assert "-left_level_file" in launch(tmp_path, **delfland("wave", 3000)).stderr


@pytest.mark.parametrize("scheme", SCHEMES)
def test_tide_stands_in_a_bay(tmp_path, scheme):
    """A cos(k (L - x))/cos(k L), which is 1.24 A at the wall."""
    k, height = 2 * np.pi / 10000, 1e-3
    omega = k * np.sqrt(G * 10)
    result = solve(
        tmp_path,
        **BAY,
        scheme=scheme,
        final_time=2000,
        eta=f"{height / np.cos(1000 * k)}*cos({k}*(1000 - x))",
        left_level=f"{height}*cos({omega}*t)",
    )
    shape = height * np.cos(k * (1000 - result["x"])) / np.cos(1000 * k)
    exact = np.outer(np.cos(omega * result["time"]), shape)
    assert result["eta"] == pytest.approx(exact, abs=0.005 * height)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_tide_that_starts_off_the_surface_does_not_ring(tmp_path, scheme):
    tide = {"left_level": "0.5*cos(t/7000)", "final_time": 6000, "gauges": [0, 1000]}
    result = solve(tmp_path, **BAY, **tide, scheme=scheme)
    t = result["series/time"]
    error = np.abs(result["gauges/eta"].T - 0.5 * np.cos(t / 7000))[
        :, t > 20 * 1000 / np.sqrt(G * 10)
    ]
    assert error[0].max() < 1e-12
    assert error[1].max() < 0.01


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(("level", "omega"), [("0.1", 0), ("0.1*cos(t/20)", 1 / 20)])
def test_other_levels_hold_from_the_start(tmp_path, scheme, level, omega):
    result = solve(tmp_path, **BAY, scheme=scheme, final_time=80, right_level=level, gauges=1000)
    exact = 0.1 * np.cos(omega * result["series/time"])
    assert result["gauges/eta"][:, 0] == pytest.approx(exact, abs=1e-12)


def test_tide_dries_its_end_and_comes_back(tmp_path):
    flat = {"domain": [0, 1000], "cells": 100, "bed": "0.5 - x/500", "manning": 0.025}
    times = {"final_time": 33000, "snapshots": 11000}
    result = solve(tmp_path, **flat, **times, left_level="-sin(2*pi*t/44000)", fields="h")
    assert 0 <= result["h"].min() <= result["h"][0].max() < 1e-3
    assert result["h"][-1] == pytest.approx(np.maximum(1 + result["d"], 0), abs=0.01)
    assert result["runup"] == pytest.approx(1, abs=0.01)


def test_wave_arrives_on_a_high_tide(tmp_path):
    for tide in [{"sea_level": 1.5}, {"eta": 1.5, "arrival": "change"}]:
        result, said = solve_and_listen(tmp_path, **COAST, **tide)
        assert arrival(result, 1000) == pytest.approx(300.7, rel=1e-3)
        assert "arrival" not in said


def test_tide_given_as_a_surface_is_warned_of(tmp_path):
    said = launch(tmp_path, **{**COAST, "final_time": 1}, eta=1.5).stderr
    assert "every arrival time is 0; give a tide as -sea_level" in said


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"shore_cell": 2, "manning": 0.025},
        {"right_wave": None, "solitary_amplitude": 0.02, "solitary_position": 2000},
        {"right_wave": None, "uplift": "0.3*sech((x - 800)/200)", "uplift_time": "min(t/20, 1)"},
        {"domain": [200, 3000], "scheme": "fvcf"},
    ],
    ids=["wave", "graded", "solitary", "uplift", "paper's scheme"],
)
def test_sea_level_is_a_lowered_bed(tmp_path, options):
    coast = {**COAST, "cells": 400, "gauges": 500, **options}
    raised = solve(tmp_path, **coast, sea_level=1.5)
    lowered = solve(tmp_path, **{**coast, "bed": "min(20, x/50) + 1.5"})
    shifts = dict.fromkeys(["eta", "eta_max", "gauges/eta", "runup", "series/runup"], 1.5)
    shifts.update(dict.fromkeys(["x", "u", "arrival_time", "front_threshold", "series/energy"], 0))
    for name, shift in {**shifts, "d": -1.5}.items():
        assert raised[name] - shift == pytest.approx(lowered[name], abs=1e-6, nan_ok=True), name


def test_sweep_of_sea_levels_reports_each_run(tmp_path):
    coast = {**COAST, "cells": 200, "gauges": 1000}
    launch(tmp_path, **coast, vary_sea_level=[0, 1.5], output="sweep")
    rows = list(csv.DictReader((tmp_path / "sweep/summary.csv").read_text().splitlines()))
    alone = solve(tmp_path, **coast, sea_level=1.5)
    assert float(rows[1]["runup"]) == pytest.approx(alone["runup"])
    assert float(rows[1]["peak_1"]) == pytest.approx(alone["gauges/eta"].max())
    assert float(rows[1]["arrival_1"]) == pytest.approx(300.7, rel=1e-3)


@pytest.mark.parametrize("domain", [[-400, 3000], [200, 3000]], ids=SCHEMES[::-1])
def test_resumes_to_the_same_bits(tmp_path, domain):
    run = {**COAST, "cells": 200, "domain": domain, "right_wave": None, "manning": "0.02 + d/1000"}
    run.update(sea_level=1.5, arrival="change", right_level="1.7 + t/2000", left_discharge=0.1)
    launch(tmp_path, status=75, **run, max_steps=300, output="parts.h5")
    assert_same_run(solve(tmp_path, **run), solve(tmp_path, **run, resume=True, output="parts.h5"))


def test_wave_arrives_at_a_coast_that_has_sunk(tmp_path):
    """The whole bed sinks by 1 m under a hump of 0.1 m, so the sea is as if it had not."""
    sea = {**COAST, "right_wave": None, "final_time": 200, "front_threshold": 0.01}
    hump = "0.1*exp(-((x - 2000)/200)^2)"
    sunk = solve(tmp_path, **sea, uplift=f"{hump} - 1", arrival="change")
    level = solve(tmp_path, **sea, uplift=hump)
    assert arrival(level, 100) > 100
    assert arrival(sunk, [100, 1000]) == pytest.approx(arrival(level, [100, 1000]), rel=1e-4)
    assert sunk["runup"] == pytest.approx(level["runup"] - 1, abs=0.01)  # their films differ


def test_still_lake_is_no_runup(tmp_path):
    coast = {**COAST, "bed": "min(20, x/50) + 3*exp(-((x + 320)/20)^2)"}
    lake = {"eta": "4.5*(x < -290)"}
    with_lake, without = solve(tmp_path, **coast, **lake), solve(tmp_path, **coast)
    assert np.nanmax(with_lake["eta_max"]) == pytest.approx(4.5)
    assert with_lake["runup"] == pytest.approx(without["runup"], abs=0.17)  # the rise of two cells
    printed = launch(tmp_path, **{**coast, "right_wave": None}, **lake, output="calm.h5").stdout
    assert "run-up" not in printed
    assert np.isnan(load(tmp_path / "calm.h5")["runup"])


@pytest.mark.parametrize(
    "options",
    [
        {"domain": [-500, 1e5]},
        {"domain": [500, 1e5], "scheme": "fvcf"},
        {"domain": [500, 1e5], "scheme": "fvcf", "uplift_time": "min(t/30, 1)"},
        {"domain": [-500, 1e5], "uplift_time": "min(t/30, 1)"},
    ],
    ids=["sudden", "sudden, fvcf", "slow, fvcf", "slow"],
)
def test_uplift_at_an_open_end_drains_away(tmp_path, options):
    sea = {"bed": "min(2000, x/20)", "cells": 250, "final_time": 10000, "manning": 0.025}
    result = solve(tmp_path, **sea, **options, right="open", uplift="2*exp(-((x - 8e4)/3e4)^2)")
    assert result["eta"][-1][result["x"] > 1000] == pytest.approx(0, abs=1e-3)


def test_storm_surge_example_floods_its_marsh(tmp_path):
    result, said = solve_and_listen(tmp_path, options_file=RUNS / "storm_surge.opts")
    assert not said
    channel, _, marsh = result["gauges/eta"].T
    assert channel.max() == pytest.approx(3, abs=0.01)
    assert marsh[-1] > 2 > channel[-1]
