"""`brote rt`: the reproduction number over time, from new cases."""

import argparse

from core.cli.estimate_options import add_count_options, naming_options
from core.cli.output import add_out_option, emit, tell
from core.cli.series_options import add_series_options, series_from
from core.cli.values import number
from core.csv_output import columns_csv
from core.estimate.rt.cautions import ASSUMPTION
from core.estimate.rt.cori import WINDOW_DAYS, estimate_rt, rt_columns
from core.estimate.rt.serial_interval import check_serial_interval
from core.i18n import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Estimate R(t) from new cases, by Cori's method.")
    add_series_options(parser)
    add = parser.add_argument
    add("--si-mean", type=number, required=True, metavar="M", help=tr("the serial interval's mean, in days"))
    add("--si-sd", type=number, required=True, metavar="S", help=tr("its standard deviation, in days"))
    add(
        "--rt-window",
        type=int,
        default=WINDOW_DAYS,
        metavar="DAYS",
        help=tr("the days that each estimate covers (default 7)"),
    )
    add_count_options(parser)
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    check_serial_interval(options.si_mean, options.si_sd)  # before a large file is read
    series = series_from(options)
    with naming_options():
        result = estimate_rt(series, options.si_mean, options.si_sd, options.rt_window, options.skip_negative)
    tell([ASSUMPTION], result.warnings)
    emit(columns_csv(rt_columns(result)), options.out)
