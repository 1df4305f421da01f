"""`brote backtest`: how the forecast would have done on a series' own past."""

import argparse

from core.cli.forecast_options import add_forecast_options, past_series_from, settings_from
from core.cli.output import emit, json_bytes, records, tell
from core.cli.values import iso_date
from core.csv_output import columns_csv
from core.estimate.forecast.backtest import backtest
from core.estimate.forecast.tables import skill_columns, trial_columns
from core.i18n import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Repeat the forecast from each past week, and score it against a flat baseline.")
    add_forecast_options(parser)
    add = parser.add_argument_group(tr("the back-test")).add_argument
    add("--first-origin", type=iso_date, metavar="DATE", help=tr("forecast from no date before this one"))
    add("--last-origin", type=iso_date, metavar="DATE", help=tr("forecast from no date after this one"))
    form = parser.add_mutually_exclusive_group().add_argument
    form("--each", action="store_true", help=tr("print each past forecast instead of the summary"))
    form("--json", action="store_true", help=tr("print the summary and each past forecast as JSON"))
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    result = backtest(past_series_from(options), settings_from(options), options.first_origin, options.last_origin)
    tell((result.verdict,), result.warnings)
    if options.json:
        content = json_bytes(
            {
                "relative_score": result.overall.relative_score,
                "coverage_95": result.overall.coverage(95),
                "worse_than_baseline": result.overall.is_worse,
                "weeks": records(skill_columns(result)),
                "forecasts": records(trial_columns(result)),
                "warnings": [str(warning) for warning in result.warnings],
            }
        )
    else:
        content = columns_csv(trial_columns(result) if options.each else skill_columns(result))
    emit(content, options.out)
