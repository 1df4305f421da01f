"""The options that the commands of analysis share."""

import argparse
from collections.abc import Sequence

from core.analysis.dynamics import changes_with_time, checked_day
from core.cli.output import warn
from core.cli.scenario_options import number
from core.i18n import tr
from core.model.scenario import Scenario


def add_day_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--day", type=number, metavar="D", help=tr("use the values in force on this day (default 0)"))


def note_day(scenario: Scenario, day: float | None) -> float:
    if day is None and changes_with_time(scenario):
        warn(tr("Some values change with time. Those of day 0 are used; choose another day with --day."))
    return checked_day(day or 0.0)


def add_table_option(parser: argparse._ActionsContainer, tables: Sequence[str]) -> None:
    explanation = tr("the table to print as CSV (default {name})", name=tables[0])
    parser.add_argument("--table", choices=tables, default=tables[0], help=explanation)


def add_json_or_table(parser: argparse.ArgumentParser, tables: Sequence[str]) -> None:
    forms = parser.add_mutually_exclusive_group()
    forms.add_argument("--json", action="store_true", help=tr("print the whole result as JSON"))
    add_table_option(forms, tables)
