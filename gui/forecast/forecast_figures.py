"""The fan chart, and past forecasts against what was then reported."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from core.data.series import Floats, Period, Series
from core.estimate.forecast.result import Backtest, Forecast, ReportedWeek, Time
from core.i18n import tr
from gui.forecast.forecast_wording import caption, interval_name, time_text, weeks_text
from gui.plots.colors import BLUE, GREY, VERMILION
from gui.plots.figure import INK, Axis, Band, Boxes, Figure, Shape, Style, Trace, fill, padded, vertical_axis
from gui.plots.rulers import Calendar, Linear, Logarithmic
from gui.series_time import incomplete_trace
from gui.state.estimate.forecasts import SeriesForecast

_LEAST_HISTORY, _MOST_HISTORY = 6, 20
# The bands lie on one another, and each is keyed by the shade that results.
_OPACITIES = {95: 0.16, 80: 0.26, 50: 0.42}


def fan_figure(outlook: SeriesForecast, backtest: Backtest | None, log_axis: bool) -> Figure:
    forecast, series = outlook.forecast, outlook.series
    history = forecast.history[-_MOST_HISTORY:] if log_axis else _history_in_scale(forecast)
    past, totals = _places([week.end for week in history], series), np.array([week.total for week in history])
    coming = _places([week.end for week in forecast.weeks], series)
    week_width = _week_width(series)
    # The fan opens from the first day forecast, where it has the width of the first week.
    edges = np.concatenate([coming[:1] - week_width / 2, coming, coming[-1:] + week_width / 2])
    weeks = (forecast.weeks[0], *forecast.weeks, forecast.weeks[-1])
    bands = []
    for percent, opacity in _OPACITIES.items():
        low, high = np.array([week.interval(percent) for week in weeks]).T
        bands.append(Band(edges, low, high, fill(BLUE, opacity), interval_name(percent)))
    bars = Boxes(past - 0.4 * week_width, past + 0.4 * week_width, np.zeros(1), totals, fill(GREY, 0.3))
    later = _places([week.end for week in outlook.later], series), np.array([week.total for week in outlook.later])
    ignored = forecast.incomplete
    dropped = _places([week.end for week in ignored], series), np.array([week.total for week in ignored])
    traces = (
        Trace(past, totals, Style(INK, Shape.DOTS, 5), tr("Reported total")),
        Trace(coming, np.array([week.median for week in forecast.weeks]), Style(INK, Shape.DIAMONDS, 9), tr("Median")),
        Trace(*later, Style(VERMILION, Shape.RINGS, 9), tr("Reported later (not used)")),
        incomplete_trace(*dropped),
    )
    return Figure(
        tr("Forecast of weekly totals"),
        _time_axis(series, np.concatenate([past - week_width / 2, edges])),
        _count_axis([totals, dropped[1], 1.05 * later[1], bands[0].low, bands[0].high], log_axis),
        traces,
        marks=(float(edges[0]),),
        caption=caption(outlook, backtest),
        areas=(bars, *bands),
    )


def backtest_figure(outlook: SeriesForecast, backtest: Backtest, ahead: int, log_axis: bool) -> Figure:
    trials = [trial for trial in backtest.trials if trial.weeks_ahead == ahead]
    x = _places([trial.forecast.end for trial in trials], outlook.series)
    low, high = np.array([trial.forecast.interval(95) for trial in trials]).T
    reported, medians = np.array([(trial.reported, trial.forecast.median) for trial in trials]).T
    missed = (reported < low) | (reported > high)
    half = _week_width(outlook.series) / 2
    traces = (
        Trace(x, medians, Style(BLUE, size=1.2), tr("Median")),
        Trace(x[~missed], reported[~missed], Style(INK, Shape.DOTS, 3.5), tr("Reported total")),
        Trace(x[missed], reported[missed], Style(VERMILION, Shape.CROSSES, 8), tr("Outside the interval")),
    )
    # A few very wide intervals would flatten everything else.
    tops = np.minimum(high, 1.5 * max(reported.max(), medians.max(), 1))
    return Figure(
        tr("Past forecasts, {weeks} ahead", weeks=weeks_text(ahead)),
        _time_axis(outlook.series, np.concatenate([x - half, x + half])),
        _count_axis([reported, medians, tops], log_axis),
        traces,
        caption=f"{outlook.name}. {backtest.verdict}",
        areas=(Boxes(x - half, x + half, low, high, fill(BLUE, 0.22), interval_name(95)),),
    )


def place_text(place: float, series: Series) -> str:
    """The heading of the values under the pointer."""
    time = round(place) if series.dates is None else (series.dates[0] + round(place)).item()
    return f"{tr('Week ending')} {time_text(time, series)}" if isinstance(time, date) else time_text(time, series)


def _history_in_scale(forecast: Forecast) -> tuple[ReportedWeek, ...]:
    """The recent weeks, back to where an earlier wave would flatten the fan."""
    history = forecast.history[-_MOST_HISTORY:]
    tops = [week.total for week in history[-_LEAST_HISTORY:]] + [week.interval(95)[1] for week in forecast.weeks]
    towering = [place for place, week in enumerate(history) if week.total > 2 * max(tops)]
    return history[towering[-1] + 1 :] if towering else history


def _places(times: Sequence[Time], series: Series) -> Floats:
    if series.dates is None:
        return np.array(times, float)
    return (np.array(times, "datetime64[D]") - series.dates[0]).astype(float)


def _week_width(series: Series) -> int:
    return 1 if series.dates is None and series.period is Period.WEEK else 7


def _time_axis(series: Series, places: Floats) -> Axis:
    span = padded(float(places.min()), float(places.max()), 0.01)
    if series.dates is not None:
        return Axis(tr("Week ending"), span, Calendar(start=series.dates[0].item()))
    return Axis(tr("Week number") if series.period is Period.WEEK else tr("Day number"), span)


def _count_axis(arrays: list[Floats], log_axis: bool) -> Axis:
    return vertical_axis(tr("Weekly total"), arrays, Logarithmic() if log_axis else Linear())
