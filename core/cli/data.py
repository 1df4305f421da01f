"""`brote data`: the series in a case file, as CSV."""

import argparse

from core.cli.output import add_out_option, emit
from core.cli.series_options import add_conversion_options, add_series_options, series_from
from core.csv_output import csv_bytes
from core.i18n import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Print the series in a case file as date,value.")
    add_series_options(parser)
    add_conversion_options(parser)
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    series = series_from(options)
    times = series.numbers if series.dates is None else series.dates
    assert times is not None
    emit(csv_bytes(("date", "value"), zip(times.tolist(), series.values.tolist(), strict=True)), options.out)
