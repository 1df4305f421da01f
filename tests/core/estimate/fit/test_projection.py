from dataclasses import replace

import numpy as np
import pytest

from core import Change, InputError, Scenario, load_model
from core.estimate.fit.draws import draw_values
from core.estimate.fit.fitting import fit_model
from core.estimate.fit.problem import Free, holding_out
from core.estimate.fit.projection import project
from core.estimate.fit.starts import latin_hypercube
from tests.core.estimate.fit.problems import (
    counted,
    new_cases,
    problem_of,
    school_problem,
    series_of,
    use_few_draws,
    use_few_starts,
)

SIR = replace(Scenario.of(load_model("sir")), days=70)


@pytest.fixture(autouse=True)
def few_starts(monkeypatch):
    use_few_starts(monkeypatch)


def fit_of(truth, days, step=1, free=("beta", "I")):
    series = series_of(counted(new_cases(truth, step), np.random.default_rng(5), 30), step=step)
    return fit_model(holding_out(problem_of(SIR, {"infections": series}, free), days))


def test_draws_spread_as_the_intervals_do():
    fit = fit_model(school_problem())
    draws = draw_values(fit, latin_hypercube(200, 2, np.random.default_rng(1)))
    for column, estimate in zip(draws.T, fit.estimates, strict=True):
        width = estimate.high - estimate.low
        assert np.quantile(column, [0.025, 0.975]) == pytest.approx([estimate.low, estimate.high], abs=0.1 * width)
    assert draw_values(fit, [[0.5, 0.5]])[0] == pytest.approx(fit.values)
    longer = fit.scenario_with(draws[0], replace(fit.scenario, days=99))
    assert (longer.days, list(longer.parameters.values())) == (99, draws[0].tolist())


def test_draws_follow_a_curved_valley():
    """Early growth fixes β − γ alone, which is no straight line in logarithms."""
    fit = fit_of(SIR, 54, free=("beta", "gamma", "I"))
    beta, gamma, _ = draw_values(fit, latin_hypercube(12, 3, np.random.default_rng(1))).T
    assert gamma.max() > 5 * gamma.min()
    assert ((beta - gamma > 0.15) & (beta - gamma < 0.4)).all()


def test_draws_from_an_estimate_of_zero_reach_the_end_of_its_profile_interval():
    series = series_of(counted(new_cases(SIR)[:27], np.random.default_rng(0), 10))
    fit = fit_model(problem_of(SIR, {"infections": series}, ["gamma", "beta", "I"], profile=True))
    assert fit.values[0] == 0
    assert 1 < draw_values(fit, [[0.975, 0.5, 0.5]])[0, 0] / fit.estimates[0].high < 2


def test_held_out_values_cannot_change_a_projection_but_do_judge_it(monkeypatch):
    use_few_draws(monkeypatch)
    steady, locked = (
        project(fit_of(truth, 45), 45) for truth in (SIR, replace(SIR, changes=(Change("beta", 26, 0.1),)))
    )
    assert steady.curves[0].expected == pytest.approx(locked.curves[0].expected, rel=1e-5)
    assert steady.curves[0].report_band == pytest.approx(locked.curves[0].report_band, abs=1)
    assert steady.checks[0].is_covered
    assert ["before the wave has clearly fallen" in str(warning) for warning in steady.warnings] == [True]
    assert locked.checks[0].inside < 10
    assert "do not rely" in str(locked.warnings[0])
    _, low, high = steady.sums[0]
    assert low < np.sum(steady.curves[0].values) < high


def test_a_change_fitted_on_held_out_dates_does_not_leak_into_the_check():
    scenario = replace(SIR, changes=(Change("beta", 10, 0.4), Change("beta", 60, 0.1)))
    problem = problem_of(scenario, {"infections": series_of(range(70))}, [Free("beta", 10), Free("beta", 60)])
    shorter = holding_out(problem, 20)
    assert (shorter.free, shorter.scenario.changes) == (problem.free[:1], scenario.changes[:1])


def test_a_weekly_series_is_projected_by_weeks(monkeypatch):
    use_few_draws(monkeypatch)
    fit = fit_of(SIR, 0, step=7)
    projection = project(fit, 21)
    (curve,) = projection.curves
    assert projection.warnings == ()
    assert curve.days.tolist() == [70, 77, 84]
    assert curve.expected == pytest.approx(new_cases(replace(fit.scenario, days=91), 7)[-3:], rel=1e-5)
    with pytest.raises(InputError, match="Give more days"):
        project(fit, 3)
