"""`brote least-effort`: the least of an intervention, or its latest start, that keeps a curve under capacity."""

import argparse
from collections.abc import Sequence

from core.cli.output import add_json_or_table, add_out_option, emit, json_bytes, tell, warn
from core.cli.plan_options import add_plan_options, add_watch_options, chosen_plans, chosen_watch, read_intervention
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.csv_output import columns_csv
from core.errors import InputError
from core.i18n import msg, tr
from core.model.scenario import Scenario
from core.names import suggest
from core.plan.comparison.tables import curve_columns
from core.plan.interventions.plans import Kind, Plan
from core.plan.least_effort.answer import least_effort
from core.plan.least_effort.result import Question, Verdict, answer_columns, least_effort_json, trial_columns

_VERDICTS = {
    Verdict.NOT_NEEDED: msg("Nothing is needed: the curve stays under capacity."),
    Verdict.TOO_LATE: msg("Nothing suffices: the curve is over capacity before the intervention starts."),
    Verdict.NOT_ENOUGH: msg("Nothing within these limits keeps the curve under capacity."),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr(
        "Find the least of an intervention, or its latest start, that keeps a curve under capacity. "
        "Any other interventions given are in force as well."
    )
    add_scenario_options(parser)
    add_question_options(parser)
    add_watch_options(parser)
    add_plan_options(parser, named=False)
    add_json_or_table(parser, ["answer", "trials", "curves"])
    add_out_option(parser)
    parser.set_defaults(run=_run)


def add_question_options(parser: argparse.ArgumentParser) -> None:
    asked, shape = parser.add_mutually_exclusive_group(), ("KIND", "AMOUNT@WHEN")
    least = tr("the most that could be done, as in “cut 100%%@20..80” (default: cut 100%%)")
    asked.add_argument("--least", nargs=2, metavar=shape, default=[Kind.CUT, "100%"], help=least)
    latest = tr("what is to start as late as it can, as in “vaccinate 500”; it keeps its length")
    asked.add_argument("--latest", nargs=2, metavar=shape, help=latest)
    parser.add_argument("--within-horizon", action="store_true", help=tr("ignore a rebound after the horizon"))


def chosen_question(options: argparse.Namespace, baseline: Scenario, on_top_of: Sequence[Plan] = ()) -> Question:
    option, (kind, text) = ("--latest", options.latest) if options.latest else ("--least", options.least)
    if kind not in list(Kind):
        problem = msg("“{name}” is not a kind of intervention.", name=kind)
        raise InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(kind, Kind)))
    most = read_intervention(f"{option} {kind}", Kind(kind), text, baseline)
    return Question(most, bool(options.latest), next(iter(on_top_of), Plan("")), not options.within_horizon)


def _run(options: argparse.Namespace) -> None:
    baseline = chosen_scenario(options)
    question = chosen_question(options, baseline, chosen_plans(options, baseline))
    result, start = least_effort(baseline, chosen_watch(options, baseline), question), baseline.start
    if result.verdict in _VERDICTS:
        warn(_VERDICTS[result.verdict])
    if result.too_much is not None:
        warn(tr("More is not better here: past {value:g}, the curve goes over capacity again.", value=result.too_much))
    tell(warnings=result.cautions)
    tables = {
        "answer": answer_columns(result, start),
        "trials": trial_columns(result),
        "curves": curve_columns(result.outcomes, start),
    }
    content = json_bytes(least_effort_json(result, start)) if options.json else columns_csv(tables[options.table])
    emit(content, options.out)
