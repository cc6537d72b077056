"""Repeated measurements, and the rows of results that are made from them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar, Union

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]
Key = TypeVar("Key")


class LeftOut(Exception):
    """A section lacks something that it needs, which is no failure."""


@dataclass(frozen=True)
class Row:
    """One figure, with a sample from each repeat. Without a unit it is a ratio."""

    name: str
    samples: Samples
    unit: str = ""
    at_least: float = -math.inf
    at_most: float = math.inf

    @property
    def median(self) -> float:
        return float(np.median(self.samples))

    @property
    def target(self) -> float | None:
        return next(
            (bound for bound in (self.at_least, self.at_most) if math.isfinite(bound)), None
        )

    @property
    def met(self) -> bool:
        return self.at_least <= self.median <= self.at_most

    def __str__(self) -> str:
        spread = f"({self.samples.min():.4g} to {self.samples.max():.4g})" * (self.samples.size > 1)
        figure = f"{self.name:<58}{self.median:>9.4g} {self.unit:<7}{spread:<20}"
        if self.target is None:
            return figure.rstrip()
        side = "at least" if self.target == self.at_least else "at most"
        return f"{figure} {side} {self.target:g}: {'met' if self.met else 'MISSED'}"


# A section of the benchmark yields rows, and lines of text that go between them.
Results = Iterator[Union[Row, str]]


@dataclass(frozen=True)
class Bench:
    """What the sections share."""

    folder: Path  # for what is kept
    scratch: Path
    quick: bool
    repeats: int | None
    thorough: bool
    other: Path | None  # another build's msv-mpi

    def size(self, full: int) -> int:
        """A large count of cells, rows or members; a fiftieth of it in a quick run."""
        return max(full // 50, 2) if self.quick else full

    def side(self, full: int) -> int:
        """A count of cells along one side of a plane; a quarter of it in a quick run."""
        return full // 4 if self.quick else full

    def interleave(
        self, repeats: int, trials: dict[Key, Callable[[], object]]
    ) -> dict[Key, Samples]:
        """Takes the trials in turn, so that a change in the machine's load falls on all alike.

        A trial returns a number or a tuple of them. The last index of its samples is the repeat,
        so a ratio of two trials' samples pairs measurements that were made side by side.
        """
        count = self.repeats or (1 if self.quick else repeats)
        rounds = [{key: trial() for key, trial in trials.items()} for _ in range(count)]
        return {key: np.array([r[key] for r in rounds], dtype=np.float64).T for key in trials}
