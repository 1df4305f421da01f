"""The options that the commands of analysis share."""

import argparse

from core.analysis.dynamics import changes_with_time, checked_day
from core.cli.output import warn
from core.cli.values import number
from core.i18n import tr
from core.model.scenario import Scenario


def add_day_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--day", type=number, metavar="D", help=tr("use the values in force on this day (default 0)"))


def note_day(scenario: Scenario, day: float | None) -> float:
    if day is None and changes_with_time(scenario):
        warn(tr("Some values change with time. Those of day 0 are used; choose another day with --day."))
    return checked_day(day or 0.0)
