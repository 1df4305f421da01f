"""Any series of counts as new cases on consecutive days, from nothing later than a given day."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from core.data.series import Floats, Kind, Period, Series
from core.errors import InputError
from core.i18n import Message, msg

_LONGEST_SPREAD = 21
"""A total for more days than this tells too little about any one of its weeks."""
LONGEST_GAP = 28
"""Days that may lie between the last value used and a forecast's origin."""


@dataclass(frozen=True, eq=False)
class DailyCounts:
    """Places in time are boundaries between days, on the axis of `Series.days`: `end` follows the last day."""

    daily: Floats
    """NaN where unknown. A total for several days is spread evenly over them."""
    end: int
    unit: float = 1.0
    """What one case amounts to: less than 1 in a series of small fractions."""
    is_whole: bool = True
    notes: tuple[Message, ...] = ()

    def until(self, end: int) -> "DailyCounts":
        return replace(self, daily=self.daily[: max(0, len(self.daily) - (self.end - end))], end=end)

    def by_week(self) -> Floats:
        """A row for each run of seven days, counted back from the end."""
        return self.daily[len(self.daily) % 7 :].reshape(-1, 7)

    def totals(self) -> Floats:
        """Of the rows of `by_week`. Rounded, so that seven sevenths give back the total that was spread."""
        return np.round(self.by_week().sum(axis=1), 9)


def period_days(series: Series) -> int:
    return 7 if series.period is Period.WEEK else 1


def boundary_after(series: Series, day: date) -> int:
    if series.dates is None:
        raise InputError(msg("The file has day or week numbers and no dates. Remove the range of dates."))
    return int((day - series.dates[0].item()).days) + 1


def counts_until(series: Series, limit: int | None = None) -> DailyCounts:
    """Only values whose whole span lies before the boundary `limit` are looked at."""
    known = len(series) if limit is None else int(np.searchsorted(series.ends, limit, side="right"))
    values = series.values[:known]
    starts, ends = (np.round(edges[:known]).astype(np.int64) for edges in (series.starts, series.ends))
    if series.period is Period.WEEK and known:
        ends = _on_one_weekday(ends)
        starts = ends - 7 * np.round((series.ends - series.starts)[:known] / 7).astype(np.int64)
    if series.kind is Kind.CUMULATIVE:
        values, starts, ends = np.diff(values), ends[:-1], ends[1:]
    if not len(values):
        return DailyCounts(np.zeros(0), limit or 0)
    daily, notes = _spread(values, starts, ends), []
    if series.kind is Kind.INCIDENCE and series.period is Period.DAY:
        notes += _fill_omitted_zeros(daily)
    if series.kind is Kind.CUMULATIVE:
        notes.append(msg("The series is a running total, and the forecast is of its new cases."))
    if np.isnan(daily).any():
        notes.append(msg("Days without a value were taken as unknown, not as zero."))
    if (ends - starts > period_days(series)).any():
        notes.append(msg("Cases reported for several days together were spread evenly over those days."))
    is_whole = bool((values == np.round(values)).all())
    return DailyCounts(daily, int(ends[-1]), 1.0 if is_whole else _unit(values), is_whole, tuple(notes))


def _on_one_weekday(ends: np.ndarray) -> np.ndarray:
    """A date mistyped by a few days still names its week: the one that its neighbours leave free, or the nearest."""
    usual = np.bincount(ends % 7).argmax()
    ends = ends + (usual - ends + 3) % 7 - 3
    ends[1:-1] = np.where(ends[2:] - ends[:-2] == 14, ends[:-2] + 7, ends[1:-1])
    return ends


def _spread(values: Floats, starts: np.ndarray, ends: np.ndarray) -> Floats:
    first, size = starts.min(), ends[-1] - starts.min()
    lengths = np.where(ends - starts <= _LONGEST_SPREAD, ends - starts, 0)
    days = np.repeat(starts - first - (np.cumsum(lengths) - lengths), lengths) + np.arange(lengths.sum())
    daily = np.bincount(days, np.repeat(values / np.maximum(lengths, 1), lengths), size)
    return np.where(np.bincount(days, minlength=size) > 0, daily, np.nan)


def _fill_omitted_zeros(daily: Floats) -> list[Message]:
    """Some files have no row for a day without cases, or for the weekdays on which nobody reports."""
    absent = np.isnan(daily)
    given = daily[~absent]
    if absent.any() and not (given == 0).any() and (given == 1).sum() >= max(1, 0.1 * len(given)):
        daily[absent] = 0
        return [msg("The series has many days with one case and none with zero, so absent days were taken as zero.")]
    weekdays = np.arange(len(daily)) % 7
    silent = np.bincount(weekdays, ~absent, 7) == 0
    if len(daily) >= 14 and silent.any():
        daily[silent[weekdays]] = 0
        return [msg("Days of the week that never have a value were taken as zero.")]
    return []


def _unit(values: Floats) -> float:
    positive = values[values > 0]
    return min(1.0, float(max(positive.min(), 1e-4 * positive.max()))) if len(positive) else 1.0
