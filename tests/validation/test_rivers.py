"""Ends that hold a discharge, and friction that varies. Rivers start at rest and must settle."""

from typing import NamedTuple

import numpy as np
import pytest
from analysis import relative_l1, solve_and_listen, table
from test_swashes import swashes

from harness import RUNS, assert_same_run, launch, solve

G = 9.81
SCHEMES = ["fvcf", "momentum"]
CELLS = 200


class River(NamedTuple):
    case: str  # SWASHES's numbers
    discharge: float
    manning: float
    time: float
    bound: float  # on the relative error of the depth, in L1
    level: float | None = None  # downstream; else the exact surface there
    jump: float | None = None


RIVERS = {
    "subcritical bump": River("1 1 1 1", 4.42, 0, 400, 1e-5),
    "transcritical bump": River("1 1 1 2", 1.53, 0, 200, 1e-4, level=0.66),
    "bump with a shock": River("1 1 1 3", 0.18, 0, 600, 4e-3, jump=11.67),
    "subcritical channel": River("1 2 1 2", 2, 0.033, 3000, 1e-4),
    "supercritical channel": River("1 2 1 4", 2.5, 0.04, 2000, 1e-4),
    "sub- to supercritical channel": River("1 2 1 6", 2, 0.0218, 3000, 1e-4),
    "super- to subcritical channel": River("1 2 1 8", 2, 0.0218, 3000, 1e-3, jump=500),
    "short channel with a shock": River("1 2 2 2", 2, 0.0328, 1000, 2e-3, jump=200 / 3),
}


def settle(folder, river, start, cells=CELLS, **options):
    """The run from a still "lake" or a "dry" bed, and the exact depth in its cells."""
    x, h, _, z = swashes(river.case, 20000)
    length = round(x[0] + x[-1])
    rows = np.r_[0:20000:40, -1]
    x[[0, -1]] = 0, length
    if river.manning:
        options.update(bed_file=table(folder / "bed.txt", x[rows], z[rows]), bed_positive="up")
    else:
        options.update(bed="-max(0, 0.2 - 0.05*(x - 10)^2)", domain=[0, length])
    level = river.level or z[-1] + h[-1]
    if river.discharge**2 > G * h[0] ** 3:
        options["left_level"] = z[0] + h[0]
    options = {"model": "sv", "scheme": "momentum", "manning": river.manning, **options}
    result = solve(
        folder,
        **options,
        cells=cells,
        final_time=river.time,
        eta=level if start == "lake" else "-d",
        left_discharge=river.discharge,
        right_level=level,
        fields="h",
        snapshots=0.9 * river.time,
    )
    return result, np.interp(result["x"], x, h)


@pytest.mark.parametrize("start", ["lake", "dry"])
@pytest.mark.parametrize("name", RIVERS)
def test_settles_on_the_exact_profile(tmp_path, name, start):
    river = RIVERS[name]
    result, exact = settle(tmp_path, river, start)
    h, x, dx = result["h"][-1], result["x"], result["dx"][0]
    assert relative_l1(h, exact) < river.bound
    assert np.median(h * result["u"][-1]) == pytest.approx(river.discharge, rel=5e-3)
    if river.jump:
        assert x[np.argmax(np.diff(h))] + dx / 2 == pytest.approx(river.jump, abs=dx)


@pytest.mark.parametrize("name", ["subcritical bump", "transcritical bump"])
def test_papers_scheme_settles_where_there_is_no_jump(tmp_path, name):
    result, exact = settle(tmp_path, RIVERS[name], "lake", scheme="fvcf")
    assert relative_l1(result["h"][-1], exact) < 3e-4


POND = {"domain": [0, 100], "cells": 200, "bed": "2 + 0.5*sin(x/20)", "final_time": 100}
FLUME = {**POND, "bed": 1}


def gain(result):
    return result["series/mass"][-1] - result["series/mass"][0]


@pytest.mark.parametrize(("scheme", "error"), [("fvcf", 2e-3), ("momentum", 1e-12)])
@pytest.mark.parametrize(("side", "q"), [("left", 0.2), ("right", -0.2)])
def test_discharge_brings_its_volume(tmp_path, scheme, error, side, q):
    flood = {f"{side}_discharge": f"{q}*sin(pi*t/100)^2"}
    assert gain(solve(tmp_path, **POND, **flood, scheme=scheme)) == pytest.approx(50 * q, rel=error)


@pytest.mark.parametrize("bed", ["x/200 - 1", "-x/100"], ids=["downhill", "uphill"])
def test_discharge_brings_its_volume_onto_dry_land(tmp_path, bed):
    result = solve(tmp_path, **{**POND, "bed": bed}, left_discharge=0.2, manning=0.02)
    assert gain(result) == pytest.approx(20, rel=1e-12)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("end", [{"left_discharge": -5}, {"left_level": -2}], ids=["pump", "fall"])
def test_no_end_draws_more_than_a_broken_dam(tmp_path, scheme, end):
    result = solve(tmp_path, **{**FLUME, "final_time": 25}, **end, scheme=scheme)
    assert gain(result) == pytest.approx(-8 / 27 * np.sqrt(G) * 25, rel=0.01)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_level_counts_beside_a_discharge_only_while_supercritical(tmp_path, scheme):
    fast = solve(
        tmp_path, **FLUME, scheme=scheme, u=6, left_discharge=5, left_level=-0.2, right="open"
    )
    assert fast["eta"][-1] == pytest.approx(-0.2, abs=1e-9)
    assert fast["u"][-1] == pytest.approx(6.25, abs=1e-9)
    slow = {**FLUME, "scheme": scheme, "left_discharge": 0.5, "right": "open"}
    alone, both = solve(tmp_path, **slow), solve(tmp_path, **slow, left_level=-0.1)
    assert both["eta"] == pytest.approx(alone["eta"], abs=1e-12)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("end", [{"right_level": 0.5}, {"right_discharge": -1}], ids=str)
def test_supercritical_outflow_ignores_its_end(tmp_path, scheme, end):
    result = solve(tmp_path, **FLUME, **end, scheme=scheme, u=6, left="open")
    assert result["eta"] == pytest.approx(0, abs=1e-12)
    assert result["u"] == pytest.approx(6, abs=1e-12)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("source", ["formula", "table"])
def test_friction_that_varies_gives_each_reach_its_normal_depth(tmp_path, scheme, source):
    slope, q, n = 1e-3, 1, np.array([0.02, 0.04])
    normal = (n * q / np.sqrt(slope)) ** 0.6
    friction = {"manning": "0.02 + 0.02*min(max((x - 3000)/100, 0), 1)"}
    if source == "table":
        friction = {"manning_file": table(tmp_path / "n.txt", [3000, 3100], n)}
    result = solve(
        tmp_path,
        **friction,
        scheme=scheme,
        domain=[0, 6000],
        cells=300,
        final_time=20000,
        bed=f"{slope}*x",
        eta="1 - d",
        left_discharge=q,
        right_level=normal[1] - 6000 * slope,
        fields="h",
    )
    assert np.interp([500, 4000], result["x"], result["h"][-1]) == pytest.approx(normal, rel=1e-3)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_friction_in_d_is_on_the_datum(tmp_path, scheme):
    pond = {**POND, "scheme": scheme, "sea_level": 1, "u": 0.3}
    by_depth = solve(tmp_path, **pond, manning="0.02*d")
    by_place = solve(tmp_path, **pond, manning=f"0.02*({POND['bed']})")
    assert by_depth["u"] == pytest.approx(by_place["u"], abs=1e-10)


def test_negative_friction_is_refused_with_its_place(tmp_path):
    said = launch(tmp_path, status=2, **POND, manning="0.02*(50 - x)").stderr
    assert "must not be negative" in said
    assert "x = 50.25" in said


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    "ends",
    [
        {"left_discharge": "0.5*sin(t/9)", "right_level": "0.1*cos(t/200)"},
        {"left_level": "0.1*sin(t)", "right_discharge": 6, "right_level": -0.7},
    ],
    ids=["river and tide", "jet"],
)
def test_same_bits_on_any_ranks_and_halo(tmp_path, scheme, ends):
    run = {**POND, **ends, "scheme": scheme, "final_time": 10, "cells": 101}
    run.update(manning="0.02 + x/5000", sea_level=0.05, gauges=[0, 100])
    one = solve(tmp_path, **run)
    assert_same_run(one, solve(tmp_path, ranks=2, halo=2, **run))
    assert_same_run(one, solve(tmp_path, ranks=3, halo=9, **run))


def uniform_flow(slope, along="x"):
    """A river of 1 m^2/s at its normal depth, which is also returned."""
    h = (0.03 / np.sqrt(slope)) ** 0.6
    source, mouth, u = ("left", "right", "u") if along == "x" else ("south", "north", "u_y")
    ends = {f"{source}_discharge": 1, f"{source}_level": h, f"{mouth}_level": h - 500 * slope}
    water = {"bed": f"{slope}*{along}", "eta": f"{h} - d", u: 1 / h, "manning": 0.03}
    return {**ends, **water, "model": "sv", "final_time": 300, "fields": "h"}, h


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("slope", [1e-3, 0.02], ids=["mild", "steep"])
def test_uniform_flow_is_exact_up_to_the_ends(tmp_path, scheme, slope):
    river, h = uniform_flow(slope)
    result = solve(tmp_path, **river, scheme=scheme, domain=[0, 500], cells=100, gauges=[0, 500])
    assert result["h"][-1] == pytest.approx(h, rel=1e-6)
    assert result["gauges/eta"][-1] == pytest.approx([h, h - 500 * slope], abs=1e-6)


def test_uniform_flow_is_exact_from_south_to_north(tmp_path):
    river, h = uniform_flow(1e-3, along="y")
    river.update(domain=[0, 60, 0, 500], cells=[8, 50], manning="0.03 + 0*x")
    assert solve(tmp_path, **river)["h"][-1] == pytest.approx(h, rel=1e-6)


def test_weir_passes_its_low_flow_at_critical_depth(tmp_path):
    result, said = solve_and_listen(
        tmp_path, options_file=RUNS / "weir.opts", final_time=900, fields="froude"
    )
    assert not said
    critical = result["x"][np.argmax(result["froude"][-1] > 1)]
    assert critical == pytest.approx(100, abs=1)


# The left side is wet for 10 m, and then climbs a bank to 2 m.
BANK = {"bed": "2 - y/5", "domain": "0,100,0,20", "cells": "30x10", "final_time": 10}


def test_a_discharge_passes_between_the_banks(tmp_path):
    result = solve(tmp_path, **BANK, left_discharge=0.1)
    mass = result["series/mass"]
    assert mass[-1] - mass[0] == pytest.approx(0.1 * 10 * 10, rel=1e-9)
    assert np.isnan(result["eta_max"][6:]).all()


def test_a_wave_does_not_pour_onto_the_bank(tmp_path):
    wave = {**BANK, "left_wave": "0.3*sin(t/3)"}
    result = solve(tmp_path, **wave)
    assert 0.2 < result["runup"] < 0.45
    assert np.isnan(result["eta_max"][6:]).all()
    narrow = {**wave, "domain": "0,10,0,20", "cells": "3x10"}
    assert_same_run(solve(tmp_path, **narrow), solve(tmp_path, 2, **narrow))
