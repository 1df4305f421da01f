"""`brote control`: the shortest intervention that keeps the infectious under a cap."""

import argparse
from typing import Any

from core.cli.output import add_json_or_table, add_out_option, emit, json_bytes, records, tell, warn
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.cli.values import fraction, number
from core.csv_output import columns_csv
from core.i18n import tr
from core.plan.control import tables
from core.plan.control.choices import Limits
from core.plan.control.results import Shortest
from core.plan.control.shortest import sampled, shortest_intervention
from core.solve.trajectory import regular_times


def add_limit_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    cap = tr("the largest fraction of the population that may be infectious at once")
    add("--cap", type=fraction, required=True, metavar="FRACTION", help=cap)
    cut = tr("the largest fraction of transmission that measures can prevent")
    add("--max-reduction", type=fraction, required=True, metavar="FRACTION", help=cut)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Find the shortest intervention that keeps the infectious of an SIR model under a cap.")
    add_scenario_options(parser)
    add_limit_options(parser)
    parser.add_argument("--step", type=number, default=1.0, metavar="H", help=tr("days between rows (default 1)"))
    add_json_or_table(parser, ["path", "phases"])
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    plan = shortest_intervention(chosen_scenario(options), Limits(options.cap, options.max_reduction))
    if options.json:
        content = json_bytes(_report(plan))
    elif options.table == "phases":
        content = columns_csv(tables.phase_columns(plan.schedule))
    else:
        path = sampled(plan.outbreak, plan.schedule, regular_times(float(plan.path.times[-1]), options.step))
        content = columns_csv(tables.path_columns(plan.outbreak, path, options.start))
    tell(warnings=plan.notices)
    if not plan.schedule.feasible and not options.json:
        warn(tr("The cap cannot be kept. This is the strongest cut, kept from the first day on which it can act."))
    emit(content, options.out)


def _report(plan: Shortest) -> dict[str, Any]:
    schedule, free = plan.schedule, plan.outbreak.free
    return {
        "feasible": schedule.feasible,
        "start": schedule.start,
        "end": schedule.end,
        "peak": schedule.peak,
        "least_reduction": schedule.least_reduction,
        "peak_without_measures": free.peak(plan.outbreak.start),
        "r0": free.r,
        "rc": free.cut_by(plan.limits.max_reduction).r,
        "phases": records(tables.phase_columns(schedule)),
        "warnings": [str(notice) for notice in plan.notices],
    }
