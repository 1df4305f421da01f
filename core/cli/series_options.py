"""The options that choose a series, for every command that reads a case file."""

import argparse
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from core.cli.output import tell, terminal_progress
from core.cli.values import iso_date, number
from core.data.choices import COUNT_ROWS, Choices, Source, WeekSystem
from core.data.result import Finding, Severity
from core.data.series import Kind, Period, Series
from core.i18n import tr

_DECIMAL_MARKS = {"point": ".", "comma": ","}


def add_series_options(parser: argparse.ArgumentParser) -> None:
    """Adds FILE too, so call it after any positional argument that comes first."""
    parser.add_argument("file", type=Path, metavar="FILE", help=tr("a case file: CSV, text, xlsx, xls, ods, zip or gz"))
    group = parser.add_argument_group(tr("choosing the series"))
    add = group.add_argument
    add("--sheet", metavar="NAME", help=tr("the sheet of a workbook, or the file inside a zip"))
    add("--date", metavar="COLUMN", help=tr("the column of dates or weeks"))
    value = group.add_mutually_exclusive_group().add_argument
    value("--value", metavar="COLUMN", help=tr("the column of values"))
    value(
        "--count-rows",
        dest="value",
        action="store_const",
        const=COUNT_ROWS,
        help=tr("count each row as one case"),
    )
    add(
        "--where",
        action="append",
        type=_condition,
        metavar="COLUMN=VALUE",
        help=tr("use only these rows; may be repeated"),
    )
    add("--kind", choices=[kind.value for kind in Kind], help=tr("what the values are"))
    add("--period", choices=[period.value for period in Period], help=tr("the file's reporting period"))
    add("--from", dest="from_date", type=iso_date, metavar="DATE", help=tr("the first date to keep"))
    add("--to", dest="to_date", type=iso_date, metavar="DATE", help=tr("the last date to keep"))
    add("--window", type=int, metavar="DAYS", help=tr("sum the last DAYS days, before --from cuts"))
    add(
        "--year",
        type=int,
        metavar="YEAR",
        help=tr("the year of the first week or date, if the file gives none"),
    )
    order = group.add_mutually_exclusive_group().add_argument
    order("--day-first", action="store_const", const=True, help=tr("01/02 is 1 February"))
    order("--month-first", dest="day_first", action="store_const", const=False, help=tr("01/02 is 2 January"))
    add(
        "--week-system",
        choices=[system.value for system in WeekSystem],
        help=tr("weeks start on Sunday (default), or are ISO weeks"),
    )
    add("--decimal", choices=list(_DECIMAL_MARKS), help=tr("the file's decimal mark"))
    add("--encoding", metavar="NAME", help=tr("the file's encoding, such as utf-8 or cp1252"))


def add_conversion_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(tr("conversions")).add_argument
    add("--to-incidence", action="store_true", help=tr("turn a running total into new cases"))
    add("--weekly", dest="weekly_totals", action="store_true", help=tr("give the totals of whole weeks"))
    add("--mean", dest="moving_mean", type=int, metavar="N", help=tr("give the mean of the last N periods"))
    add("--per-100k", action="store_true", help=tr("give values per 100,000 people"))
    add("--population", type=number, metavar="N", help=tr("the population, in place of the file's"))


def choices_from(options: argparse.Namespace) -> Choices:
    """Takes each option that is named like a field of `Choices`, such as a command's own `--population`."""
    given = {field.name: getattr(options, field.name) for field in fields(Choices) if field.name in options}
    for name, convert in (("kind", Kind), ("period", Period), ("week_system", WeekSystem)):
        given[name] = given[name] and convert(given[name])
    given |= {"where": tuple(options.where or ()), "decimal_mark": _DECIMAL_MARKS.get(options.decimal)}
    return Choices(**given)


def series_from(options: argparse.Namespace) -> Series:
    """Reads the chosen series, with findings and progress on standard error."""
    from core.data.reading import read, series_of  # pandas is slow to import, and --help needs none

    reading = read(Source(options.file), choices_from(options), terminal_progress())
    series = series_of(reading)
    tell_findings(reading.findings)
    return series


def tell_findings(findings: Sequence[Finding]) -> None:
    notes = (finding.message for finding in findings if finding.severity is Severity.NOTE)
    warnings = (finding for finding in findings if finding.severity is Severity.WARNING)
    tell(notes, (one.question.command_message if one.question else one.message for one in warnings))


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals or not column.strip():
        raise argparse.ArgumentTypeError(tr("write “{text}” as COLUMN=VALUE, such as region=Lima", text=text))
    return column.strip(), value.strip()
