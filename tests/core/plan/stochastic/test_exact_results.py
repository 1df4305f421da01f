"""Sampling error is allowed four standard errors; the seeds are fixed."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core.model.model import Change
from core.plan.interventions.plans import Intervention, Kind, Plan, apply_plan
from core.plan.stochastic.outcomes import fates_of
from core.plan.stochastic.settings import Method, Settings
from core.plan.stochastic.simulation import simulate_chance
from core.solve.curves import Measure, ModelCurve
from tests.core.models import scenario_of
from tests.core.plan.stochastic.known import extinct_by, final_sizes, outbreak, with_threshold_rule

BOTH = pytest.mark.parametrize("method", [Method.EXACT, Method.LEAPS])


def run(scenario, runs, method=Method.AUTO):
    return simulate_chance(scenario, Settings(runs, method=method))


def curve(ensemble, name):
    return ensemble.curves[ModelCurve(Measure.COMPARTMENT, name)]


def assert_moments(values, mean, variance):
    assert values.mean() == pytest.approx(mean, abs=4 * math.sqrt(variance / len(values)))
    assert values.var() == pytest.approx(variance, rel=4 * math.sqrt(2 / len(values)))


def test_final_sizes_of_a_small_sir():
    sizes = run(outbreak("sir", 150, S=40, I=1), 10_000).sizes
    counts = np.bincount(sizes.astype(int) - 1, minlength=41)
    assert stats.chisquare(counts, 10_000 * final_sizes(40, 1, 2.5)).pvalue > 0.001


@pytest.mark.parametrize(("method", "people"), [(Method.EXACT, 100), (Method.LEAPS, 5000)])
def test_pure_death_is_binomial(method, people):
    ensemble, alive = run(scenario_of({"X": people}, [("X", None, "0.1 * X")], days=3), 4000, method), math.exp(-0.3)
    assert_moments(curve(ensemble, "X").last, people * alive, people * alive * (1 - alive))
    known = stats.binom.ppf([0.025, 0.25, 0.5, 0.75, 0.975], people, alive)
    assert curve(ensemble, "X").quantiles[:, -1] == pytest.approx(
        known, abs=1 + 0.15 * math.sqrt(people * alive * (1 - alive))
    )


def test_leaps_keep_the_scatter_of_births_and_deaths():
    scenario = scenario_of({"X": 1000}, [(None, "X", "0.5 * X"), ("X", None, "0.45 * X")], days=2)
    growth = math.exp(0.1)
    last = curve(run(scenario, 50_000, Method.LEAPS), "X").last
    assert_moments(last, 1000 * growth, 1000 * 0.95 / 0.05 * growth * (growth - 1))


@pytest.mark.parametrize(("r0", "first", "days"), [(2.5, 1, 20), (1.0, 35, 50)])
def test_leaps_die_out_as_a_branching_process(r0, first, days):
    ensemble = run(outbreak("sir", days, S=1e9, I=first, beta=0.2 * r0), 3000)
    known = extinct_by(days, 0.2 * r0, 0.2) ** first
    assert ensemble.method is Method.LEAPS
    assert fates_of(ensemble).died_out.value == pytest.approx(known, abs=4 * math.sqrt(known * (1 - known) / 3000))


@pytest.mark.parametrize(("model", "beta", "days"), [("sir", 0.5, 35), ("seir", 1.0, 40), ("sir", 0.22, 60)])
def test_leaps_among_multitudes_follow_the_equations(model, beta, days):
    ensemble = run(outbreak(model, days, S=1e14, I=1e11, beta=beta), 4)
    known = ensemble.deterministic.compartments["I"]
    assert curve(ensemble, "I").mean == pytest.approx(known, rel=0.01)
    assert curve(ensemble, "I").highest == pytest.approx(known.max(), rel=0.001)
    assert ensemble.sizes == pytest.approx(ensemble.deterministic_size, rel=0.001)


def test_a_threshold_rule_holds_its_level():
    ensemble = run(replace(with_threshold_rule(1e12), days=27), 4)
    assert curve(ensemble, "I").highest == pytest.approx(2e10, rel=0.015)


@BOTH
@pytest.mark.parametrize(
    ("rate", "total"),
    [("12 * t^2", 32), ("if(t > 1.3, 500, 0) * (t < 1.4)", 50), ("300 * exp(-100 * (t - 1)^2)", 30 * math.pi**0.5)],
)
def test_arrivals_that_depend_on_time_are_poisson(method, rate, total):
    ensemble = run(scenario_of({"X": 0}, [(None, "X", rate)], days=2), 2000, method)
    assert_moments(curve(ensemble, "X").last, total, total)


@BOTH
def test_a_change_acts_from_its_very_moment(method):
    scenario = scenario_of({"X": 200}, [("X", None, "k * X")], {"k": 0}, days=2.5)
    ensemble = run(replace(scenario, changes=(Change("k", 1.25, 0.4),)), 2000, method)
    alive = math.exp(-0.5)
    assert curve(ensemble, "X").mean[1] == 200
    assert_moments(curve(ensemble, "X").last, 200 * alive, 200 * alive * (1 - alive))


def test_a_campaign_stops_when_empty_and_then_takes_the_newborn():
    flows = [(None, "S", "2000"), ("S", "V", "50000", "stop_when_empty = true")]
    ensemble = run(scenario_of({"S": 100_000, "V": 0}, flows, days=10), 400)
    assert curve(ensemble, "V").mean[1] == pytest.approx(50_000, rel=0.001)
    assert curve(ensemble, "S").last.max() <= 3
    assert_moments(curve(ensemble, "V").last, 120_000, 20_000)
    assert ensemble.cautions == ()


def test_a_brief_stay_holds_its_poisson_few():
    flows = [(None, "A", "2000"), ("A", "B", "75 * A"), ("A", None, "25 * A")]
    ensemble = run(scenario_of({"A": 0, "B": 0}, flows, days=2), 1000, Method.LEAPS)
    assert_moments(curve(ensemble, "A").last, 20, 20)
    assert_moments(curve(ensemble, "B").last, 2985, 2985)


@pytest.mark.parametrize(("rate", "start"), [("20 * (10000 - H)", 0), ("min(4000, 20 * (10000 - H))", 9000)])
def test_beds_fill_without_overshoot(rate, start):
    """Each bed is free by itself, one time in 201."""
    ensemble = run(scenario_of({"H": start}, [(None, "H", rate), ("H", None, "0.1 * H")], days=1), 500, Method.LEAPS)
    assert_moments(10_000 - curve(ensemble, "H").last, 10_000 / 201, 10_000 * 200 / 201**2)
    assert ensemble.cautions == ()


def test_a_plan_that_vaccinates_every_newborn():
    plan = Plan("", (Intervention(Kind.VACCINATE, 5e5, 1),))
    ensemble = run(apply_plan(outbreak("seiqvr", 4, Lambda=2300), plan), 50)
    assert curve(ensemble, "V").mean == pytest.approx(ensemble.deterministic.compartments["V"], rel=0.002)
    assert curve(ensemble, "S").mean[-1] == pytest.approx(ensemble.deterministic.compartments["S"][-1], rel=0.03)


def test_one_event_may_set_off_a_flood():
    flows = [(None, "A", "1"), (None, "B", "if(A > 0, 1e7, 0)")]
    shares = curve(run(scenario_of({"A": 0, "B": 0}, flows, days=1), 400, Method.LEAPS), "B").last / 1e7
    assert shares.mean() == pytest.approx(1 / math.e, abs=4 * 0.36 / 20)


@BOTH
def test_a_negative_rate_moves_people_backwards(method):
    ensemble = run(scenario_of({"A": 0, "B": 100}, [("A", "B", "0.1 * (A - B)")], days=3), 1000, method)
    assert curve(ensemble, "A").mean[-1] == pytest.approx(50 * (1 - math.exp(-0.6)), abs=0.5)
    assert "flow 1 (A → B) turned negative" in str(ensemble.cautions[0])


@BOTH
def test_nobody_leaves_an_empty_compartment(method):
    ensemble = run(scenario_of({"A": 200, "B": 0}, [("A", "B", "100")], days=5), 100, method)
    assert set(curve(ensemble, "B").last) == {200}
    assert "nobody left to move" in str(ensemble.cautions[0])
    assert "without chance is incomplete" in str(ensemble.cautions[1])
