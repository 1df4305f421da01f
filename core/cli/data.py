"""`brote data`: the series in a case file, as CSV."""

import argparse

from core.cli.output import add_out_option, emit
from core.cli.series_options import add_conversion_options, add_series_options, series_from
from core.csv_output import columns_csv
from core.i18n import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Print the series in a case file as date,value.")
    add_series_options(parser)
    add_conversion_options(parser)
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    series = series_from(options)
    emit(columns_csv([("date", series.times.tolist()), ("value", series.values.tolist())]), options.out)
