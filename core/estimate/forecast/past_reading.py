"""Reading a case file as if it ended on `Choices.to_date`.

The ordinary reader cuts last, so later values take part in its guesses: whether the series is a running total,
its period, and which rows are totals of others. Here they are removed before any of these is made.
"""

from dataclasses import replace
from datetime import date

import numpy as np

from core.data.assembly import Subject, assemble
from core.data.choices import Choices, Source
from core.data.conversions import convert
from core.data.daily import boundary_after, period_days
from core.data.kinds import kind_name
from core.data.observations import Observations
from core.data.reading import observe
from core.data.report import Doubt, Report
from core.data.result import Finding
from core.data.series import Period, Series
from core.i18n import msg
from core.progress import Progress, ignore_progress

_MOST_EMPTY_DAYS = 365


def read_past(
    source: Source, choices: Choices, progress: Progress = ignore_progress
) -> tuple[Series, tuple[Finding, ...]]:
    report = Report(choices)
    seen, subject = observe(source, report, progress)
    # A forecast takes a population only from the user, so the file's is not announced.
    subject = replace(subject, population=None)
    last = None if seen.timeline.plain else choices.to_date
    past = _known_by(last, seen, subject, choices) if last else seen
    series = assemble(past, subject, report)
    if last and choices.kind is None:
        _warn_if_later_values_disagree(series, seen, subject, choices, report)
    if last and subject.line_list:
        series = _with_zeros_until(series, last, seen, report)
    return convert(series, report), report.reading.findings


def _known_by(last: date, seen: Observations, subject: Subject, choices: Choices) -> Observations:
    past = _until(seen, last.toordinal())
    series = assemble(past, subject, Report(choices))
    # A week dated by its first day is not known until its last.
    is_unfinished = series.period is Period.WEEK and series.ends[-1] > boundary_after(series, last)
    return _until(seen, last.toordinal() - 6) if is_unfinished else past


def _warn_if_later_values_disagree(
    series: Series, seen: Observations, subject: Subject, choices: Choices, report: Report
) -> None:
    """They may not change the forecast, but they can tell that its kind was guessed wrong."""
    try:
        kind = assemble(seen, subject, Report(choices)).kind
    except Doubt:
        return
    if kind is not series.kind:
        report.warn(
            msg(
                "Up to that date the series reads as {past}, but the whole file reads as {whole}. "
                "Later values are not used, so if the first is wrong, so is the forecast: give --kind {kind}.",
                past=kind_name(series.kind),
                whole=kind_name(kind),
                kind=kind.value,
            )
        )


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
    empty_days = boundary_after(series, last) - series.ends[-1]
    if series.period not in (Period.DAY, Period.WEEK) or not step <= empty_days <= _MOST_EMPTY_DAYS:
        return series
    added = step * np.arange(1.0, empty_days // step + 1)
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
