"""Large grids: their cost, set-up and memory, two ranks, and the price of the default output."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from bench.measure import Bench, Results, Row, Samples
from bench.solver import CELLS, NS, run, trial


def large(bench: Bench) -> Results:
    """Cost per cell per step at 2 and 10 million cells, and the set-up"""
    for cells, steps in (bench.size(2_000_000), 50), (bench.size(10_000_000), 20):
        options: dict[str, Any] = {"cells": cells, "max_steps": steps, "log_view": True}
        trials = {h: trial(bench, "cost", "setup_steps", halo=h, **options) for h in (2, 9)}
        samples = bench.interleave(3, {0: trial(bench, "cost"), **trials})
        small = samples.pop(0)
        for halo, (cost, _) in samples.items():
            yield Row(f"{cells:,} cells, -halo {halo}", cost, NS)
        best, setup = min(samples.values(), key=lambda pair: float(np.median(pair[0])))
        yield Row(f"{cells:,} cells, the better halo / {CELLS:,} cells", best / small, at_most=1.5)
        yield Row(f"set-up at {cells:,} cells", setup, "steps", at_most=50)


def memory(bench: Bench) -> Results:
    """Peak memory of the largest rank at 2 million cells, less that of a tiny run"""
    cells = bench.size(2_000_000)

    def per_cell(ranks: int, **changes: Any) -> Samples:
        options = {"ranks": ranks, "max_steps": 3, **changes}
        trials = {n: trial(bench, "peak_bytes", cells=n, **options) for n in (100, cells)}
        peaks = bench.interleave(3, trials)
        return (peaks[cells] - peaks[100]) / cells

    one = per_cell(1)
    yield Row("fixed bed", one, "B/cell", at_most=200)
    moving = per_cell(1, uplift="0.1*sech(x)", uplift_time="1 - exp(-t)")
    yield Row("moving bed", moving, "B/cell", at_most=200)
    for ranks in 2, 4:
        yield Row(
            f"memory of a rank: 1 of {ranks} / alone", per_cell(ranks) / one, at_most=1.2 / ranks
        )


def ranks(bench: Bench) -> Results:
    """Two ranks at 100,000 cells, beside two independent runs of half the size at once"""
    cells, steps = bench.size(100_000), 1000

    def half(_: int) -> float:
        with run(bench, cells=cells // 2, max_steps=steps) as done:
            return done.cost / 2

    def independent() -> float:
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(half, range(2)))

    trials = {
        h: trial(bench, "cost", ranks=2, cells=cells, max_steps=steps, halo=h) for h in (2, 9)
    }
    costs = bench.interleave(5, {0: independent, **trials})
    apart = costs.pop(0)
    for halo, cost in costs.items():
        yield Row(f"speed of 2 ranks, -halo {halo} / independent runs", apart / cost, at_least=0.9)


def output(bench: Bench) -> Results:
    """The whole case at 100,000 cells, with the default snapshots, series and checkpoints"""
    cells = bench.size(100_000)
    usual: dict[str, Any] = {"snapshots": None, "sample_interval": None}
    trials = {
        name: trial(bench, "wall_seconds", "output_seconds", cells=cells, log_view=True, **changes)
        for name, changes in (("bare", {}), ("default", usual))
    }
    yield from output_rows(*bench.interleave(2, trials).values())


def output_rows(with_least: Samples, with_default: Samples) -> Results:
    """From two runs' whole seconds, and their seconds of output."""
    (bare, _), (default, writing) = with_least, with_default
    yield Row("with one snapshot and one sample", bare, "s")
    yield Row("default output / one snapshot", default / bare, at_most=1.1)
    # A busy host slows both parts of one run alike, so this is the steadier figure.
    yield Row("default output / the same run less its output", default / (default - writing))
