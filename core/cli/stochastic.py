"""`brote stochastic`: many runs in which people move at random."""

import argparse

from core.cli.output import add_out_option, add_table_option, emit, tell
from core.cli.plan_options import add_plan_options, chosen_plans
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.cli.values import number
from core.csv_output import columns_csv
from core.i18n import tr
from core.plan.interventions.plans import apply_plan
from core.plan.stochastic import tables
from core.plan.stochastic.outcomes import checked_threshold, fates_of
from core.plan.stochastic.settings import Method, Settings
from core.plan.stochastic.simulation import simulate_chance

_TABLES = {
    "runs": tables.run_columns,
    "bands": tables.band_columns,
    "paths": tables.path_columns,
    "histogram": tables.histogram_columns,
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Run a model many times, with whole people who move at random.")
    add_scenario_options(parser)
    add, usual = parser.add_argument, Settings()
    add(
        "--runs",
        type=int,
        default=usual.runs,
        metavar="K",
        help=tr("how many runs (default {count})", count=usual.runs),
    )
    add("--seed", type=int, default=usual.seed, metavar="N", help=tr("the same seed gives the same runs"))
    methods = tr("exact events or binomial leaps; auto chooses by the size of the population")
    add("--method", choices=[method.value for method in Method], default=usual.method, help=methods)
    add("--large", type=number, metavar="PEOPLE", help=tr("for the summary: the least size of a large outbreak"))
    add_table_option(parser, [*_TABLES, "summary"])
    add_plan_options(parser, named=False)
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    scenario, settings = chosen_scenario(options), Settings(options.runs, options.seed, options.method)
    threshold = None if options.large is None else checked_threshold(options.large)
    if plans := chosen_plans(options, scenario):
        scenario = apply_plan(scenario, plans[0])
    ensemble = simulate_chance(scenario, settings)
    fates = fates_of(ensemble, threshold) if options.table == "summary" else None
    tell(warnings=(*ensemble.cautions, *(fates.cautions if fates else ())))
    columns = _TABLES[options.table](ensemble) if options.table in _TABLES else tables.summary_columns(ensemble, fates)
    emit(columns_csv(columns), options.out)
