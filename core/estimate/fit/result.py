"""What a fit gives: plain values, which the window reads without importing the solver."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from core.data.series import Floats
from core.estimate.counts import Calendar
from core.estimate.fit.preparation import Prepared
from core.estimate.fit.problem import Loss, Observed
from core.estimate.fit.unknowns import applied
from core.i18n import Message
from core.model.scenario import Scenario

if TYPE_CHECKING:
    from core.estimate.fit.uncertainty import Uncertainty

R0 = "r0"


@dataclass(frozen=True)
class Estimate:
    """With its 95% interval."""

    key: str
    label: Message | str
    value: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Curve:
    """The model beside one series, as reported: in people, for each reporting period."""

    observed: Observed
    days: Floats  # of the scenario
    values: Floats  # NaN where nothing is reported yet
    expected: Floats
    band: Floats  # two rows, which hold `expected` with 95% confidence
    report_band: Floats  # two rows, which should hold 95% of `values`

    @property
    def residuals(self) -> Floats:
        return self.values - self.expected

    @property
    def rmse(self) -> float:
        return math.sqrt(np.nanmean(self.residuals**2))

    @property
    def is_no_better_than_flat(self) -> bool:
        return bool(self.rmse > 0.95 * self.values.std() > 0)


@dataclass(frozen=True, eq=False)
class Sketch:
    """The best curves so far."""

    prepared: Prepared
    expected: Sequence[Floats]


@dataclass(frozen=True, eq=False)
class Fit:
    prepared: Prepared
    estimates: tuple[Estimate, ...]  # of the free values, in their order
    reproduction: tuple[Estimate, ...]  # R0 first, where the model has one
    curves: tuple[Curve, ...]
    log_likelihood: float
    aic: float
    warnings: tuple[Message, ...]
    uncertainty: Uncertainty
    rivals: tuple[Uncertainty, ...]  # at other optima that fit about as well

    @cached_property
    def scenario(self) -> Scenario:
        """With the fitted values, from day 0 to the end of the fitted dates."""
        return self.scenario_with(self.values)

    def scenario_with(self, values: Iterable[float], base: Scenario | None = None) -> Scenario:
        """With other free `values`, such as a row of `draws.draw_values`. All the rest comes from `base`, if given."""
        problem = self.prepared.problem
        return applied(replace(problem, scenario=base or problem.scenario), self.prepared.unknowns, values)[0]

    @property
    def values(self) -> Floats:
        return np.array([estimate.value for estimate in self.estimates])

    @property
    def reporting(self) -> tuple[float, ...]:
        """The share of the model's curve that each series reports."""
        return applied(self.prepared.problem, self.prepared.unknowns, self.values)[1]

    @property
    def calendar(self) -> Calendar:
        """Of the first series."""
        return Calendar.of(self.curves[0].observed.series)

    @property
    def loss(self) -> Loss:
        return self.prepared.loss

    @property
    def r0(self) -> Estimate | None:
        return next((estimate for estimate in self.reproduction if estimate.key == R0), None)

    @property
    def count(self) -> int:
        return sum(len(curve.days) for curve in self.curves)

    @property
    def first_day(self) -> float:
        return min(float(curve.days[0]) for curve in self.curves)

    @property
    def last_day(self) -> float:
        return max(float(curve.days[-1]) for curve in self.curves)

    @property
    def sse(self) -> float:
        return sum(float(curve.residuals @ curve.residuals) for curve in self.curves)

    @property
    def mse(self) -> float:
        return self.sse / self.count

    @property
    def rmse(self) -> float:
        return math.sqrt(self.mse)

    @cached_property
    def data(self) -> frozenset[bytes]:
        """Equal for fits to the same values."""
        return frozenset(curve.values.tobytes() for curve in self.curves)


def ranked(fits: Iterable[Fit], beside: Fit) -> list[tuple[Fit, float | None]]:
    """Those fitted to the same values as `beside`, best first, each with its AIC above the best.

    That is None across least squares and count likelihoods: a density and a probability do not compare.
    """
    same = [fit for fit in fits if fit.data == beside.data]
    alike = [fit for fit in same if (fit.loss is Loss.SQUARES) == (beside.loss is Loss.SQUARES)]
    best = min((fit.aic for fit in alike), default=0.0)
    same.sort(key=lambda fit: (fit not in alike, fit.aic))
    return [(fit, fit.aic - best if fit in alike else None) for fit in same]
