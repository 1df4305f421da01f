"""What a projection gives: plain values, and what they say of the dates that the fit did not see."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.data.series import Floats, Kind
from core.errors import InputError
from core.estimate.counts import Calendar
from core.estimate.fit.problem import is_flow
from core.estimate.fit.result import Curve, Fit
from core.i18n import Message, msg

MOST_DAYS = 1825
_RECENT_DAYS = 7  # the flat line keeps their mean
_FAIR_COVERAGE = 0.8
_FALLEN = 0.5  # of the peak


@dataclass(frozen=True)
class Check:
    """A projected curve against the values that were held out."""

    count: int
    inside: int  # the band for reports
    rmse: float
    flat_rmse: float  # of a line that stays at the last fitted week's level

    @property
    def is_covered(self) -> bool:
        return self.count - self.inside <= max(self.count > 2, (1 - _FAIR_COVERAGE) * self.count)


@dataclass(frozen=True, eq=False)
class Projection:
    fit: Fit
    curves: tuple[Curve, ...]  # each goes on from the fit's own
    sums: tuple[Floats, ...]  # of each curve's reports: expected, low and high
    peaks: tuple[Floats, ...]  # each curve's highest value, likewise
    notes: tuple[Message, ...]

    @cached_property
    def checks(self) -> tuple[Check | None, ...]:
        """None for a series with nothing after the fitted dates."""
        return tuple(map(_check, self.fit.curves, self.curves))

    @property
    def calendar(self) -> Calendar:
        return self.fit.calendar

    @property
    def warnings(self) -> tuple[Message, ...]:
        return (*self.notes, *self.verdicts(), *self._before_the_fall())

    def _before_the_fall(self) -> Iterator[Message]:
        if not any(map(_has_fallen, self.fit.curves)):
            yield msg(
                "The fitted dates end before the wave has clearly fallen. Such a projection is the least certain: "
                "the band holds only if the model is right about what will turn the wave."
            )

    def verdicts(self) -> Iterator[Message]:
        for curve, check in zip(self.curves, self.checks, strict=True):
            name = curve.observed.series.name
            if check and not check.is_covered:
                yield msg(
                    "Only {inside} of the {count} held-out values of “{name}” fall inside the 95% band. The model "
                    "misses something, so do not rely on its projection.",
                    inside=check.inside,
                    count=check.count,
                    name=name,
                )
            if check and check.rmse > check.flat_rmse:
                yield msg(
                    "On the held-out dates of “{name}”, the projection does worse than assuming that nothing changes.",
                    name=name,
                )


def check_days(days: float) -> None:
    if not (1 <= days <= MOST_DAYS and days == round(days)):
        raise InputError(msg("Give a whole number of days from 1 to {most}.", most=MOST_DAYS))


def _has_fallen(curve: Curve) -> bool:
    is_total = curve.observed.series.kind is Kind.CUMULATIVE and not is_flow(curve.observed.target)
    heights = np.diff(curve.expected) / np.diff(curve.days) if is_total else curve.expected
    return bool(len(heights) and heights[-1] <= _FALLEN * heights.max())


def _check(fitted: Curve, ahead: Curve) -> Check | None:
    known = ~np.isnan(ahead.values + ahead.expected)
    if not known.any():
        return None
    values, (low, high) = ahead.values[known], ahead.report_band[:, known]
    level = fitted.values[fitted.days > fitted.days[-1] - _RECENT_DAYS].mean()
    inside = int(((low <= values) & (values <= high)).sum())
    return Check(len(values), inside, ahead.rmse, math.sqrt(np.mean((values - level) ** 2)))
