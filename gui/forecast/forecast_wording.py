"""Forecasts and back-tests as the texts of tables, key figures and captions."""

from datetime import date

from core.data.series import Period, Series
from core.estimate.forecast.result import INTERVALS, Backtest, Forecast, ForecastWeek, Skill, Time
from core.i18n import tr
from gui.formatting import date_text, decimals_text, number_text, percent_text
from gui.state.estimate.forecasts import SeriesForecast

Rows = list[list[str]]


def time_text(time: Time, series: Series) -> str:
    if isinstance(time, date):
        return date_text(time)
    return tr("week {number}", number=time) if series.period is Period.WEEK else tr("day {day}", day=time)


def weeks_text(count: int) -> str:
    return tr("1 week") if count == 1 else tr("{count} weeks", count=count)


def interval_text(week: ForecastWeek, percent: int) -> str:
    low, high = week.interval(percent)
    return f"{number_text(low, 3)} – {number_text(high, 3)}"


def interval_name(percent: int) -> str:
    return tr("{percent}% interval", percent=percent)


def score_text(skill: Skill) -> str:
    score = skill.relative_score
    return "–" if score is None else decimals_text(score)


def coverage_text(skill: Skill, percent: int) -> str:
    return percent_text(round(skill.coverage(percent), 2))


def method_text(forecast: Forecast) -> str:
    median = tr("A total is as likely to be above the median as below it.")
    return " ".join([tr("Method: {method}.", method=forecast.method), median, *map(str, forecast.notes)])


def forecast_rows(outlook: SeriesForecast) -> tuple[list[str], Rows]:
    later = {week.end: number_text(week.total) for week in outlook.later}
    percents = (min(INTERVALS), max(INTERVALS))
    header = [
        tr("Week ending"),
        tr("Median"),
        *map(interval_name, percents),
        *([tr("Reported total")] if later else []),
    ]
    rows = [
        [
            time_text(week.end, outlook.series),
            number_text(week.median, 3),
            *(interval_text(week, percent) for percent in percents),
            *([later.get(week.end, "")] if later else []),
        ]
        for week in outlook.forecast.weeks
    ]
    return header, rows


def skill_rows(backtest: Backtest) -> tuple[list[str], Rows]:
    header = [tr("Ahead"), tr("Score"), *(tr("In {percent}%", percent=percent) for percent in (50, 95))]
    rows = [
        [weeks_text(ahead), score_text(skill), coverage_text(skill, 50), coverage_text(skill, 95)]
        for ahead, skill in backtest.by_week
    ]
    return header, rows


def caption(outlook: SeriesForecast, backtest: Backtest | None) -> str:
    """An exported figure travels without the window, so it carries the verdict."""
    forecast = outlook.forecast
    parts = [
        tr(
            "{series}. Forecast from {origin}.",
            series=outlook.name,
            origin=time_text(forecast.origin, outlook.series),
        ),
        tr("Method: {method}.", method=forecast.method),
        str(backtest.verdict) if backtest else tr("Not back-tested on this series."),
    ]
    return " ".join(parts)
