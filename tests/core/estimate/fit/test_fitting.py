from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq, minimize_scalar

from core import Change, ComputationError, InputError, Scenario, load_model, simulate
from core.data.series import Kind
from core.estimate.fit.cautions import doubt_on_r0
from core.estimate.fit.draws import draw_values
from core.estimate.fit.fitting import fit_model
from core.estimate.fit.population import with_population
from core.estimate.fit.problem import Free, Loss
from core.estimate.fit.result import ranked
from core.estimate.fit.space import Runner
from core.progress import Cancelled
from tests.core.estimate.fit import problems
from tests.core.estimate.fit.problems import counted, new_cases, problem_of, school_problem, series_of
from tests.core.models import scenario_of

SIR = replace(Scenario.of(load_model("sir")), days=70)
GUESS = SIR.with_values({"beta": 1.5, "gamma": 0.2})


def warned(fit, words):
    return any(words in str(warning) for warning in fit.warnings)


@pytest.fixture
def few_starts(monkeypatch):
    problems.use_few_starts(monkeypatch)


@pytest.fixture(scope="module")
def school():
    return fit_model(school_problem())


@pytest.mark.parametrize("state", problems.STATES)
def test_a_state_reaches_its_best_sum_of_squares(shared, state):
    first, last, population, best, r0 = problems.STATES[state]
    fit = fit_model(problems.state_problem(shared, state, first, last, population))
    assert fit.sse == pytest.approx(best, rel=1e-5)
    assert fit.r0.value == pytest.approx(r0, abs=1e-4)
    assert sum(fit.scenario.initial.values()) == pytest.approx(population)
    assert warned(fit, "β and γ are not separately identifiable")
    assert warned(fit, "too narrow")


@pytest.mark.parametrize("model_id", ["sir", "sir_delays"])  # the benchmark fit_speed has the third
def test_two_series_are_fitted_better_than_by_hand(shared, model_id):
    problem = problems.who_problem(shared, model_id)
    fit = fit_model(problem)
    assert fit.sse < problems.published_sse(problem)
    if model_id == "sir":
        assert fit.values == pytest.approx([0.24237, 0.06065], abs=1e-5)
        assert [curve.rmse / 200_000 for curve in fit.curves] == pytest.approx([0.0235, 0.0174], abs=5e-5)
    assert warned(fit, "do not have their usual meaning")


@pytest.mark.usefixtures("few_starts")
def test_the_digits_of_a_fit_do_not_hang_on_the_solvers_error(shared, monkeypatch):
    """The optimum is that of Gauss–Newton on SciPy's DOP853 at 1e-13. Large residuals make it hard to place."""
    exact, random = Runner.expected, np.random.default_rng(1)

    def noisy(runner, values):
        found = exact(runner, values)
        return None if found is None else found * (1 + 1e-9 * random.standard_normal(len(found)))

    monkeypatch.setattr(Runner, "expected", noisy)
    fit = fit_model(replace(problems.who_problem(shared, "sir"), seed=2))
    assert fit.values == pytest.approx([0.24237417, 0.06065027], abs=1e-6)


def test_the_boarding_school(school):
    assert school.values == pytest.approx([1.6692, 0.44345], rel=5e-5)
    assert school.r0.value == pytest.approx(school.values[0] / school.values[1])
    residuals = simulate(school.scenario).compartments["I"][1:] - school.curves[0].values
    assert school.mse == pytest.approx(np.mean(residuals**2))
    assert school.aic == pytest.approx(2 * 3 - 2 * stats.norm.logpdf(residuals, scale=school.rmse).sum())
    assert school.warnings == ()


@pytest.mark.usefixtures("few_starts")
def test_the_curve_is_shown_improving_and_the_work_can_be_cancelled():
    sketches, steps = [], []
    fit = fit_model(school_problem(), steps.append, sketches.append)
    errors = [((sketch.expected[0] - fit.curves[0].values) ** 2).sum() for sketch in sketches]
    assert len(errors) > 3
    assert errors == sorted(errors, reverse=True)
    assert steps == sorted(steps)

    def cancel(_):
        raise Cancelled

    with pytest.raises(Cancelled):
        fit_model(school_problem(), cancel)


@pytest.mark.usefixtures("few_starts")
def test_a_profile_interval_ends_where_the_likelihood_has_fallen_by_the_critical_value():
    counts = counted(new_cases(SIR), np.random.default_rng(1))
    fit = fit_model(problem_of(GUESS, {"infections": series_of(counts)}, ["beta", "gamma"], Loss.POISSON, profile=True))

    def fall(r0):
        def misfit(gamma):
            return -stats.poisson.logpmf(counts, new_cases(SIR.with_values({"beta": r0 * gamma, "gamma": gamma}))).sum()

        return 2 * (minimize_scalar(misfit, bounds=(0.15, 0.25)).fun + fit.log_likelihood) - stats.chi2.ppf(0.95, 1)

    ends = [brentq(fall, fit.r0.value, far, xtol=1e-4) for far in (2.3, 2.7)]
    assert [fit.r0.low, fit.r0.high] == pytest.approx(ends, abs=0.02 * (ends[1] - ends[0]))


@pytest.mark.parametrize("kind", [Kind.INCIDENCE, Kind.CUMULATIVE])
@pytest.mark.usefixtures("few_starts")
def test_weekly_values_are_compared_with_the_weeks_flow(kind):
    weekly = 0.25 * new_cases(SIR, 7)
    series = series_of(weekly if kind is Kind.INCIDENCE else 500 + weekly.cumsum(), kind, 7)
    fit = fit_model(problem_of(GUESS, {"infections": series}, ["beta", "reporting"]))
    assert fit.values == pytest.approx([0.5, 0.25], rel=1e-5)
    assert fit.loss is Loss.SQUARES  # they are not whole numbers


@pytest.mark.usefixtures("few_starts")
def test_a_step_in_beta_is_recovered_from_overdispersed_counts():
    truth = replace(SIR, changes=(Change("beta", 20.0, 0.15),))
    counts = counted(new_cases(truth), np.random.default_rng(2), 15)
    fit = fit_model(problem_of(GUESS, {"infections": series_of(counts)}, ["beta", Free("beta", 20.0)]))
    assert fit.loss is Loss.NEGBIN
    for estimate, value in zip((*fit.estimates, *fit.reproduction), (0.5, 0.15, 2.5, 0.75), strict=True):
        assert estimate.low < value < estimate.high < 1.25 * estimate.low
    assert fit.scenario.changes == (Change("beta", 20.0, fit.values[1]),)
    size = fit.uncertainty.criterion.sizes[0]
    chances = stats.nbinom.logpmf(counts, size, size / (size + fit.curves[0].expected))
    assert fit.log_likelihood == pytest.approx(chances.sum())
    assert fit.warnings == ()


def test_a_users_model_with_a_delay():
    flows = [("S", "I", "b * S * I(t - lag) / N"), ("I", "R", "0.2 * I")]
    truth = scenario_of({"S": 9990, "I": 10, "R": 0}, flows, {"b": 0.9, "lag": 3}, days=30)
    series = series_of(simulate(truth).compartments["I"], Kind.PREVALENCE)
    fit = fit_model(problem_of(truth.with_values({"b": 0.2, "lag": 9}), {"I": series}, ["b", "lag"]))
    assert fit.values == pytest.approx([0.9, 3], rel=1e-4)
    assert fit.r0 is None


@pytest.mark.usefixtures("few_starts")
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_product_of_two_parameters_is_not_identifiable_but_r0_is(seed):
    """Wherever on the level ridge the search ends, which rounding decides."""
    counts = counted(new_cases(SIR), np.random.default_rng(3))
    scenario = replace(Scenario.of(load_model("sir_npi")), initial=SIR.initial).with_values({"gamma": 0.2})
    fit = fit_model(problem_of(scenario, {"infections": series_of(counts)}, ["beta", "u"], seed=seed))
    assert warned(fit, "not separately identifiable")
    assert fit.estimates[1].high - fit.estimates[1].low > 0.9
    assert fit.estimates[0].high > 5  # β = 5 with u = 0.9 gives the same curve
    assert 2.45 < fit.r0.low < fit.r0.high < 2.55


def test_an_interval_spans_a_rival_optimum():
    counts = counted(new_cases(SIR, 7), np.random.default_rng(6), 20)
    fit = fit_model(problem_of(GUESS, {"infections": series_of(counts, step=7)}, ["beta", "gamma", "I"]))
    assert warned(fit, "Quite different values")
    assert fit.values[1] < 0.07 < 0.2 < fit.estimates[1].high
    gammas = draw_values(fit, np.random.default_rng(1).random((20, 3)))[:, 1]
    assert gammas.min() < 0.07 < 0.15 < gammas.max()


@pytest.mark.usefixtures("few_starts")
def test_an_illness_of_hours_is_not_passed_off_as_a_finding():
    series = series_of(counted(0.01 * new_cases(SIR, 7), np.random.default_rng(1)), step=7)
    fit = fit_model(problem_of(GUESS, {"infections": series}, ["beta", Free("gamma", high=5), "I"], Loss.POISSON))
    assert warned(fit, "estimate the reporting fraction")
    assert not warned(fit, "R₀ is much better")


@pytest.mark.usefixtures("few_starts")
def test_an_r0_that_rests_on_every_case_being_reported_says_so():
    slow = replace(SIR.with_values({"beta": 0.1, "gamma": 0.06}), days=420)
    series = series_of(counted(0.15 * new_cases(slow, 7), np.random.default_rng(1)), step=7)
    fit = fit_model(problem_of(GUESS, {"infections": series}, ["beta", "gamma", "I"]))
    assert 1 < fit.r0.value < 1.1
    assert warned(fit, "R₀ is barely above 1")


@pytest.mark.usefixtures("few_starts")
def test_a_value_on_its_bound_is_told():
    fit = fit_model(replace(school_problem(), free=(Free("beta", high=1.5), Free("gamma"))))
    assert fit.estimates[0].value == fit.estimates[0].high == 1.5
    assert warned(fit, "β sits on its bound, 1.5")


@pytest.mark.usefixtures("few_starts")
def test_poisson_intervals_widen_for_overdispersed_counts_and_aic_prefers_the_negative_binomial(school):
    series = series_of(counted(new_cases(SIR), np.random.default_rng(4), 5))
    poisson, negbin, squares = (
        fit_model(problem_of(GUESS, {"infections": series}, ["beta"], loss))
        for loss in (Loss.POISSON, Loss.NEGBIN, Loss.SQUARES)
    )
    assert warned(poisson, "scatter more than Poisson")
    assert poisson.estimates[0].low < 0.5 < poisson.estimates[0].high
    ranking = ranked([school, squares, poisson, negbin], poisson)
    assert ranking == [(negbin, 0), (poisson, poisson.aic - negbin.aic), (squares, None)]


def test_a_decline_fitted_to_a_wave_gives_no_r0():
    wave = series_of([30, 50, 80, 90, 80, 50, 20, *[7] * 18], step=7)
    fit = fit_model(problem_of(with_population(SIR, 1e7), {"infections": wave}, ["beta", "I"]))
    assert (fit.r0.value < 1, warned(fit, "the curve only falls")) == (True, True)
    assert str(doubt_on_r0(fit)) == "the curve misses the data"


@pytest.mark.usefixtures("few_starts")
def test_a_short_series_gets_the_wider_of_both_intervals():
    counts = series_of(counted(new_cases(SIR, 7), np.random.default_rng(3), 20), step=7)
    problem = problem_of(SIR, {"infections": counts}, ["beta", "gamma"])
    pairs = zip(fit_model(problem).estimates, fit_model(replace(problem, profile=True)).estimates, strict=True)
    assert all(usual.low <= profiled.low and usual.high >= profiled.high for usual, profiled in pairs)


@pytest.mark.usefixtures("few_starts")
def test_too_small_a_population_is_refused():
    problem = school_problem()
    with pytest.raises(InputError, match="298 people, but the model has only 100"):
        fit_model(replace(problem, scenario=with_population(problem.scenario, 100)))
    reinfected = problem_of(Scenario.of(load_model("seirs")), {"infections": series_of([9e5, 1e6, 8e5] * 3)}, ["beta"])
    with pytest.raises(InputError, match="real population"):
        fit_model(reinfected)


def test_a_population_sets_n_where_it_is_a_parameter():
    scenario = with_population(Scenario.of(load_model("sir_vital")), 5e6)
    assert scenario.parameters["N"] == sum(scenario.initial.values()) == 5e6


@pytest.mark.parametrize(
    ("values", "kind", "free", "words"),
    [
        ([1, 2, 3, 4], Kind.INCIDENCE, ["beta", "gamma"], "Too few points"),
        ([0] * 20, Kind.INCIDENCE, ["beta"], "no outbreak to fit"),
        ([5] * 20, Kind.CUMULATIVE, ["beta"], "no outbreak to fit"),
        ([0] * 19 + [1], Kind.INCIDENCE, ["beta", "gamma"], "above zero"),
        ([1, 2, -3, 4, 5, 6], Kind.INCIDENCE, ["beta"], "negative on day 2.*least squares"),
        (range(20), Kind.PREVALENCE, ["beta"], "Compare it with a compartment"),
        (range(20, 0, -1), Kind.CUMULATIVE, ["beta"], "falls too often"),
        (range(20), Kind.INCIDENCE, [], "Nothing is free"),
        (range(20), Kind.INCIDENCE, ["betta"], "Did you mean “beta”"),
        (range(20), Kind.INCIDENCE, ["beta", "beta"], "twice"),
        (range(20), Kind.INCIDENCE, [Free("beta", 30.0)], "earlier day"),
        (range(20), Kind.INCIDENCE, [Free("beta", low=2, high=1)], "lower one"),
        (range(20), Kind.INCIDENCE, [Free("reporting", high=2)], "up to 1"),
    ],
)
def test_what_cannot_be_fitted_gets_a_remedy(values, kind, free, words):
    with pytest.raises(InputError, match=words):
        fit_model(problem_of(SIR, {"infections": series_of(values, kind)}, free))


def test_a_model_that_always_stops_says_why():
    scenario = scenario_of({"A": 10, "B": 0}, [("A", "B", "5 + k")], {"k": 1})
    with pytest.raises(ComputationError, match="below zero"):
        fit_model(problem_of(scenario, {"B": series_of(range(10), Kind.PREVALENCE)}, ["k"]))


def test_an_initial_value_with_nobody_to_draw_on_is_refused():
    scenario = Scenario.of(load_model("sir")).with_values({"S": 0, "I": 100})
    series = series_of(100 * np.exp(-0.2 * np.arange(20)), Kind.PREVALENCE, 1)
    with pytest.raises(InputError, match=r"R\(0\) cannot be estimated.*from S"):
        fit_model(problem_of(scenario, {"I": series}, ["gamma", "R"], Loss.SQUARES))
