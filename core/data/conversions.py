"""From one form of a series to another. A result that would rest on a missing value is left out."""

from dataclasses import replace

import numpy as np

from core.data.choices import WeekSystem
from core.data.grid import Mask
from core.data.periods import DAYS_IN, times_of, to_dates
from core.data.report import Doubt, Report
from core.data.result import Severity
from core.data.series import Floats, Kind, Period, Series
from core.i18n import msg


def convert(series: Series, report: Report) -> Series:
    choices = report.choices
    sums = choices.weekly_totals or choices.window is not None
    if series.kind is Kind.PREVALENCE and (sums or choices.to_incidence):
        problem = msg(
            "The series is a prevalence, which gives no new cases to sum. "
            "Remove the conversion, or change the kind if it is wrong."
        )
        raise Doubt("kind", problem, (Kind.INCIDENCE, Kind.CUMULATIVE))
    if series.kind is Kind.CUMULATIVE and (sums or choices.to_incidence):
        series = _to_incidence(series, report)
    elif choices.to_incidence:
        problem = msg("The values were read as new cases already, so they were not converted. Check the kind.")
        report.doubt("kind", problem, (Kind.CUMULATIVE,))
    if choices.weekly_totals and series.period is not Period.WEEK:
        series = _weekly_totals(series, report)
    if choices.window is not None:
        series = _trailing_sum(series, choices.window, report)
    if choices.moving_mean is not None:
        series = _moving_mean(series, choices.moving_mean, report)
    if choices.per_100k:
        if series.population is None:
            raise Doubt("population", msg("The file gives no population for these rows. Enter it."))
        series = replace(series, values=series.values * 100_000 / series.population, per_100k=True)
    return _cut(series, report)


def _kept(series: Series, kept: Mask, choice: str) -> Series:
    if not kept.any():
        problem = msg(
            "The series has too few values in a row, or too long a period, for this conversion. Change or remove it."
        )
        raise Doubt(choice, problem)
    first = series.days[kept][0]
    return replace(
        series,
        dates=None if series.dates is None else series.dates[kept],
        numbers=None if series.numbers is None else series.numbers[kept],
        days=series.days[kept] - first,
        values=series.values[kept],
        starts=series.starts[kept] - first,
        ends=series.ends[kept] - first,
    )


def _to_incidence(series: Series, report: Report) -> Series:
    starts = np.concatenate([series.starts[:1], series.ends[:-1]])
    report.note(
        msg("The running total was turned into new cases. Its first date, with nothing to subtract, was left out.")
    )
    problem = msg("After a gap, the new cases are those of the whole gap.")
    report.on_times(Severity.WARNING, problem, times_of(series)[starts < series.starts])
    new = replace(series, values=np.diff(series.values, prepend=np.nan), starts=starts, kind=Kind.INCIDENCE)
    return _kept(new, ~np.isnan(new.values), "to_incidence")


def _totals_over(series: Series, starts: Floats, ends: Floats) -> Floats:
    """The sum over each span. NaN unless the series' own spans fill it exactly."""
    first = np.searchsorted(series.starts, starts).clip(max=len(series) - 1)
    last = np.searchsorted(series.ends, ends).clip(max=len(series) - 1)
    breaks = np.cumsum(np.concatenate([[0], series.starts[1:] != series.ends[:-1]]))
    filled = (series.starts[first] == starts) & (series.ends[last] == ends) & (breaks[first] == breaks[last])
    totals = np.full(len(starts), np.nan)
    totals[filled] = [series.values[i : j + 1].sum() for i, j in zip(first[filled], last[filled], strict=True)]
    return totals


def _weekly_totals(series: Series, report: Report) -> Series:
    origin = times_of(series)[0]
    first_day = 0.0
    if series.dates is not None:
        system = report.choices.week_system or WeekSystem.SUNDAY
        report.use(week_system=system)
        first_day = -((origin - (system is WeekSystem.ISO)) % 7)  # ordinal 7 is a Sunday
    starts = np.arange(first_day, series.ends[-1], 7.0)
    weeks = replace(
        series,
        dates=None if series.dates is None else to_dates(origin + starts),
        numbers=None if series.numbers is None else np.arange(1.0, len(starts) + 1),
        days=starts,
        values=_totals_over(series, starts, starts + 7),
        starts=starts,
        ends=starts + 7,
        period=Period.WEEK,
    )
    partial = np.isnan(weeks.values)
    report.on_times(Severity.NOTE, msg("Weeks that lack some of their days were left out."), times_of(weeks)[partial])
    return _kept(weeks, ~partial, "weekly_totals")


def _trailing_sum(series: Series, days: int, report: Report) -> Series:
    if series.period is Period.WEEK and days % 7:
        problem = msg(
            "Weekly values cannot be summed over {days} days. Sum over 7, 14, 21… days, or not at all.", days=days
        )
        raise Doubt("window", problem, (7 * max(1, round(days / 7)), None))
    starts = series.ends - days
    values = _totals_over(series, starts, series.ends)
    summed = replace(series, values=values, starts=starts, kind=Kind.PREVALENCE, window=days)
    return _whole_windows(summed, "window", report)


def _moving_mean(series: Series, count: int, report: Report) -> Series:
    values, starts = np.full(len(series), np.nan), series.starts.copy()
    step = DAYS_IN.get(series.period)
    periods = np.round(series.days / step) if step else np.arange(len(series))
    # New cases that follow a gap in a running total are those of several periods.
    single = series.ends - series.starts < 1.5 * (step or np.inf) if series.kind is Kind.INCIDENCE else None
    for last in range(count - 1, len(series)):
        first = last - count + 1
        if periods[last] - periods[first] == count - 1 and (single is None or single[first]):
            values[last], starts[last] = series.values[first : last + 1].mean(), series.starts[first]
    return _whole_windows(replace(series, values=values, starts=starts, mean_of=count), "moving_mean", report)


def _whole_windows(series: Series, choice: str, report: Report) -> Series:
    lacking = np.isnan(series.values)
    times = times_of(series)[lacking]
    if series.dates is not None and report.choices.from_date:
        times = times[times >= report.choices.from_date.toordinal()]
    report.on_times(Severity.NOTE, msg("Dates whose sum or mean would need a missing value were left out."), times)
    return _kept(series, ~lacking, choice)


def _cut(series: Series, report: Report) -> Series:
    first, last = report.choices.from_date, report.choices.to_date
    if not first and not last:
        return series
    choice = "from_date" if first else "to_date"
    if series.dates is None:
        raise Doubt(choice, msg("The file has day or week numbers and no dates. Remove the range of dates."))
    times = times_of(series)
    early_enough = times <= (last.toordinal() if last else np.inf)
    kept = early_enough & (times >= (first.toordinal() if first else -np.inf))
    if not kept.any():
        problem = msg(
            "No value lies in that range. Choose dates between {first} and {last}.",
            first=str(series.dates[0]),
            last=str(series.dates[-1]),
        )
        raise Doubt(choice if early_enough.any() else "to_date", problem)
    return _kept(series, kept, choice)
