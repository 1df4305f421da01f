"""Forecasts and back-tests as columns, whose names never change with the language."""

from collections.abc import Sequence

from core.csv_output import Column
from core.estimate.forecast.result import INTERVALS, QUANTILES, Backtest, Forecast, ForecastWeek


def forecast_columns(forecast: Forecast) -> list[Column]:
    return _week_columns(forecast.weeks)


def skill_columns(backtest: Backtest) -> list[Column]:
    """A row for each number of weeks ahead. Scores are means over its forecasts."""
    weeks, skills = zip(*backtest.by_week, strict=True)
    return [
        ("weeks_ahead", weeks),
        ("forecasts", [skill.forecasts for skill in skills]),
        ("score", [skill.score / skill.forecasts for skill in skills]),
        ("baseline_score", [skill.baseline_score / skill.forecasts for skill in skills]),
        ("relative_score", [skill.relative_score for skill in skills]),
        *((f"coverage_{percent}", [skill.coverage(percent) for skill in skills]) for percent in INTERVALS),
    ]


def trial_columns(backtest: Backtest) -> list[Column]:
    trials = backtest.trials
    return [
        ("origin", [trial.origin for trial in trials]),
        ("weeks_ahead", [trial.weeks_ahead for trial in trials]),
        *_week_columns([trial.forecast for trial in trials]),
        ("reported", [trial.reported for trial in trials]),
        ("score", [trial.score for trial in trials]),
        ("baseline_score", [trial.baseline_score for trial in trials]),
    ]


def _week_columns(weeks: Sequence[ForecastWeek]) -> list[Column]:
    return [
        ("week_end", [week.end for week in weeks]),
        *((f"q{level}", [week.quantiles[place] for week in weeks]) for place, level in enumerate(QUANTILES)),
    ]
