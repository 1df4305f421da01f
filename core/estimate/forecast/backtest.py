"""The forecast repeated from past weeks, each time blind to what followed, and scored against the flat baseline."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from core.data.daily import DailyCounts, boundary_after, counts_until
from core.data.series import Period, Series
from core.errors import InputError
from core.estimate.forecast.forecasting import check_input, origin_of, predict
from core.estimate.forecast.mending import without_incomplete_end
from core.estimate.forecast.result import Backtest, ForecastWeek, Settings, Skill, Trial
from core.estimate.forecast.scoring import flat_baseline, interval_score, skill_of
from core.estimate.forecast.weeks import is_saturday, time_before
from core.i18n import Message, msg
from core.progress import Progress, ignore_progress

_FEW_ORIGINS = 10
_LEAST_COVERAGE = 0.88
_TELLING_GAIN = 0.95
"""A relative score between this and 1 is as good as a tie."""


def backtest(
    series: Series,
    settings: Settings,
    first_origin: date | None = None,
    last_origin: date | None = None,
    progress: Progress = ignore_progress,
) -> Backtest:
    """Nothing after `settings.origin` is used, not even to score."""
    check_input(series, settings)
    end = origin_of(series, settings.origin)
    reported = without_incomplete_end(series, counts_until(series, end), settings.drop_last)
    # What is wrong with the whole series is said here; a single origin that cannot be used is only skipped.
    predict(series, reported, reported.end, settings)
    origins = _origins(series, reported, first_origin, last_origin)
    trials: list[Trial] = []
    for done, origin in enumerate(origins):
        progress(done / len(origins))
        trials += _trials_from(origin, series, settings, reported)
    progress(1.0)
    if not trials:
        raise InputError(
            msg(
                "No past forecast can be checked: each needs four weeks of data before it, with cases, "
                "and a whole week after it. Add data, or widen the range of dates."
            )
        )
    leads = sorted({trial.weeks_ahead for trial in trials})
    by_week = {lead: skill_of([trial for trial in trials if trial.weeks_ahead == lead]) for lead in leads}
    overall = skill_of(trials)
    warnings = _warnings(settings, len({trial.origin for trial in trials}), by_week, overall)
    return Backtest(
        settings, tuple(trials), tuple(by_week.items()), overall, _verdict(by_week, overall), tuple(warnings)
    )


def _origins(series: Series, reported: DailyCounts, first: date | None, last: date | None) -> list[int]:
    """Saturdays; or the ends of the series' own weeks, where it is weekly or has no dates."""
    latest = reported.end - 7
    if series.dates is not None and series.period is not Period.WEEK:
        latest -= next(back for back in range(7) if is_saturday(time_before(series, latest - back)))
    origins = range(latest, reported.end - len(reported.daily), -7)[::-1]
    low = boundary_after(series, first) if first else -np.inf
    high = boundary_after(series, last) if last else np.inf
    return [origin for origin in origins if low <= origin <= high]


def _trials_from(origin: int, series: Series, settings: Settings, reported: DailyCounts) -> Iterator[Trial]:
    known = counts_until(series, origin)
    used = without_incomplete_end(series, known, settings.drop_last)
    try:
        quantiles, _ = predict(series, used, origin, settings)
    except InputError:
        return
    # The baseline loses the values that the user drops, but it has no judgement of its own to drop any by.
    seen = known if settings.drop_last is None else used
    for ahead, row in enumerate(quantiles, 1):
        end = origin + 7 * ahead
        if end > reported.end:
            return
        total = float(reported.until(end).totals()[-1])
        baseline = flat_baseline(seen, end - seen.end)
        if baseline is not None and not np.isnan(total):
            week = ForecastWeek(time_before(series, end), tuple(row.tolist()))
            scores = interval_score(row, total), interval_score(baseline, total)
            yield Trial(time_before(series, origin), ahead, week, total, *scores)


def _listed(weeks: list[int]) -> str:
    return ", ".join(map(str, weeks))


def _verdict(by_week: dict[int, Skill], overall: Skill) -> Message:
    relative = overall.relative_score
    if overall.is_worse and (better := [week for week, skill in by_week.items() if not skill.is_worse]):
        return msg(
            "On this series the forecast did worse than assuming that cases stay as in the last week, "
            "except at these weeks ahead: {weeks}. Do not rely on the others.",
            weeks=_listed(better),
        )
    if overall.is_worse:
        return msg(
            "On this series the forecast did worse than assuming that cases stay as in the last week. "
            "Do not rely on it."
        )
    if relative is None or relative > _TELLING_GAIN:
        return msg("On this series the forecast did about as well as assuming that cases stay as in the last week.")
    return msg(
        "On this series the forecast's error was {percent}% smaller than that of assuming that cases stay "
        "as in the last week.",
        percent=round(100 * (1 - relative)),
    )


def _warnings(settings: Settings, origins: int, by_week: dict[int, Skill], overall: Skill) -> Iterator[Message]:
    if not overall.is_worse and (worse := [week for week, skill in by_week.items() if skill.is_worse]):
        yield msg("It did worse than repeating the last week at these weeks ahead: {weeks}.", weeks=_listed(worse))
    if overall.coverage(95) < _LEAST_COVERAGE:
        yield msg(
            "The 95% intervals held only {percent}% of the totals. Expect more surprises than they show.",
            percent=int(100 * overall.coverage(95)),
        )
    if origins < _FEW_ORIGINS:
        yield msg("Few past forecasts could be checked ({count}), so these scores may be luck.", count=origins)
    if untested := [week for week in range(1, settings.weeks + 1) if week not in by_week]:
        yield msg("The series is too short to check these weeks ahead: {weeks}.", weeks=_listed(untested))
