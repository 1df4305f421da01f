"""Reading a case file as if it ended on `Choices.to_date`.

The ordinary reader cuts last, so later values take part in its guesses: whether the series is a running total,
its period, and which rows are totals of others. Here they are removed before any of these is made.
"""

from dataclasses import replace
from datetime import date

import numpy as np

from core.data.assembly import assemble
from core.data.choices import Choices, Source
from core.data.conversions import convert
from core.data.loading import load
from core.data.observations import Observations
from core.data.reading import _check_ranges, _read_long, _read_wide
from core.data.report import Doubt, Report
from core.data.result import Finding
from core.data.series import Period, Series
from core.estimate.forecast.counts import boundary_after, period_days
from core.i18n import msg
from core.progress import Progress, ignore_progress


def read_past(
    source: Source, choices: Choices, progress: Progress = ignore_progress
) -> tuple[Series, tuple[Finding, ...]]:
    report = Report(choices)
    _check_ranges(choices)
    loaded = load(source, report, progress)
    if loaded.table.time_labels:
        seen, subject = _read_wide(loaded.table, str(source), report)
    else:
        seen, subject = _read_long(loaded, str(source), report, progress)
    # A forecast takes a population only from the user, so the file's is not announced.
    subject = replace(subject, population=None)
    last = choices.to_date
    if last is None or seen.timeline.plain:
        return convert(assemble(seen, subject, report), report), report.reading.findings
    before = report.reading
    series = assemble(_until(seen, last.toordinal()), subject, report)
    if series.period is Period.WEEK and series.ends[-1] > boundary_after(series, last):
        # A week dated by its first day is not known until its last.
        report.reading = before
        series = assemble(_until(seen, last.toordinal() - 6), subject, report)
    if subject.line_list:
        series = _with_zeros_until(series, last, seen, report)
    return convert(series, report), report.reading.findings


def _until(seen: Observations, last: int) -> Observations:
    early = seen.times <= last
    if len(early) and not early.any():
        first = date.fromordinal(int(seen.times.min()))
        raise Doubt("to_date", msg("The series begins on {date}. Choose a date some weeks later.", date=first))
    timeline = replace(seen.timeline, times=np.where(seen.timeline.times <= last, seen.timeline.times, np.nan))
    return replace(seen.keep(early), timeline=timeline)


def _with_zeros_until(series: Series, last: date, seen: Observations, report: Report) -> Series:
    """In a list of people, the days between the last case and `last` had none."""
    step = period_days(series)
    added = step * np.arange(1.0, (boundary_after(series, last) - series.ends[-1]) // step + 1)
    if series.period not in (Period.DAY, Period.WEEK) or not len(added):
        return series
    if np.nanmax(seen.timeline.times) < last.toordinal():
        report.warn(
            msg(
                "The list has no row as late as {date}, and the days until then were taken to have no cases. "
                "If it was exported earlier, forecast from that day.",
                date=last,
            )
        )
    assert series.dates is not None
    return replace(
        series,
        dates=np.concatenate([series.dates, series.dates[-1] + added.astype("timedelta64[D]")]),
        days=np.concatenate([series.days, series.days[-1] + added]),
        values=np.concatenate([series.values, np.zeros(len(added))]),
        starts=np.concatenate([series.starts, series.starts[-1] + added]),
        ends=np.concatenate([series.ends, series.ends[-1] + added]),
    )
