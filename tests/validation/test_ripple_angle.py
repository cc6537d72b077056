"""A long wave that meets ripples at an angle, against the speed of the homogenised equations."""

import csv

import numpy as np
import pytest

from harness import RUNS, launch

GAUGE_GAP = 16


def homogenised_speed(model, degrees):
    """Across the crests the flux is even, so m/d is averaged. Along them the slope of η is."""
    phase = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    d, slope = 1 + 0.1 * np.sin(phase), 0.2 * np.pi * np.cos(phase) * (model == "msv")
    across, along = 1 / np.mean((1 + slope**2) / d), np.mean(d)
    angle = np.radians(degrees)
    return np.sqrt(across * np.cos(angle) ** 2 + along * np.sin(angle) ** 2)


def speeds(folder, model, **options):
    """The angles of the example sweep, and the speeds between its two gauges."""
    sweep = {"options_file": RUNS / "ripple_angle.opts", "vary_model": model, "output": model}
    assert not launch(folder, **sweep, **options).stderr
    with open(folder / model / "summary.csv") as file:
        names = ["param_angle", "arrival_1", "arrival_2"]
        members = [[float(member[name]) for name in names] for member in csv.DictReader(file)]
    angles, far, near = np.transpose(members)
    return angles, GAUGE_GAP / (far - near)


@pytest.mark.parametrize("model", ["msv", "sv"])
def test_the_speed_follows_the_angle(tmp_path, model):
    """At these angles the ripples also join up across a quarter of the channel."""
    narrow = {"domain": [0, 24, 3, 5], "cells": [384, 32], "final_time": 29}
    angles, measured = speeds(tmp_path, model, vary_param_angle=[0, 30, 90], **narrow)
    assert list(angles) == [0, 30, 90]
    assert measured == pytest.approx(homogenised_speed(model, angles), rel=5e-4)
