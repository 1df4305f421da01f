"""From a file and some choices to a series: the one call behind the command line and the window."""

from typing import cast

from core.data.assembly import Subject, assemble
from core.data.choices import RANGES, Choices, Source
from core.data.conversions import convert
from core.data.loading import load
from core.data.long_tables import read_long
from core.data.numbers import MARKS
from core.data.observations import Observations
from core.data.quality import check_end
from core.data.report import Doubt, Report, grouped
from core.data.result import Reading
from core.data.series import Series
from core.data.wide_tables import read_wide
from core.errors import InputError
from core.i18n import msg
from core.progress import Progress, ignore_progress


def read(source: Source, choices: Choices, progress: Progress = ignore_progress) -> Reading:
    """Raises `InputError` only for a file that no choice can make readable."""
    report = Report(choices)
    try:
        seen, subject = observe(source, report, progress)
        stored = assemble(seen, subject, report)
        series = convert(stored, report)
        check_end(stored, series, report)
        report.offer(series=series)
    except Doubt as doubt:
        report.offer(question=doubt.question)
    progress(1.0)
    return report.reading


def observe(source: Source, report: Report, progress: Progress) -> tuple[Observations, Subject]:
    """The first half of `read`: a time and a value for each chosen cell, whatever the layout."""
    progress(0.0)
    loaded = load(source, report, progress)
    report.offer(preview=loaded.table.preview())
    _check_ranges(report.choices)
    if loaded.table.time_labels:
        return read_wide(loaded.table, str(source), report)
    return read_long(loaded, str(source), report, progress)


def series_of(reading: Reading) -> Series:
    """For callers that cannot ask: a question becomes an `InputError`."""
    if reading.question:
        raise InputError(reading.question.command_message)
    return cast(Series, reading.series)


def _check_ranges(choices: Choices) -> None:
    for choice, (low, high) in RANGES.items():
        value = getattr(choices, choice)
        if value is not None and not low <= value <= high:
            raise Doubt(
                choice,
                msg(
                    "{value} is out of range. Give a number from {low} to {high}.",
                    value=value,
                    low=low,
                    high=grouped(high),
                ),
            )
    if choices.decimal_mark not in (None, *MARKS):
        raise Doubt("decimal_mark", msg("Choose a point or a comma as the decimal mark."), MARKS)
