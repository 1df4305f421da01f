"""The forecast of a series: what may be used, and the weeks to come."""

import math
from datetime import date

import numpy as np

from core.data.daily import LONGEST_GAP, DailyCounts, boundary_after, counts_until, period_days
from core.data.series import Floats, Kind, Period, Series
from core.errors import InputError
from core.estimate.forecast import cautions, season
from core.estimate.forecast.mending import weekly_levels, without_incomplete_end
from core.estimate.forecast.quantiles import weekly_quantiles, within_population
from core.estimate.forecast.result import MOST_WEEKS, Forecast, ForecastWeek, ReportedWeek, Settings
from core.estimate.forecast.weeks import reported_weeks, time_before
from core.i18n import msg

LEAST_WEEKS = 3
_IMMUNE_DAYS = 365
_RECENT_DAYS = 182
_MOST_NEGATIVE_SHARE = 0.3
"""Corrections are rare or small. A series whose negative values pass this in number and size holds no counts."""


def forecast(series: Series, settings: Settings) -> Forecast:
    check_input(series, settings)
    origin = origin_of(series, settings.origin)
    known = counts_until(series, origin)
    used = without_incomplete_end(series, known, settings.drop_last)
    quantiles, is_seasonal = predict(series, used, origin, settings)
    ends = [time_before(series, origin + 7 * week) for week in range(1, settings.weeks + 1)]
    dropped = (known.end - used.end) // period_days(series)
    return Forecast(
        settings,
        time_before(series, origin),
        tuple(ForecastWeek(end, tuple(row)) for end, row in zip(ends, quantiles.tolist(), strict=True)),
        reported_weeks(series, used),
        dropped,
        reported_weeks(series, known)[-math.ceil((known.end - used.end) / 7) :] if dropped else (),
        msg("Blend of damped trends, with the yearly season") if is_seasonal else msg("Blend of damped trends"),
        (*cautions.on_weeks(series, settings, origin), *known.notes),
        (
            *cautions.on_kind(series, used),
            *cautions.on_end(series, settings, known, used, origin),
            *cautions.on_growth(series, used, quantiles, origin),
            *cautions.on_counts(used),
        ),
    )


def reported_since(series: Series, result: Forecast) -> tuple[ReportedWeek, ...]:
    """What the series later gave for the weeks that were forecast, leaving out an incomplete end."""
    origin = origin_of(series, result.settings.origin)
    counts = without_incomplete_end(series, counts_until(series), None)
    weeks = reported_weeks(series, counts.until(counts.end - (counts.end - origin) % 7))
    return tuple(week for week in weeks if week.end in {forecast.end for forecast in result.weeks})


def check_input(series: Series, settings: Settings) -> None:
    _check_kind(series)
    if not 1 <= settings.weeks <= MOST_WEEKS:
        raise InputError(msg("A forecast reaches 1 to {most} weeks. Choose a number in that range.", most=MOST_WEEKS))
    most = LONGEST_GAP // period_days(series)
    if not 0 <= (settings.drop_last or 0) <= most:
        raise InputError(
            msg(
                "From 0 to {most} of the last values can be dropped. To leave out more, forecast from an earlier date.",
                most=most,
            )
        )
    if settings.population is not None and not (math.isfinite(settings.population) and settings.population >= 1):
        raise InputError(msg("The population must be a number of people, 1 or more. Correct it, or leave it out."))


def _check_kind(series: Series) -> None:
    if series.window is not None or series.mean_of > 1 or series.per_100k:
        raise InputError(
            msg(
                "A forecast needs the counts as they were reported. "
                "Remove the trailing sum, the mean or the rate per 100,000."
            )
        )
    if series.kind is Kind.PREVALENCE:
        raise InputError(
            msg(
                "This series counts the people present on each date (a prevalence), and a forecast needs new cases. "
                "Choose a column of new or cumulative cases, or change the kind if it is wrong."
            )
        )
    if series.period is Period.MONTH:
        raise InputError(msg("Monthly values say too little about single weeks. Use daily or weekly counts."))


def origin_of(series: Series, day: date | None) -> int:
    """The boundary at which the forecast's weeks begin. Those of a weekly series are its own."""
    if day is None:
        return counts_until(series).end
    limit = boundary_after(series, day)
    return limit - (limit - counts_until(series, limit).end) % period_days(series)


def predict(series: Series, used: DailyCounts, origin: int, settings: Settings) -> tuple[Floats, bool]:
    """The quantiles of each week after `origin`, and whether a season was used."""
    days = used.by_week()[-season.HISTORY_WEEKS :] / used.unit
    levels = weekly_levels(days)
    _check_enough(series, used, levels, origin)
    leads = (origin - used.end) / 7 + np.arange(1.0, settings.weeks + 1)
    quantiles, is_seasonal = weekly_quantiles(levels, days.sum(axis=1), leads)
    quantiles *= used.unit
    if settings.population is not None:
        quantiles = within_population(quantiles, _spared(used, settings.population))
    return np.round(quantiles) if used.is_whole else quantiles, is_seasonal


def _check_enough(series: Series, used: DailyCounts, levels: Floats, origin: int) -> None:
    known = np.flatnonzero(~np.isnan(levels))
    lacks_only_positive_weeks = len(known) < LEAST_WEEKS <= np.count_nonzero(used.totals() < 0) + len(known)
    if lacks_only_positive_weeks or _is_often_negative(series, used):
        raise InputError(
            msg("This series falls too often to be a running total. Change its kind, or choose another column.")
            if series.kind is Kind.CUMULATIVE
            else msg("Too many values are negative, which new cases cannot be. Correct them, or choose another column.")
        )
    if len(known) < LEAST_WEEKS:
        raise InputError(
            msg(
                "A forecast needs at least {least} whole weeks of daily or weekly counts (usable here: {count}). "
                "Add data, forecast from a later date, or drop fewer of the last values.",
                least=LEAST_WEEKS,
                count=len(known),
            )
        )
    if not (used.daily > 0).any():
        raise InputError(
            msg("The series has no cases up to that date. Choose other rows, another column or a later date.")
        )
    last = used.end - 7 * (len(levels) - 1 - int(known[-1]))
    if origin - last > LONGEST_GAP:
        raise InputError(
            msg(
                "The last usable week ends on {last}, more than {most} days before the forecast would begin. "
                "Forecast from that date, or add newer data.",
                last=time_before(series, last),
                most=LONGEST_GAP,
            )
        )


def _is_often_negative(series: Series, used: DailyCounts) -> bool:
    recent = used.daily[-_RECENT_DAYS:]
    losses, gains = -recent[recent < 0], recent[recent > 0]
    are_many = len(losses) > max(3 * period_days(series), _MOST_NEGATIVE_SHARE * (len(losses) + len(gains)))
    return are_many and bool(losses.sum() > _MOST_NEGATIVE_SHARE * gains.sum())


def _spared(used: DailyCounts, population: float) -> float:
    cases = max(0.0, float(np.nansum(used.daily[-_IMMUNE_DAYS:])))
    if cases >= population:
        raise InputError(
            msg(
                "The last year's cases ({cases}) are as many as the population, or more. "
                "Correct the population, or leave it out.",
                cases=round(cases),
            )
        )
    return population - cases
