from datetime import date

import numpy as np
import pytest

from core.data.choices import Choices
from core.data.series import Kind, Period
from core.errors import InputError
from core.estimate.forecast.backtest import backtest
from core.estimate.forecast.forecasting import forecast
from core.estimate.forecast.result import QUANTILES, Settings
from core.estimate.forecast.scoring import interval_score, skill_of
from tests.core.data.files import read_series
from tests.core.estimate.forecast.cases import saturday, series_of, wave


def test_the_score_is_the_mean_pinball_loss():
    # Under 35: 0.025·25 + 0.1·15 + 0.25·5. Over it: 0.5·5 + 0.25·15 + 0.1·25 + 0.025·35.
    assert interval_score(np.arange(10.0, 71, 10), 35) == pytest.approx(13 / 7)


def test_each_trial_is_the_forecast_of_its_day_scored_against_the_flat_baseline():
    daily = wave(12)
    series, totals = series_of([*daily, 200, 210]), daily.reshape(-1, 7).sum(axis=1)
    result = backtest(series, Settings(weeks=2))
    pairs = [(week, ahead) for week in range(4, 12) for ahead in (1, 2) if ahead + 3 <= week <= 12 - ahead]
    assert [(trial.origin, trial.weeks_ahead) for trial in result.trials] == [(saturday(w), a) for w, a in pairs]
    for trial, (week, ahead) in zip(result.trials, pairs, strict=True):
        changes = totals[ahead:week] - totals[: week - ahead]
        flat = np.maximum(totals[week - 1] + np.quantile([*changes, *-changes], QUANTILES), 0)
        assert trial.forecast == forecast(series, Settings(origin=trial.origin)).weeks[ahead - 1]
        assert trial.reported == totals[week + ahead - 1]
        assert trial.score == interval_score(np.array(trial.forecast.quantiles), trial.reported)
        assert trial.baseline_score == pytest.approx(interval_score(flat, trial.reported))
    inside = [trial.forecast.quantiles[2] <= trial.reported <= trial.forecast.quantiles[4] for trial in result.trials]
    assert result.overall.coverage(50) == pytest.approx(np.mean(inside))


@pytest.mark.parametrize("period", [Period.DAY, Period.WEEK])
@pytest.mark.parametrize("kind", [Kind.INCIDENCE, Kind.CUMULATIVE])
def test_values_after_an_origin_change_no_forecast_from_it(period, kind):
    values = wave(16) if period is Period.DAY else wave(16).reshape(-1, 7).sum(axis=1)
    cut = len(values) * 10 // 16
    other = np.concatenate([values[:cut], 40.5 * values[cut:][::-1]])
    first, second = (series_of(np.cumsum(v) if kind is Kind.CUMULATIVE else v, period, kind) for v in (values, other))
    settings = Settings(origin=saturday(10), population=1e8)
    assert forecast(first, settings) == forecast(second, settings)
    assert backtest(first, settings) == backtest(second, settings)
    trials = (backtest(series, Settings(), last_origin=saturday(10)).trials for series in (first, second))
    one, another = ([trial.forecast for trial in found] for found in trials)
    assert one == another


def test_the_verdict_says_when_the_baseline_is_better():
    good = backtest(series_of(wave()), Settings())
    assert f"{round(100 * (1 - good.overall.relative_score))}% smaller" in str(good.verdict)
    # The baseline is exact on a constant series, so there is no ratio to give.
    bad = backtest(series_of([500] * 20, Period.WEEK), Settings())
    assert bad.overall.relative_score is None
    assert "did worse" in str(bad.verdict)
    assert "Do not rely on it" in str(bad.verdict)


def test_weak_evidence_and_narrow_intervals_are_said():
    short = " ".join(map(str, backtest(series_of(wave(7)), Settings()).warnings))
    assert "may be luck" in short
    assert "too short to check these weeks ahead: 3, 4" in short
    jumps = backtest(series_of(np.repeat([100, 10_000, 100, 10_000], 8), Period.WEEK), Settings(drop_last=0))
    assert f"held only {int(100 * jumps.overall.coverage(95))}%" in " ".join(map(str, jumps.warnings))
    with pytest.raises(InputError, match="No past forecast can be checked"):
        backtest(series_of(wave(4)), Settings())


def test_progress_rises_to_one():
    seen = []
    backtest(series_of(wave(8)), Settings(), progress=seen.append)
    assert seen == sorted(set(seen))
    assert (seen[0], seen[-1]) == (0, 1)


def test_states_that_chose_no_setting_meet_the_target(shared):
    """The second, tenth, eighteenth and twenty-sixth states. The benchmark has them all."""
    path = shared / "data" / "Casos_Diarios_Estado_Nacional_Confirmados_20220606.csv"
    trials = []
    for state in ("BAJA CALIFORNIA", "DURANGO", "NAYARIT", "SONORA"):
        series = read_series(path, Choices(where=(("nombre", state),)))
        trials += backtest(series, Settings(), date(2020, 6, 6), date(2021, 9, 18)).trials
    for ahead, most in ((2, 0.75), (4, 0.90)):
        skill = skill_of([trial for trial in trials if trial.weeks_ahead == ahead])
        assert skill.forecasts == 4 * 68
        assert skill.relative_score <= most
        assert 0.88 <= skill.coverage(95) <= 0.98
