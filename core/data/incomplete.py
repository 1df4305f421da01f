"""The last values of a series, where late reports would pass for a fall.

The reader warns of the very ones that every estimate leaves out.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import lru_cache

import numpy as np

from core.data.daily import LONGEST_GAP, DailyCounts, boundary_after, counts_until, period_days
from core.data.series import Floats, Kind, Period, Series

TELLING_COUNT = 20
"""Below this, a fall by half or to nothing can be chance."""


def incomplete_days(series: Series, counts: DailyCounts) -> int:
    """All the low days, where they hold a sudden drop. A steep but steady fall is the end of a wave."""
    if series.period is Period.IRREGULAR:
        return 0
    daily, period = counts.daily / counts.unit, period_days(series)
    sudden, low = _sudden_days(daily, period), low_days(series, counts)
    if sudden or (period == 7 and low == 14 and _sudden_days(daily[:-7], period)):
        return max(sudden, low)
    # Some files hold zeros for the weeks that are not reported yet.
    zeros = int(np.argmax(daily[::-1] != 0)) if len(daily) else 0
    if 7 < zeros <= LONGEST_GAP and _sudden_days(daily[: 7 - zeros], period) == 7:
        return zeros
    return 0


def low_days(series: Series, counts: DailyCounts) -> int:
    """The last days that lie far below those before."""
    period = period_days(series)
    values = counts.daily[::-period][::-1] * period / counts.unit
    known = np.flatnonzero(~np.isnan(values))
    count = _halved_at_end(values[known].round(9), 7 // period)
    return min(LONGEST_GAP, period * int(len(values) - known[-count])) if count else 0


def _halved_at_end(values: Floats, cycle: int) -> int:
    """How many of the last values are under half of the same weekday, or the periods, before them."""
    count = 0
    for place in range(len(values) - 1, max(len(values) - 15, 2 * cycle - 1), -1):
        before = min(values[place - cycle], values[place - 2 * cycle])
        if before < TELLING_COUNT or values[place] >= before / 2:
            break
        count += 1
    return count


def _sudden_days(daily: Floats, period: int) -> int:
    """How many of the last days, a week at most, lie far below what their weekdays and the trend would give."""
    for count in range(7, 0, -period):
        if len(daily) < count + 14:
            continue
        last, before = daily[-count:], daily[-count - 14 : -count].reshape(2, 7)
        earlier, later = before.sum(axis=1)
        if not (earlier > 0 and later > 0):
            continue
        growth = np.clip(later / earlier, 0.25, 1.5)
        expected = np.minimum(before[0, :count] * growth**2, before[1, :count] * growth).clip(min=0)
        # A whole week differs from the one before for many more reasons than a day from its neighbours.
        limit = (0.4 if period == 7 else 0.5) * expected
        if expected.sum() >= TELLING_COUNT and last[0] < limit[0] and (last <= limit).all():
            return count
    return 0


def complete_part(series: Series, chosen_end: date | None = None) -> Series:
    """`series` itself, if its end looks complete or is the `chosen_end` that the user gave."""
    is_chosen = chosen_end and series.dates is not None and boundary_after(series, chosen_end) <= series.ends[-1]
    return series if is_chosen else _without_end(series)


def count_low_at_end(series: Series) -> int:
    """How many of the last values lie far below those before, whether or not they are taken as incomplete."""
    if series.period is Period.IRREGULAR and series.kind is Kind.INCIDENCE:
        return _halved_at_end(_in_people(series), 1)
    return max(_count_at_end(series, low_days), len(series) - len(_without_end(series)))


@lru_cache(maxsize=8)  # series are compared by identity, so the same part must come back
def _without_end(series: Series) -> Series:
    count = _count_at_end(series, incomplete_days)
    if not count:
        return series
    arrays = ("dates", "days", "values", "starts", "ends", "numbers")
    return replace(series, **{name: one[:-count] for name in arrays if (one := getattr(series, name)) is not None})


def _count_at_end(series: Series, rule: Callable[[Series, DailyCounts], int]) -> int:
    """How many values lie in the last days that `rule` gives."""
    if series.kind is Kind.PREVALENCE or series.mean_of > 1 or series.period is Period.IRREGULAR:
        return 0
    if series.period is Period.MONTH:
        return _halved_at_end(_in_people(series), 1) if series.kind is Kind.INCIDENCE else 0
    counts = counts_until(replace(series, values=_in_people(series)))
    days = rule(series, counts)
    # Half a period of room, for a week whose date is mistyped.
    return int((series.ends > counts.end - days + period_days(series) / 2).sum()) if days else 0


def _in_people(series: Series) -> Floats:
    return series.values * (series.population / 1e5 if series.per_100k and series.population else 1)
