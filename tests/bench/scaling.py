"""The cost of messages, and a model of strong scaling that is built on it."""

from __future__ import annotations

import csv
import math
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from bench.measure import Bench, Results, Row
from bench.solver import CELLS, probe, run, trial

GRIDS = CELLS, 100_000, 1_000_000  # those of jobscripts/scaling.slurm
RANKS = [2**k for k in range(11)]
OVERLAP = {2: 0, 9: 18}  # by -halo: the cells that a rank computes beyond its own
NETWORK_LATENCY = 2e-6  # assumed, not measured


@dataclass(frozen=True)
class Model:
    """The seconds that each part of a step takes."""

    cell: float
    fixed: float  # on a rank, whatever its number of cells
    allreduce: float  # between two ranks; a tree repeats it at each level
    exchange: dict[int, float]
    exchanges: dict[int, float]  # in a step
    latency: float = 0  # added to each message

    def step(self, cells: int, ranks: int, halo: int) -> float:
        if ranks == 1:
            return self.fixed + self.cell * cells
        compute = self.fixed + self.cell * (math.ceil(cells / ranks) + OVERLAP[halo])
        reduction = math.ceil(math.log2(ranks)) * (self.allreduce + self.latency)
        return compute + reduction + self.exchanges[halo] * (self.exchange[halo] + self.latency)


def messages_per_step(bench: Bench, **case: Any) -> tuple[float, float]:
    """Exchanges and reductions, as -log_view counts them."""
    with run(bench, 2, **case, max_steps=20, log_view=True) as done:
        exchanges, reductions = (
            done.logged(rf"(?s)Event Stage \d+: Time loop.*?\n{event} +(\d+)") / done.steps
            for event in ("MsvHalo", "MsvReduce")
        )
    return exchanges, reductions


def speed_ups(model: Model) -> Results:
    counts = 2, 8, 64, 256, 1024
    yield f"{'cells':>12}{'-halo':>7}" + "".join(f"{ranks:>8}" for ranks in counts) + " ranks"
    for cells, halo in product(GRIDS, OVERLAP):
        alone = model.step(cells, 1, halo)
        columns = (
            f"{alone / model.step(cells, n, halo):8.1f}" if cells >= n * halo else f"{'-':>8}"
            for n in counts
        )
        yield f"{cells:>12,}{halo:>7}" + "".join(columns)


def write_steps(bench: Bench, *models: Model) -> str:
    path = bench.folder / "scaling-model.csv"
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["cells", "halo", "ranks", "ns_per_step", "ns_per_step_on_network"])
        for cells, halo, ranks in product(GRIDS, OVERLAP, RANKS):
            if cells >= ranks * halo:
                steps = (round(1e9 * model.step(cells, ranks, halo)) for model in models)
                table.writerow([cells, halo, ranks, *steps])
    return f"{path.name} has the modelled steps, to set beside those of jobscripts/scaling.slurm."


def scaling(bench: Bench) -> Results:
    """The cost of messages between two ranks, and a MODEL of the paper's scheme's strong scaling"""
    messages = probe(bench, "latency", "mpirun", "-n", "2")
    for name, seconds in messages.items():
        yield Row(name, 1e6 * seconds, "µs")
    exchanges = {}
    for halo in OVERLAP:
        exchanges[halo], reductions = messages_per_step(bench, halo=halo)
        yield f"In a step with -halo {halo}: {exchanges[halo]:g} exchange, {reductions:g} allreduce"

    few, end = 64, bench.size(2000)
    trials = {
        "few": trial(bench, "cost", cells=few, final_time=end, snapshots=end),
        "many": trial(bench, "cost"),
        **{f"-halo {halo}": trial(bench, "cost", ranks=2, halo=halo) for halo in OVERLAP},
    }
    costs = {key: 1e-9 * cost for key, cost in bench.interleave(5, trials).items()}
    cell = (CELLS * costs["many"] - few * costs["few"]) / (CELLS - few)
    fixed = few * (costs["few"] - cell)
    yield Row("a step, for each cell", 1e9 * cell, "ns")
    yield Row("a step, whatever the cells", 1e6 * fixed, "µs")

    model = Model(
        float(np.median(cell)),
        float(np.median(fixed)),
        float(np.median(messages["allreduce"])),
        {halo: float(np.median(messages[f"exchange_{halo}"])) for halo in OVERLAP},
        exchanges,
    )
    networked = replace(model, latency=NETWORK_LATENCY)
    for halo in OVERLAP:
        ratio = CELLS * costs[f"-halo {halo}"] / model.step(CELLS, 2, halo)
        yield Row(f"step on 2 ranks, -halo {halo}: measured / model", ratio)
    yield "MODEL, not a measurement: speed-up over one rank, with messages as quick as these"
    yield from speed_ups(model)
    yield f"MODEL, with an assumed {1e6 * NETWORK_LATENCY:g} µs more for each message on a network"
    yield from speed_ups(networked)
    yield write_steps(bench, model, networked)
