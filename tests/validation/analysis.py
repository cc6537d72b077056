"""What the validation tests share: tables to feed msv, and measures of what it wrote."""

import re

import numpy as np

from harness import launch, load


def table(path, x, y):
    """Writes two columns with all their digits, and returns the path."""
    np.savetxt(path, np.column_stack([x, y]), fmt="%.17g")
    return path


def centres(a, b, cells):
    return a + (np.arange(cells) + 0.5) * (b - a) / cells


def solve_and_listen(folder, **options):
    """The result, and the warnings that came with it."""
    done = launch(folder, output="result.h5", **options)
    return load(folder / "result.h5"), done.stderr


def advice(warnings, words):
    """The cells that the warning with these words says to try, as options."""
    ((size, cells),) = re.findall(rf"{words}.*try -shore_cell (\S+) -cells (\d+)", warnings)
    return {"shore_cell": float(size), "cells": int(cells)}


def relative_l1(measured, exact):
    return np.abs(measured - exact).sum() / np.abs(exact).sum()


def orders(errors):
    """The orders of convergence on a ladder of grids, each twice as fine as the last."""
    return -np.diff(np.log2(errors))


def crest(x, y):
    """The place and height of the highest point, by a parabola through three values."""
    i = np.argmax(y)
    slope, bend = (y[i + 1] - y[i - 1]) / 2, y[i + 1] - 2 * y[i] + y[i - 1]
    return x[i] - (x[i + 1] - x[i]) * slope / bend, y[i] - slope**2 / bend / 2


def flooded(result):
    """The cells that were ever over 1 mm deep."""
    return np.nan_to_num(result["eta_max"] + result["d"]) > 1e-3


def drift(series):
    """How far a series strays, as a part of its largest value."""
    return np.ptp(series) / np.abs(series).max()
