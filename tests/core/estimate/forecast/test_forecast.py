from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from scipy.special import stdtrit

from core.data.series import Kind, Period
from core.errors import InputError
from core.estimate.forecast.forecasting import forecast, reported_since
from core.estimate.forecast.quantiles import _STUDENT_QUANTILES
from core.estimate.forecast.result import MEDIAN, QUANTILES, Settings
from tests.core.estimate.forecast.cases import quantiles, saturday, series_of, wave

DAYS = np.arange(140)


def run(values, period=Period.DAY, kind=Kind.INCIDENCE, **settings):
    return forecast(series_of(values, period, kind), Settings(**settings))


def medians(values, period=Period.DAY, **settings):
    return quantiles(run(values, period, **settings))[:, MEDIAN]


def said(result):
    return " ".join(map(str, (*result.notes, *result.warnings)))


def test_the_quantiles_are_students():
    assert pytest.approx(stdtrit(4, QUANTILES), abs=1e-6) == _STUDENT_QUANTILES


def test_steady_cases_stay_steady_in_a_widening_fan():
    result = run(np.full(84, 100), weeks=8)
    assert [week.end for week in result.weeks] == [saturday(week) for week in range(13, 21)]
    assert (quantiles(result)[:, MEDIAN] == 700).all()
    assert (np.diff(quantiles(result)[:, -1] - quantiles(result)[:, 0]) > 0).all()
    assert said(result) == ""


@pytest.mark.parametrize(("first", "rate"), [(20, 0.02), (20, 0.03), (5000, -0.03), (50_000, -0.07)])
def test_a_trend_goes_on_and_lies_within_the_intervals(first, rate):
    daily = np.round(first * np.exp(rate * DAYS[:84]))
    totals, found = daily.reshape(-1, 7).sum(axis=1), quantiles(run(daily[:56]))
    assert (np.sign(np.diff([totals[7], *found[:, MEDIAN]])) == np.sign(rate)).all()
    assert ((found[:, 0] < totals[8:]) & (totals[8:] < found[:, -1])).all()


def test_fast_growth_is_damped_and_the_user_is_told_what_it_would_bring():
    result = run(100 * 2.0 ** np.arange(8), Period.WEEK)
    assert 12_800 < result.weeks[0].median < 25_600
    assert "rising by about 100% a week" in said(result)
    assert f"{saturday(9)} would bring about 26\u202f000" in said(result)


def test_daily_weekly_and_cumulative_forms_of_one_series_agree():
    daily = np.round(100 + 60 * np.sin(DAYS / 25))
    weekly = daily.reshape(-1, 7).sum(axis=1)
    assert quantiles(run(weekly, Period.WEEK)) == pytest.approx(quantiles(run(daily)), rel=0.01)
    for values, period in ((daily, Period.DAY), (weekly, Period.WEEK)):
        result = run(np.cumsum(values), period, Kind.CUMULATIVE)
        assert (quantiles(result) == quantiles(run(values[1:], period))).all()
        assert result.weeks[0].end == saturday(21)
        assert "running total" in said(result)


def test_fewer_weeks_are_the_first_of_more():
    assert run(wave(), weeks=2).weeks == run(wave(), weeks=8).weeks[:2]


def test_a_yearly_season_is_used_only_where_years_agree():
    weeks, rng = np.arange(52 * 5), np.random.default_rng(2)
    mean = 300 * np.exp(1.5 * np.cos(2 * np.pi * weeks / 52.18))
    result = run(rng.poisson(mean[:-26]), Period.WEEK, weeks=8)
    assert "yearly season" in str(result.method)
    assert quantiles(result)[:, MEDIAN] == pytest.approx(mean[-26:-18], rel=0.2)
    assert "season" not in str(run(rng.poisson(300, len(weeks)), Period.WEEK).method)


def test_an_incomplete_end_is_dropped_but_the_weeks_still_follow_the_origin():
    daily = np.concatenate([np.full(81, 100), [40, 15, 2]])
    automatic, chosen, kept = run(daily), run(daily, drop_last=3), run(daily, drop_last=0)
    assert (automatic.dropped, kept.dropped) == (3, 0)
    assert automatic.weeks == chosen.weeks
    assert (chosen.weeks[0].end, chosen.weeks[0].median) == (saturday(13), 700)
    assert "dropped as incomplete" in said(automatic)
    assert "look incomplete" in said(kept)


def test_weekly_data_drops_whole_weeks_and_quiet_weekends_are_not_dropped():
    assert run([700] * 11 + [90], Period.WEEK).dropped == 1
    assert run([700] * 12, Period.WEEK, drop_last=2).history[-1].end == saturday(10)
    assert run([5, 100, 100, 100, 100, 100, 5] * 12).dropped == 0


@pytest.mark.parametrize("accident", [3000, -400, np.nan], ids=["backlog", "correction", "absent"])
def test_one_odd_day_does_not_become_a_trend(accident):
    daily = np.full(84, 100.0)
    daily[-4] = accident
    assert medians(daily) == pytest.approx([700] * 4, rel=0.08)


def test_absent_days_are_zero_only_where_the_file_shows_that_they_are():
    assert medians([100, 100, 100, 100, 100, np.nan, np.nan] * 12 + [100]) == pytest.approx([500] * 4, rel=0.01)
    sparse = np.random.default_rng(3).poisson(0.8, 84).astype(float)
    sparse[[0, -1]] = 1
    assert run(np.where(sparse > 0, sparse, np.nan)).weeks == run(sparse).weeks


def test_a_population_bounds_the_cases():
    daily = np.round(5 * np.exp(0.06 * DAYS[:56]))
    left = 1500
    limited = quantiles(run(daily, weeks=8, population=daily.sum() + left))
    assert limited.max() <= left
    assert limited[:, MEDIAN].sum() <= left < medians(daily, weeks=8).sum()
    assert medians(daily, population=1e9) == pytest.approx(medians(daily), abs=1)


def test_the_week_that_holds_the_origin_is_forecast_and_not_used():
    series = series_of(wave().reshape(-1, 7).sum(axis=1), Period.WEEK)
    result = forecast(series, Settings(origin=saturday(10) + timedelta(3)))
    assert result.weeks == forecast(series, Settings(origin=saturday(10))).weeks
    assert [week.total for week in reported_since(series, result)] == series.values[10:14].tolist()


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        (wave(4), "only a rough guide"),
        ([0, 0, 1] * 28, "so few cases"),
        ([2] * 70 + [0] * 7, "last week has no cases"),
        (np.cumsum(wave()), "never fall"),
        ([60, 50, -1] * 28, "negative corrections"),
        (wave() / 1000, "not whole numbers"),
        ([*wave(), -5, *wave(1)], "negative corrections"),
    ],
)
def test_doubts_are_said(values, warning):
    assert warning in said(run(values))


@pytest.mark.parametrize(
    ("series", "settings", "message"),
    [
        (series_of(wave()[:20]), {}, "at least 3 whole weeks"),
        (series_of([4], kind=Kind.CUMULATIVE), {}, "at least 3 whole weeks"),
        (series_of(np.zeros(70)), {}, "no cases"),
        (series_of(np.full(70, 9), kind=Kind.CUMULATIVE), {}, "no cases"),
        (series_of(-wave()), {}, "negative"),
        (series_of(np.diff(wave())), {}, "negative"),
        (series_of(wave(), kind=Kind.CUMULATIVE), {}, "falls too often"),
        (series_of(wave(), kind=Kind.PREVALENCE), {}, "needs new cases"),
        (series_of(wave(), Period.MONTH), {}, "Monthly"),
        (replace(series_of(wave()), mean_of=7), {}, "as they were reported"),
        (series_of(wave()), {"weeks": 9}, "1 to 8"),
        (series_of(wave()), {"weeks": 0}, "1 to 8"),
        (series_of(wave()), {"drop_last": -1}, "From 0 to 28"),
        (series_of(wave()), {"population": float("nan")}, "number of people"),
        (series_of(wave()), {"population": 500}, "as many as the population"),
        (series_of(wave()), {"origin": saturday(25)}, "more than 28 days"),
        (series_of(wave()), {"origin": saturday(-3)}, "at least 3 whole weeks"),
    ],
)
def test_what_cannot_be_forecast_is_refused(series, settings, message):
    with pytest.raises(InputError, match=message):
        forecast(series, Settings(**settings))


def test_any_series_gives_ordered_finite_quantiles_or_a_message():
    rng, answered = np.random.default_rng(4), 0
    for _ in range(300):
        size = rng.choice([1, 3, 8, 22, 60, 230])
        values = np.round(10.0 ** rng.uniform(-2, 12) * rng.lognormal(0, rng.uniform(0, 3), size), rng.choice([0, 3]))
        for odd in (0, -1, np.nan):
            values[1:][rng.random(size - 1) < rng.choice([0, 0, 0.05, 0.7])] *= odd
        kind = Kind.CUMULATIVE if rng.random() < 0.4 else Kind.INCIDENCE
        if kind is Kind.CUMULATIVE:
            values = np.nancumsum(values) + 0 * values
        period = [Period.DAY, Period.WEEK, Period.IRREGULAR][rng.integers(3)]
        try:
            found = quantiles(run(values, period, kind, weeks=8, drop_last=[None, 0, 3][rng.integers(3)]))
        except InputError:
            continue
        answered += 1
        assert np.isfinite(found).all()
        assert (np.diff(found, prepend=0) >= 0).all()
    assert answered > 60
