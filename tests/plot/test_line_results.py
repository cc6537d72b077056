"""Graded cells, a sea above the datum, and the difference of two runs on a line."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from synthetic import hump, write_result

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


def test_a_window_and_a_diagram_follow_the_cells_widths(plot):
    path = write_result(Path("coast.h5"), cells=300, grading=50, scheme="momentum", runup=0.25)
    with h5py.File(path) as file:
        x, dx = file["x"][:], file["dx"][:]
    shown = plot(path, "--show", "eta", "--times", "9", "--xlim", "2,4")["Eta at t = 9 s"]
    inside = np.flatnonzero((x > 2) & (x < 4))
    np.testing.assert_array_equal(shown.lines[0].get_xdata(), x[inside[0] - 1 : inside[-1] + 2])
    assert "momentum scheme  ·  300 cells of 0.0053 m to 0.27 m" in plot.captions[0]
    assert "run-up 0.25 m" in plot.captions[0]

    axes = plot(path, "--diagram")["Eta in x and t"]
    assert axes.get_xlim() == pytest.approx((-10, 10))
    np.testing.assert_allclose(np.diff(axes.collections[0].get_coordinates()[0, :, 0]), dx)


def test_thinning_keeps_the_wide_cells_among_very_many_narrow_ones(plot):
    path = write_result(Path("coast.h5"), cells=100_000, times=(0, 1), grading=2)
    with h5py.File(path, "r+") as file:  # a few dozen cells hold the hump
        dx = np.append(np.full(99, 0.2), np.full(99_901, 0.2 / 99_901))
        x = np.cumsum(dx) - dx / 2 - 10
        file["dx"][:], file["x"][:], file["eta"][:] = dx, x, hump(x, 0)
    panels = plot(path, "--times", "0")
    np.testing.assert_array_equal(panels["Eta at t = 0 s"].lines[-1].get_xdata()[:99], x[:99])
    edges = panels["Eta in x and t"].collections[0].get_coordinates()[0, :, 0]
    np.testing.assert_allclose(edges[:100], np.linspace(-10, 9.8, 100), atol=1e-9)


def test_colours_and_peaks_are_measured_from_the_sea_level(plot):
    path = write_result(Path("tide.h5"), cells=5000, sea_level=1.5)
    with h5py.File(path, "r+") as file:
        file["eta"][3, 4001] = 1.38
    mesh = plot(path, "--diagram")["Eta in x and t"].collections[0]
    assert (mesh.norm(1.5), mesh.get_array().min()) == (pytest.approx(0.5), 1.38)
    assert mesh.norm.vmax == pytest.approx(1.62)
    assert "sea level 1.5 m" in plot.captions[0]


def test_a_front_says_what_it_is_measured_from(plot):
    path = write_result(Path("river.h5"), options="-cells 400\n-arrival change\n")
    axes = plot(path, "--diagram")["Eta in x and t"]
    assert axes.lines[0].get_label() == "front, |η − its start| = 0.01 m"


@pytest.mark.parametrize("sign", [1, -1])
def test_a_difference_is_the_first_less_the_second_on_the_coarser_cells(plot, sign):
    graded = write_result(Path("graded.h5"), cells=200, grading=20, times=(0, 3, 4, 6))
    even = write_result(Path("even.h5"), cells=4000, speed=0.9, times=(0, 6, 8), gauges=(0, 5))
    panels = plot(*[graded, even][::sign], "--difference")
    axes = panels["Difference in eta"]
    assert [line.get_label() for line in axes.lines] == ["t = 0 s", "6 s"]
    x, eta = axes.lines[1].get_data()
    assert len(x) == 200
    np.testing.assert_allclose(eta, sign * (hump(x, 6) - hump(x, 6, 0.9)), atol=1e-6)
    t, eta = panels["Gauge at x = 0 m"].lines[0].get_data()
    expected = np.where(t <= 6, sign * (hump(0, t) - hump(0, t, 0.9)), np.nan)
    np.testing.assert_allclose(eta, expected, atol=0.2 * 0.06**2 / 8)  # chords between samples


def test_tlim_leaves_the_rest_of_a_series_out_of_its_scale(plot):
    axes = plot(write_result(Path("run.h5")), "--show", "gauges", "--tlim", "1,3")["Gauges"]
    assert axes.get_xlim() == pytest.approx((1, 3.02)) and axes.get_ylim()[1] < 0.002
