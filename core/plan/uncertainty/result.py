"""What the draws lead to: plain values, which the window reads without importing the solver."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from core.i18n import Message
from core.model.scenario import Scenario
from core.plan.comparison.result import SAME_RUN, Toll
from core.plan.interventions.plans import Plan
from core.plan.interventions.watch import Watch
from core.plan.random_runs import LEVELS
from core.plan.uncertainty.settings import Range

if TYPE_CHECKING:
    from core.solve.accuracy import Array
    from core.solve.batch_members import Flags, Key
    from core.solve.stops import Stop


@dataclass(frozen=True, eq=False)
class Input:
    key: str
    label: Message | str
    values: Array  # one for each draw


@dataclass(frozen=True, eq=False)
class Sample:
    inputs: tuple[Input, ...]
    columns: Mapping[Key, Array]  # the inputs and what follows from them, as a batch takes them
    seed: int
    ranges: tuple[Range, ...]  # none if the draws come from a fit
    cautions: tuple[Message, ...]

    @property
    def count(self) -> int:
        return len(self.inputs[0].values)


def quantiles(values: Array) -> Array:
    """At `LEVELS`, over the first axis. Median-unbiased: the usual rule makes the band of a few draws too narrow."""
    if not len(values):
        return np.full((len(LEVELS), *values.shape[1:]), np.nan)
    return np.quantile(values, LEVELS, axis=0, method="median_unbiased")


def known_quantiles(values: Array) -> Array:
    return quantiles(values[~np.isnan(values)])


@dataclass(frozen=True, eq=False)
class Spread:
    """One plan under every draw. The bands and tolls are of the draws whose run reached the horizon."""

    plan: Plan
    bands: Array  # of the watched curve: a row for each of `LEVELS`
    capacities: Array | None  # the median on each day, if it is uncertain too
    tolls: Mapping[Toll, Array]  # those that the model counts, for each draw; NaN where its run stopped
    is_over: Flags | None  # at any time, even in a run that stopped later
    stops: tuple[Stop | None, ...]
    still_rising: float  # the share of draws whose curve has yet to peak at the horizon
    influence: Mapping[Toll, Array]  # each input's partial rank correlation; NaN where that has no meaning
    cautions: tuple[Message, ...] = ()

    @property
    def stopped(self) -> int:
        return sum(stop is not None for stop in self.stops)

    @property
    def chance_over(self) -> tuple[float, float] | None:
        """The least and the most that it can be: a run that stopped under capacity could have gone either way."""
        if self.is_over is None:
            return None
        might_be = self.is_over | np.array([stop is not None for stop in self.stops])
        return float(self.is_over.mean()), float(might_be.mean())


@dataclass(frozen=True, eq=False)
class Study:
    baseline: Scenario
    watch: Watch
    sample: Sample
    times: Array
    spreads: tuple[Spread, ...]  # the baseline first

    @property
    def cautions(self) -> tuple[Message, ...]:
        return (*self.sample.cautions, *(caution for spread in self.spreads for caution in spread.cautions))

    def averted(self, spread: Spread, toll: Toll) -> Array:
        """For each draw, against the baseline under that same draw. NaN where either run stopped."""
        before = self.spreads[0].tolls[toll]
        averted = before - spread.tolls[toll]
        return np.where(abs(averted) <= SAME_RUN * abs(before), 0.0, averted)
