"""`brote run`: solve a model and print it as CSV."""

import argparse

from core.cli.output import add_out_option, emit
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.cli.values import number
from core.csv_output import columns_csv
from core.errors import ComputationError, InputError
from core.i18n import msg, tr
from core.solve.table import trajectory_columns
from core.solve.trajectory import regular_times, simulate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Solve a model and print it as CSV.")
    add_scenario_options(parser)
    add = parser.add_argument
    add("--step", type=number, default=1.0, metavar="H", help=tr("days between rows (default 1)"))
    add("--flows", action="store_true", help=tr("add the daily and cumulative totals of named flows"))
    add("--dates", action="store_true", help=tr("add a column of dates, as --start also does"))
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    scenario = chosen_scenario(options)
    if options.dates and scenario.start is None:
        raise InputError(msg("This scenario has no start date. Give one with --start."))
    trajectory = simulate(scenario, regular_times(scenario.days, options.step))
    start = scenario.start if options.dates else options.start
    emit(columns_csv(trajectory_columns(trajectory, flows=options.flows, start=start)), options.out)
    if trajectory.stop:
        raise ComputationError(trajectory.stop.message)
