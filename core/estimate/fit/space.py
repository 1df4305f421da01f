"""The coordinates in which a fit searches, and the model's values at a place in them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from core.data.series import Floats
from core.errors import BroteError
from core.estimate.fit.descent import Box
from core.estimate.fit.expectation import Expectation
from core.estimate.fit.preparation import Prepared
from core.estimate.fit.unknowns import Role, Unknown, applied
from core.i18n import Message
from core.progress import Progress

_LARGEST_EXPECTED = 1e100  # its square must not overflow


@dataclass(frozen=True, eq=False)
class Coordinates:
    """log(value − origin): a step is a ratio, whatever the units. The origin lies below the bound, to reach it."""

    origins: Floats
    bounds: Box
    small: Floats  # a low value of each among the starts

    @classmethod
    def around(cls, unknowns: Sequence[Unknown], starts: Floats) -> Self:
        small = [_small(unknown, column) for unknown, column in zip(unknowns, starts.T, strict=True)]
        bounds = Box(*np.array([(unknown.low, unknown.high) for unknown in unknowns]).T)
        return cls(np.array(list(map(_origin, unknowns, small))), bounds, np.array(small))

    def eased(self, values: Floats, is_open: np.ndarray | bool = False) -> Self:
        """With a farther origin where a ratio says nothing: for a value all but 0, or a small one that `is_open`."""
        is_nil = (self.bounds.low >= 0) & ((values < -self.origins) | (is_open & (values < self.small)))
        return replace(self, origins=np.where(is_nil, np.minimum(self.origins, -self.small), self.origins))

    @cached_property
    def box(self) -> Box:
        return Box(self.place(self.bounds.low), self.place(self.bounds.high))

    def place(self, values: Floats) -> Floats:
        return np.log(values - self.origins)

    def values(self, place: Floats) -> Floats:
        box, bounds = self.box, self.bounds
        inside = bounds.clip(np.exp(box.clip(place)) + self.origins)
        return np.where(place <= box.low, bounds.low, np.where(place >= box.high, bounds.high, inside))


def _small(unknown: Unknown, starts: Floats) -> float:
    positive = starts[starts > 0]
    return float(np.quantile(positive, 0.1)) if len(positive) else (unknown.high - unknown.low) / 1000


def _origin(unknown: Unknown, small: float) -> float:
    if unknown.low < 0:
        return unknown.low - (unknown.high - unknown.low) / 10
    if unknown.role is Role.DELAY:
        return -unknown.high / 5  # a day more matters alike to a short delay and a long one
    return -small * (1e-6 if unknown.role in (Role.INITIAL, Role.REPORTING) else 1e-2)


class Runner:
    """Runs the model for values of the unknowns, and counts the runs."""

    def __init__(self, prepared: Prepared, progress: Progress) -> None:
        self.prepared, self._progress = prepared, progress
        self.expectation = Expectation(prepared.problem.observed, prepared.points)
        self.runs = 0
        self.last_failure: Message | None = None
        self.watch: Callable[[Floats], None] | None = None
        self._stage = (0, 0.0, 0.0, 1)
        self._done = 0.0

    def begin(self, until: float, usual_runs: int) -> None:
        """A stage of the work, which takes the progress up to `until`."""
        self._stage = (self.runs, self._done, until, usual_runs)

    def expected(self, values: Floats) -> Floats | None:
        """None where the run is not valid on every fitted date."""
        first_run, since, until, usual_runs = self._stage
        self.runs += 1
        self._done = until - (until - since) * 0.2 ** ((self.runs - first_run) / usual_runs)
        try:
            scenario, reporting = applied(self.prepared.problem, self.prepared.unknowns, values)
            expected, stop = self.expectation.of(scenario, reporting, self.report)
        except BroteError as error:  # initial values that exceed the population, or a delay that comes out negative
            self.last_failure = error.message
            return None
        if stop or not (abs(expected) < _LARGEST_EXPECTED).all():
            self.last_failure = stop.message if stop else self.last_failure
            return None
        if self.watch:
            self.watch(expected)
        return expected

    def report(self, _: float = 0.0) -> None:
        self._progress(self._done)
