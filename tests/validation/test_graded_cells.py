"""Cells of unequal widths: their sizes, what is measured on them, and counts that cannot be."""

import re

import numpy as np
import pytest
from analysis import drift, orders

from harness import launch, solve

COAST = {"bed": "min(200,-x/10)", "domain": [-2100, 300], "final_time": 0.01}
WAVY = "1.5 + sin(x/2)"
HUMP = {"gravity": 1, "domain": [-12, 12], "bed": 1, "eta": "2e-6*exp(-x^2)", "grading": WAVY}


@pytest.mark.parametrize("sea_level", [0, 5])
def test_widths_grow_as_the_root_of_the_depth(tmp_path, sea_level):
    result = solve(tmp_path, **COAST, cells=400, shore_cell=2.5, sea_level=sea_level)
    x, dx, depth = result["x"], result["dx"], result["d"] + sea_level
    assert x == pytest.approx(-2100 + np.cumsum(dx) - dx / 2, abs=1e-9)
    assert dx.sum() == pytest.approx(2400, rel=1e-13)
    assert dx[depth < 1] == pytest.approx(2.5, rel=1e-3)
    crossing = dx[depth > 20] / np.sqrt(depth[depth > 20])
    assert crossing == pytest.approx(np.median(crossing), rel=0.02)


def test_widths_follow_a_grading_in_x_and_d(tmp_path):
    result = solve(tmp_path, **COAST, cells=500, grading="2 + sin(x/300) + max(d, 0)/100")
    unit = result["dx"] / (2 + np.sin(result["x"] / 300) + np.maximum(result["d"], 0) / 100)
    assert unit == pytest.approx(np.median(unit), rel=0.01)


def test_a_grading_multiplies_the_shore_cell(tmp_path):
    result = solve(tmp_path, **COAST, cells=400, shore_cell=2, grading="1 + 2*(x > 100)")
    x, dx = result["x"], result["dx"]
    assert dx[(x > 0) & (x < 80)] == pytest.approx(2, rel=1e-3)
    assert dx[x > 150] == pytest.approx(6, rel=1e-3)


def test_an_even_grading_gives_the_run_of_even_cells(tmp_path):
    hump = {**HUMP, "eta": "0.1*exp(-x^2)", "cells": 240, "final_time": 2, "scheme": "momentum"}
    graded, even = (solve(tmp_path, **{**hump, "grading": width}) for width in (3, None))
    assert graded["eta"] == pytest.approx(even["eta"], abs=1e-9)


def test_gauges_sums_and_fronts_respect_the_widths(tmp_path):
    """The hump splits into two of half its height, which travel at speed 1."""
    gauges = np.array([-12, -5.01, -3.14, 0, 3.3, 12])
    result = solve(tmp_path, 2, **HUMP, cells=1200, final_time=7, snapshots=0, gauges=gauges)
    x, t = np.abs(result["x"]), result["series/time"]
    assert result["dx"].max() > 4 * result["dx"].min()
    exact = 1e-6 * (np.exp(-((gauges - t[:, None]) ** 2)) + np.exp(-((gauges + t[:, None]) ** 2)))
    assert result["gauges/eta"] == pytest.approx(exact, abs=1e-9)
    assert result["series/mass"] - 24 == pytest.approx(2e-6 * np.sqrt(np.pi), rel=1e-3)
    assert drift(result["series/mass"]) < 1e-14
    assert result["series/energy"] / 2e-12 == pytest.approx(np.sqrt(np.pi / 2), rel=1e-3)
    ahead = np.sqrt(np.log(5))  # of the crest, where the wave is a tenth of the hump
    assert result["series/front_right"][t > 2] == pytest.approx(t[t > 2] + ahead, abs=2e-3)
    assert result["series/front_left"][t > 2] == pytest.approx(-t[t > 2] - ahead, abs=2e-3)
    passed = (x > 3) & (x < 6.9)
    assert result["arrival_time"][passed] == pytest.approx(x[passed] - ahead, abs=2e-3)


def graded_errors(folder):
    """The L1 errors of that hump's two waves over its height, on 200, 400 and 800 cells."""
    errors = []
    for cells in (200, 400, 800):
        result = solve(folder, **HUMP, cells=cells, final_time=7, snapshots=0)
        exact = sum(np.exp(-((result["x"] - crest) ** 2)) for crest in (-7, 7)) / 2
        errors.append(np.abs(result["eta"][-1] / 2e-6 - exact) @ result["dx"])
    return errors


def test_at_least_second_order_in_the_grading(tmp_path):
    errors = graded_errors(tmp_path)
    assert np.all(orders(errors) > 1.9), errors


@pytest.mark.parametrize("bed", ["min(200,-x/10)", "200 - x/20", "7", "0.001*(x < 0)"])
@pytest.mark.parametrize(("cells", "shore_cell"), [(97, 0.7), (3001, 7), (50, 5000)])
def test_a_size_that_cannot_be_had_is_refused_with_what_can(tmp_path, bed, cells, shore_cell):
    given = {**COAST, "bed": bed, "cells": cells, "shore_cell": shore_cell}
    message = launch(tmp_path, status=2, **given).stderr
    remedies = re.findall(r"-(cells|shore_cell) (\S+) or", message)
    assert len(remedies) == (1 if shore_cell == 5000 else 2), message
    for name, value in remedies:
        options = {**given, name: value}
        finest = solve(tmp_path, **options)["dx"].min()
        assert finest == pytest.approx(float(options["shore_cell"]), rel=0.1)


@pytest.mark.parametrize("grading", ["x", "0", "1/(x > 0)", "sqrt(x)"])
def test_a_grading_that_gives_no_width_is_refused(tmp_path, grading):
    assert "-grading" in launch(tmp_path, status=2, **COAST, cells=100, grading=grading).stderr
