"""`brote sweep`: one run for each of several values of a parameter."""

import argparse

from core.analysis import tables
from core.analysis.sweep import sweep
from core.cli.output import add_out_option, add_table_option, emit, tell
from core.cli.scenario_options import add_scenario_options, chosen_scenario
from core.cli.values import number, typed_name
from core.csv_output import columns_csv
from core.i18n import tr

_TABLES = {"curves": tables.sweep_columns, "summary": tables.sweep_summary_columns}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Run a model once for each of several values of a parameter or an initial value.")
    add_scenario_options(parser)
    add = parser.add_argument
    add("--vary", type=typed_name, required=True, metavar="NAME", help=tr("the parameter to vary"))
    add("--values", required=True, nargs="+", type=number, metavar="VALUE", help=tr("its values"))
    add_table_option(parser, list(_TABLES))
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    family = sweep(chosen_scenario(options), options.vary, options.values)
    tell(warnings=family.cautions)
    emit(columns_csv(_TABLES[options.table](family)), options.out)
