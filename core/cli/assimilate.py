"""`brote assimilate`: a model's transmission rate over time, filtered from a series."""

import argparse

from core.cli.estimate_options import add_count_options, complete_series_from, naming_options
from core.cli.output import add_out_option, emit, tell, terminal_progress
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.cli.series_options import add_series_options
from core.cli.values import fraction, number
from core.csv_output import columns_csv
from core.errors import InputError
from core.estimate.assimilation.tracking import SEED, assimilate, assimilation_columns
from core.i18n import msg, tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Follow a series with a model whose transmission rate drifts (ensemble Kalman filter).")
    add_scenario_options(parser)
    add_series_options(parser)
    add = parser.add_argument
    add("--observe", metavar="NAME", help=tr("the flow or compartment that the series counts"))
    add("--population", type=number, metavar="N", help=tr("the population, in place of the file's"))
    add(
        "--reported",
        type=fraction,
        default=1.0,
        metavar="FRACTION",
        help=tr("the share of cases that the series catches (default 1)"),
    )
    add("--seed", type=int, default=SEED, metavar="N", help=tr("the seed of the ensemble's random numbers"))
    add_count_options(parser)
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    if options.days is not None:
        raise InputError(msg("The filter runs over the series' dates. Choose them with --from and --to, not --days."))
    scenario, series = chosen_scenario(options), complete_series_from(options)
    with naming_options():
        result = assimilate(
            scenario,
            series,
            options.observe,
            options.population,
            options.reported,
            options.skip_negative,
            options.seed,
            terminal_progress(),
        )
    tell(result.assumptions, result.warnings)
    emit(columns_csv(assimilation_columns(result)), options.out)
