"""`brote forecast`: quantiles of the totals of the coming weeks, as CSV."""

import argparse

from core.cli.forecast_options import add_forecast_options, past_series_from, settings_from
from core.cli.output import emit, tell
from core.csv_output import columns_csv
from core.estimate.forecast.forecasting import forecast
from core.estimate.forecast.tables import forecast_columns
from core.i18n import msg, tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Forecast the totals of the weeks after --to, using nothing later.")
    add_forecast_options(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    result = forecast(past_series_from(options), settings_from(options))
    tell((msg("Method: {method}.", method=result.method), *result.notes), result.warnings)
    emit(columns_csv(forecast_columns(result)), options.out)
