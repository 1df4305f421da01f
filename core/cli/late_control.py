"""`brote late-control`: one feedback rule on the true state, on late reports, and on a prediction."""

import argparse
from typing import Any

from core.cli.control import add_limit_options
from core.cli.output import add_json_or_table, add_out_option, emit, json_bytes, tell, warn
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.cli.values import fraction, number
from core.csv_output import columns_csv
from core.i18n import tr
from core.plan.control import tables
from core.plan.control.choices import Information, Limits
from core.plan.control.late import late_control
from core.plan.control.results import LateComparison


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Keep an SIR model under a cap from the true state, from late reports, and by prediction.")
    add_scenario_options(parser)
    add_limit_options(parser)
    usual = Information()
    for option, default, explanation in (
        ("--action-delay", None, tr("days until a measure acts (default: the model's own, or 0)")),
        ("--report-delay", None, tr("days by which reports are late (default: the model's own, or 0)")),
        ("--review", usual.review, tr("days between two decisions (default 1)")),
    ):
        parser.add_argument(option, type=number, default=default, metavar="DAYS", help=explanation)
    guess = tr("the observer's first guess of the susceptible share (default 0.8)")
    parser.add_argument("--guess", type=fraction, default=usual.guess, metavar="FRACTION", help=guess)
    gains = tr("the observer's gains (default 2 1)")
    parser.add_argument("--gains", nargs=2, type=number, default=usual.gains, metavar=("A1", "A2"), help=gains)
    add_json_or_table(parser, ["paths", "summary"])
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    delays = options.action_delay, options.report_delay
    information = Information(*delays, options.review, options.guess, tuple(options.gains))
    comparison = late_control(chosen_scenario(options), Limits(options.cap, options.max_reduction), information)
    tell(warnings=comparison.notices)
    if delays == (None, None) and not (comparison.outbreak.action_delay or comparison.outbreak.report_delay):
        warn(tr("Nothing is late in this scenario. Give --action-delay and --report-delay."))
    if not comparison.feasible:
        warn(tr("The cap cannot be kept even with the true state."))
    if options.json:
        emit(json_bytes(_report(comparison)), options.out)
    elif options.table == "summary":
        emit(columns_csv(tables.summary_columns(comparison)), options.out)
    else:
        emit(columns_csv(tables.run_columns(comparison, options.start)), options.out)


def _report(comparison: LateComparison) -> dict[str, Any]:
    return {
        "feasible": comparison.feasible,
        "action_delay": comparison.outbreak.action_delay,
        "report_delay": comparison.outbreak.report_delay,
        "runs": {
            knowledge.value: {name: getattr(run, name) for name in tables.RUN_FIGURES}
            for knowledge, run in comparison.runs.items()
        },
        "warnings": [str(notice) for notice in comparison.notices],
    }
