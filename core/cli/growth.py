"""`brote growth`: the growth rate, doubling time, β and R₀ of each phase of a series."""

import argparse

from core.cli.estimate_options import complete_series_from
from core.cli.output import add_out_option, emit, json_bytes, records, tell
from core.cli.series_options import add_conversion_options, add_series_options
from core.cli.values import iso_date, number
from core.csv_output import columns_csv
from core.estimate.counts import Calendar, Time
from core.estimate.growth.phases import INFECTIOUS_DAYS, MORTALITY, Growth, fit_growth, growth_columns
from core.i18n import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Fit exponential growth to each phase of a series.")
    add_series_options(parser)
    add_conversion_options(parser)
    add = parser.add_argument
    add(
        "--breaks",
        type=_times,
        metavar="DATE,...",
        help=tr("the dates that open a new phase, or none; Brote proposes them if this is absent"),
    )
    add(
        "--infectious-days",
        type=number,
        default=INFECTIOUS_DAYS,
        metavar="DAYS",
        help=tr("how long a case is infectious, for β and R₀ (default 15)"),
    )
    add("--json", action="store_true", help=tr("print JSON instead of CSV"))
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _times(text: str) -> list[Time]:
    parts = [] if text.strip().lower() == "none" else [part.strip() for part in text.split(",")]
    return [_time(part) for part in parts if part]


def _time(text: str) -> Time:
    """A series without dates has day or week numbers."""
    return float(text) if text.isdecimal() and len(text) < 8 else iso_date(text)


def _run(options: argparse.Namespace) -> None:
    series = complete_series_from(options)
    breaks = None if options.breaks is None else map(Calendar.of(series).day_of, options.breaks)
    growth = fit_growth(series, breaks, options.infectious_days)
    tell([growth.assumption], growth.warnings)
    emit(json_bytes(_document(growth)) if options.json else columns_csv(growth_columns(growth)), options.out)


def _document(growth: Growth) -> dict[str, object]:
    return {
        "phases": records(growth_columns(growth)),
        "gamma": 1 / growth.infectious_days,
        "mu": MORTALITY,
        "population": growth.population,
        "warnings": [str(warning) for warning in growth.warnings],
    }
