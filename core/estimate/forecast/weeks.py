"""The weeks of a forecast, named by the series' own dates or numbers."""

from datetime import date, timedelta

import numpy as np

from core.data.daily import DailyCounts, period_days
from core.data.series import Series
from core.estimate.forecast.result import ReportedWeek, Time

_SATURDAY = 5


def time_before(series: Series, boundary: int) -> Time:
    """The date or number of the day, or numbered week, that ends at `boundary`."""
    if series.dates is not None:
        first: date = series.dates[0].item()
        return first + timedelta(days=boundary - 1)
    return round(float(series.times[0]) + boundary / period_days(series) - 1)


def is_saturday(time: Time) -> bool:
    return isinstance(time, date) and time.weekday() == _SATURDAY


def reported_weeks(series: Series, counts: DailyCounts) -> tuple[ReportedWeek, ...]:
    totals = counts.totals()
    ends = range(counts.end - 7 * (len(totals) - 1), counts.end + 1, 7)
    weeks = zip(ends, totals.tolist(), strict=True)
    return tuple(ReportedWeek(time_before(series, end), total) for end, total in weeks if not np.isnan(total))
