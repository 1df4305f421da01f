"""What `brote forecast` and `brote backtest` share: their options, and a series that ends at `--to`."""

import argparse

from core.cli.output import add_out_option, terminal_progress
from core.cli.series_options import add_series_options, choices_from, tell_findings
from core.cli.values import number
from core.data.choices import Source
from core.data.series import Series
from core.estimate.forecast.result import MOST_WEEKS, Settings
from core.i18n import tr


def add_forecast_options(parser: argparse.ArgumentParser) -> None:
    add_series_options(parser)
    add = parser.add_argument_group(tr("the forecast")).add_argument
    add(
        "--weeks",
        type=int,
        default=Settings.weeks,
        metavar="N",
        help=tr("weeks ahead, from 1 to {most} (default: {default})", most=MOST_WEEKS, default=Settings.weeks),
    )
    add(
        "--drop-last",
        type=int,
        metavar="N",
        help=tr("ignore the last N days, or weeks of weekly data, as incomplete (default: those that look it)"),
    )
    add(
        "--population",
        type=number,
        metavar="N",
        help=tr("the people at risk: cases slow as they use them up, and never exceed them"),
    )
    add_out_option(parser)


def settings_from(options: argparse.Namespace) -> Settings:
    return Settings(options.weeks, options.to_date, options.drop_last, options.population)


def past_series_from(options: argparse.Namespace) -> Series:
    from core.estimate.forecast.past_reading import read_past  # pandas is slow to import, and --help needs none

    series, findings = read_past(Source(options.file), choices_from(options), terminal_progress())
    tell_findings(findings)
    return series
