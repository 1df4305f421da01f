"""A series as the values to fit, each with the moments of a run that add up to it."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.data.series import Floats, Kind, Period, Series
from core.estimate.fit.problem import Observed, is_flow

_DAYS_IN = {Period.DAY: 1.0, Period.WEEK: 7.0, Period.MONTH: 365.25 / 12}


@dataclass(frozen=True, eq=False)
class Points:
    """Value `i` is compared with `curve(moments[i]) @ weights`, where a flow's curve is its running total."""

    days: Floats  # of the scenario
    values: Floats  # in people
    moments: Floats
    weights: Floats
    step: float  # days between reports, as a rule
    periods: Floats  # how many reporting periods each value covers: more than 1 after a gap in a running total

    def __post_init__(self) -> None:
        for array in (self.days, self.values, self.moments, self.weights, self.periods):
            array.flags.writeable = False

    def __len__(self) -> int:
        return len(self.days)

    def where(self, kept: NDArray[np.bool_]) -> Self:
        return replace(
            self, days=self.days[kept], values=self.values[kept], moments=self.moments[kept], periods=self.periods[kept]
        )


def people(series: Series) -> Floats:
    if not (series.per_100k and series.population):
        return series.values
    values = series.values * (series.population / 1e5)
    return np.where(abs(values - values.round()) < 1e-6, values.round(), values)


def is_differenced(observed: Observed) -> bool:
    """A running total is fitted by its rises: its own values all repeat the same early errors."""
    return is_flow(observed.target) and observed.series.kind is Kind.CUMULATIVE


def within(observed: Observed, first_day: float, last_day: float) -> NDArray[np.intp]:
    days = observed.series.days + observed.offset
    return np.flatnonzero((days >= first_day) & (days <= last_day))


def never_falling(values: Floats) -> NDArray[np.intp]:
    """The most positions whose values never fall."""
    ends: list[float] = []
    lengths = []
    for value in values.tolist():
        length = bisect_right(ends, value)
        ends[length : length + 1] = [value]
        lengths.append(length)
    kept, wanted = [], len(ends) - 1
    for position in reversed(range(len(values))):
        if lengths[position] == wanted:
            kept.append(position)
            wanted -= 1
    return np.array(kept[::-1], dtype=np.intp)


def points_of(observed: Observed, chosen: NDArray[np.intp]) -> Points:
    """For the series' values at the positions `chosen`. Those that reach back before day 0 are left out."""
    points = all_points(observed, chosen)
    return points.where(points.moments.min(axis=1) >= 0)


def all_points(observed: Observed, chosen: NDArray[np.intp]) -> Points:
    series, step = observed.series, _DAYS_IN.get(observed.series.period, 1.0)
    days, starts, ends = (times[chosen] + observed.offset for times in (series.days, series.starts, series.ends))
    values, periods = people(series)[chosen], np.ones(len(chosen))
    lags, shares = step * np.arange(series.mean_of), np.full(series.mean_of, 1 / series.mean_of)
    if not is_flow(observed.target):
        moments, weights = days[:, None] - lags, shares
    elif is_differenced(observed):
        totals = ends[:, None] - lags
        moments, weights = np.hstack([totals[:-1], totals[1:]]), np.concatenate([-shares, shares])
        days, values, periods = days[1:], np.diff(values), np.diff(ends) / step
    else:
        moments, weights = np.column_stack([starts, ends]), np.array([-1.0, 1.0]) / series.mean_of
        if series.mean_of == 1 and not series.window:
            periods = (ends - starts) / step
    return Points(days, values, moments, weights, step, periods.round().clip(1))


def continued(points: Points, last_day: float) -> Points:
    """`points`, followed by regular reporting dates up to `last_day`. Those have NaN for a value."""
    count = max(0, int((last_day - points.days[-1]) / points.step + 1e-9))
    shifts = (points.step * np.arange(1, count + 1)).round()
    pattern = points.moments[-1].copy()
    pattern[points.weights < 0] += (points.periods[-1] - 1) * points.step
    return replace(
        points,
        days=np.concatenate([points.days, points.days[-1] + shifts]),
        values=np.concatenate([points.values, np.full(count, np.nan)]),
        moments=np.vstack([points.moments, pattern + shifts[:, None]]),
        periods=np.concatenate([points.periods, np.ones(count)]),
    )
