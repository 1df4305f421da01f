"""`brote rt`: the reproduction number over time, from new cases."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from core.cli.output import add_out_option, emit, tell
from core.cli.scenario_options import number
from core.cli.series_options import add_series_options, series_from
from core.csv_output import columns_csv
from core.errors import InputError
from core.estimate.counts import NeedsChoice
from core.estimate.rt.cautions import ASSUMPTION
from core.estimate.rt.cori import WINDOW_DAYS, estimate_rt, rt_columns
from core.estimate.rt.serial_interval import check_serial_interval
from core.i18n import msg, tr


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


def add_count_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--weekly", dest="weekly_totals", action="store_true", help=tr("use the totals of whole weeks"))
    add("--skip-negative", action="store_true", help=tr("take negative counts as missing"))


@contextmanager
def naming_options() -> Iterator[None]:
    try:
        yield
    except NeedsChoice as error:
        raise InputError(msg("{problem} (see {option})", problem=error.message, option=error.option)) from None


def _run(options: argparse.Namespace) -> None:
    check_serial_interval(options.si_mean, options.si_sd)  # before a large file is read
    series = series_from(options)
    with naming_options():
        result = estimate_rt(series, options.si_mean, options.si_sd, options.rt_window, options.skip_negative)
    tell([ASSUMPTION], result.warnings)
    emit(columns_csv(rt_columns(result)), options.out)
