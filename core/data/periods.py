"""How often a series is reported, and the days that each value covers."""

import numpy as np

from core.data import words
from core.data.report import Doubt, Report
from core.data.series import Dates, Floats, Kind, Period, Series
from core.data.timeline import Timeline
from core.i18n import msg

_ORDINAL_OF_1970 = 719_163
DAYS_IN = {Period.DAY: 1.0, Period.WEEK: 7.0, Period.MONTH: 365.25 / 12}


def to_dates(ordinals: Floats) -> Dates:
    return (ordinals.astype(np.int64) - _ORDINAL_OF_1970).astype("datetime64[D]")


def to_ordinals(dates: Dates) -> Floats:
    return dates.astype("datetime64[D]").astype(np.float64) + _ORDINAL_OF_1970


def times_of(series: Series) -> Floats:
    """The ordinals of its dates, or else its own numbers."""
    return series.times.astype(np.float64) if series.dates is None else to_ordinals(series.dates)


def choose_period(timeline: Timeline, kind: Kind, line_list: bool, report: Report) -> Period:
    chosen = report.choices.period
    times = np.unique(timeline.times[~np.isnan(timeline.times)])
    steps = np.diff(times)
    if timeline.plain:
        evenly = not len(steps) or np.mean(steps == 1) >= 0.2 or line_list
        return chosen or timeline.period or (Period.DAY if evenly else Period.IRREGULAR)
    guessed = timeline.period or _period_of_dates(times, kind, line_list)
    if chosen in DAYS_IN and len(steps) and np.median(steps) < 0.85 * DAYS_IN[chosen]:
        problem = msg(
            "The dates are closer than the chosen period. "
            "Choose a shorter one, and convert to weekly totals if you need them."
        )
        raise Doubt("period", problem, (guessed,))
    return chosen or guessed


def _period_of_dates(times: Floats, kind: Kind, line_list: bool) -> Period:
    steps = np.diff(times)
    if not len(steps):
        return Period.DAY
    if not line_list or len(steps) > 5:
        if np.mean(steps % 7 == 0) >= 0.8 and np.mean(steps == 7) >= 0.4:
            return Period.WEEK
        months = np.diff(to_dates(times).astype("datetime64[M]")).astype(np.int64)
        if months.min() >= 1 and np.mean((months == 1) & (steps >= 28) & (steps <= 31)) >= 0.5:
            return Period.MONTH
    # Counts of new cases often omit the days that had none.
    enough = 0.2 if kind is Kind.INCIDENCE else 0.6
    return Period.DAY if line_list or np.mean(steps == 1) >= enough else Period.IRREGULAR


def spans(times: Floats, period: Period, timeline: Timeline, name: str, report: Report) -> tuple[Floats, Floats]:
    """The first day that each value covers, and the day after its last. `times` are in days."""
    if period is Period.IRREGULAR:
        dates = to_dates(times)
        years = dates.astype("datetime64[Y]")
        if not timeline.plain and len(times) > 1 and (dates == years).all():
            return times, to_ordinals(years + 1)
        return np.concatenate([times[:1], times[:-1] + 1]), times + 1
    if period is Period.MONTH and not timeline.plain:
        months = to_dates(times).astype("datetime64[M]")
        return to_ordinals(months), to_ordinals(months + 1)
    if period is Period.WEEK and timeline.period is None and not timeline.plain:
        saturdays = np.mean(times % 7 == 6) > 0.8 and not words.mentions(name, words.PERIOD_START)
        if saturdays or words.mentions(name, words.PERIOD_END):
            report.note(msg("Each date was taken as the last day of its week."))
            return times - 6, times + 1
        report.note(msg("Each date was taken as the first day of its week."))
    return times, times + DAYS_IN[period]


def absent_times(times: Floats, period: Period, plain: bool) -> Floats:
    """The reporting periods between the first and the last that `times` lacks."""
    if period is Period.IRREGULAR:
        return times[:0]
    if period is Period.MONTH and not plain:
        months = to_dates(times).astype("datetime64[M]")
        return to_ordinals(np.setdiff1d(np.arange(months[0], months[-1]), months))
    step = 1 if plain else DAYS_IN[period]
    # A date a few days off, as a typing slip leaves it, makes no gap.
    gaps = np.flatnonzero(np.diff(times) >= 1.75 * step)
    return np.concatenate([times[:0], *(np.arange(times[i] + step, times[i + 1] - step / 2, step) for i in gaps)])
