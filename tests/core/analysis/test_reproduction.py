import math
from dataclasses import replace

import numpy as np
import pytest

from core import Change, Scenario, catalogue_ids, load_model, simulate
from core.analysis.dynamics import Dynamics
from core.analysis.reproduction import delayed_ratio, outlook_of, reproduction_over_time
from core.analysis.symbolic.r0 import r0_formula
from core.analysis.thresholds import levers_of
from core.model.evaluate import evaluate
from core.model.parser import parse_expression
from core.model.text import to_text
from tests.core.models import (
    INFECTION,
    age_groups,
    asymptomatic,
    catalogue_scenario,
    epidemic,
    open_sir,
    scenario_of,
    two_strains,
)


def outlook(scenario):
    return outlook_of(Dynamics.of(scenario))


def formula_of(scenario):
    dynamics = Dynamics.of(scenario)
    return r0_formula(dynamics, outlook_of(dynamics).reproduction)


def levers(scenario):
    return {lever.name: lever for lever in levers_of(outlook(scenario))}


@pytest.mark.parametrize(
    ("model_id", "text"),
    [
        ("sir", "beta/gamma"),
        ("sir_mass_action", "beta*N/gamma"),
        ("sir_npi", "beta*(1 - u)/gamma"),
        ("seir_newborn_vaccination", "beta*epsilon*N*(1 - p)/((epsilon + mu)*(gamma + mu))"),
        ("seir_vaccination", "beta*sigma*mu/((sigma + mu)*(gamma + mu)*(v + mu))"),
        ("seiqvr", "beta*gamma*Lambda*(omega*sigma + mu)/(mu*(omega + mu)*(gamma + mu)*(delta + mu_i + mu))"),
        ("sir_beds", "beta/(gamma1 + mu_i + mu)"),
        ("sir_fixed_period", "beta*tau*N"),
        ("sirs_delays", "beta/gamma"),
        ("dengue", "sqrt(m*a**2*p_h*p_v*sigma_v/(gamma*mu_v*(sigma_v + mu_v)))"),
    ],
)
def test_the_formula_is_the_tidy_one(model_id, text):
    assert to_text(formula_of(catalogue_scenario(model_id)).r0) == text


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_a_formula_read_back_holds_at_other_values(model_id):
    scenario, chance = catalogue_scenario(model_id), np.random.default_rng(1)
    formula = formula_of(scenario)
    other = scenario.with_values({name: value * chance.uniform(0.6, 1) for name, value in scenario.parameters.items()})
    value = evaluate([parse_expression(to_text(formula.r0))], {}, other.values_at(0.0) | dict(formula.symbols))[0]
    assert value == pytest.approx(outlook(other).r0, rel=1e-10)


def test_several_infectious_stages_add_up():
    scenario = asymptomatic()
    expected = 0.6 * (0.6 / 0.2 + 0.5 * 0.4 / 0.2 + 0.1 * 0.6 * 0.05 / (0.2 * 0.12))
    assert outlook(scenario).r0 == pytest.approx(expected, rel=1e-12)
    text = "beta*(theta*(1 - p)/gamma_a + p/(gamma + h) + eta*p*h/((gamma + h)*(rho + d)))"
    assert to_text(formula_of(scenario).r0) == text


def test_strains_give_the_larger_of_two():
    assert outlook(two_strains()).r0 == pytest.approx(5)
    assert to_text(formula_of(two_strains()).r0).startswith("max(")


def test_two_groups_have_a_closed_form_and_more_have_only_their_matrices():
    assert "sqrt" in to_text(formula_of(age_groups(2)).r0)
    four = formula_of(age_groups(4))
    assert four.r0 is None
    assert to_text(four.leaving[3][3]) == "mu + gamma"
    assert formula_of(age_groups(14)) is None
    rates = np.array([[(1 + (i * i + 2 * j) % 5) / 2e4 for j in range(1, 15)] for i in range(1, 15)])
    assert outlook(age_groups(14)).r0 == pytest.approx(abs(np.linalg.eigvals(rates)).max() * 1000 / 0.11, rel=1e-10)


@pytest.mark.parametrize(
    ("incidence", "factor"),
    [
        ("beta * S * I * exp(-k * I)", 1000),
        ("beta * S * (1 - exp(-k * I))", 500),
        ("beta * S * k * log(1 + I / k)", 1000),
        ("beta * S ^ k * I", math.sqrt(1000)),
        ("beta * S * min(I, 5 * k)", 1000),
        ("if(I > 50, k, 1) * beta * S * I", 1000),
        ("beta * exp(-mu * 5) * S(t - 5) * I(t - 5)", 1000 * math.exp(-0.05)),
    ],
)
def test_other_forms_of_incidence(incidence, factor):
    scenario = open_sir(incidence, beta=0.002, k=0.5)
    assert outlook(scenario).r0 == pytest.approx(0.002 * factor / 0.11, rel=1e-10)
    assert formula_of(scenario).r0 is not None


def test_a_population_that_grows_logistically_is_written_with_a_star():
    flows = [(None, "S", "r * S * (1 - S / K)"), ("S", "I", "beta * S * I", INFECTION), ("I", None, "gamma * I")]
    formula = formula_of(epidemic({"S": 10, "I": 1}, ["I"], flows, {"r": 0.1, "K": 500, "beta": 0.001, "gamma": 0.2}))
    assert to_text(formula.r0) == "beta*S_star/gamma"
    assert formula.symbols == {"S_star": pytest.approx(500)}


def test_counting_the_dead_does_not_unsettle_the_population():
    flows = [(None, "S", "L"), ("S", "I", "beta * S * I", INFECTION), ("S", "D", "mu * S"), ("I", "D", "g * I")]
    scenario = epidemic({"S": 10, "I": 1, "D": 0}, ["I"], flows, {"L": 5, "mu": 0.01, "beta": 0.001, "g": 0.2})
    assert outlook(scenario).r0 == pytest.approx(2.5)
    assert to_text(formula_of(scenario).r0) == "L*beta/(mu*g)"


def test_a_formula_says_when_it_needs_a_rate_to_be_zero():
    formula = formula_of(catalogue_scenario("sip", alpha=0))
    assert (to_text(formula.r0), formula.zeros) == ("beta*N/gamma", ("alpha",))


@pytest.mark.parametrize(
    ("scenario", "reason"),
    [
        (open_sir("beta * S * I + k * S", beta=0.001, k=0.001), "from outside"),
        (open_sir("beta * S * I ^ k", beta=0.001, k=0.8), "not in proportion"),
        (catalogue_scenario("sir", gamma=0), "never stop"),
        (open_sir("beta * S * I", beta=0.001, mu=0), "never settles"),
        (scenario_of({"A": 1, "B": 0}, [("A", "B", "A")]), "“infected”"),
    ],
)
def test_where_there_is_no_r0_the_reason_is_given(scenario, reason):
    assert outlook(scenario).r0 is None
    assert reason in str(outlook(scenario).reproduction.absence)


def test_where_vaccination_empties_s_the_outlook_leads_with_day_0():
    scenario = catalogue_scenario("sip", "example")
    result = outlook(scenario)
    assert (result.r0, result.at_start, result.leads_with_start) == (0, pytest.approx(40), True)
    assert levers(scenario)["beta"].critical == pytest.approx(0.025)


def test_saudi_arabia_starts_far_from_its_disease_free_state():
    scenario = catalogue_scenario("seiqvr", "saudi_arabia")
    result = outlook(scenario)
    assert result.at_start / result.r0 == pytest.approx(scenario.initial["S"] / result.reproduction.state[0])
    assert result.reproduction.state[0] == pytest.approx(76.7e6, rel=1e-3)


def test_r_over_time_follows_the_state_and_the_schedule():
    trajectory = simulate(replace(catalogue_scenario("sir"), changes=(Change("beta", 20, 0.3),)))
    expected = np.where(trajectory.times < 20, 0.5, 0.3) / 0.2 * trajectory.compartments["S"] / 1e5
    assert reproduction_over_time(trajectory) == pytest.approx(expected, rel=1e-7)


def test_r_is_one_at_the_peak_even_with_saturation():
    trajectory = simulate(open_sir("beta * S * I / (1 + k * I)", beta=0.0006, k=0.01), np.linspace(0, 100, 5001))
    assert reproduction_over_time(trajectory)[trajectory.compartments["I"].argmax()] == pytest.approx(1, abs=1e-3)


def test_the_delayed_ratio_is_that_of_the_paper():
    scenario = catalogue_scenario("sir_delays", "mexico_i")
    trajectory = simulate(scenario)
    cases, expected = trajectory.compartments["I"], 0.2561 * 87957 / 200_000 / 0.0518
    assert delayed_ratio(trajectory)[[0, 30]] == pytest.approx([expected, expected * cases[24] / cases[19]])
    assert delayed_ratio(simulate(catalogue_scenario("sir"))) is None


def test_herd_immunity_immunises_people_and_not_mosquitoes():
    assert outlook(catalogue_scenario("seir_vital", "endemic")).herd_immunity == pytest.approx(0.794, abs=5e-4)
    dengue = outlook(catalogue_scenario("dengue"))
    assert dengue.herd_immunity == pytest.approx(1 - 1 / dengue.r0**2)
    assert outlook(catalogue_scenario("sir", beta=0.1)).herd_immunity is None


def test_elasticities_and_critical_values():
    found = levers(catalogue_scenario("seir_newborn_vaccination", "below_threshold"))
    assert found["p"].critical == pytest.approx(1 - 1 / 4.8534265191225, rel=1e-10)
    assert (found["p"].safe_side, found["beta"].safe_side) == ("above", "below")
    elasticities = [found[name].elasticity for name in ("beta", "p", "gamma")]
    assert elasticities == pytest.approx([1, -1, -0.1 / 0.101], abs=1e-6)


def test_a_parameter_that_cannot_bring_r0_to_one_has_no_critical_value():
    assert levers(catalogue_scenario("dengue"))["sigma_h"].critical is None
    assert levers(catalogue_scenario("sip", alpha=0))["alpha"].critical is None


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_every_critical_value_makes_r_one(model_id):
    scenario = Scenario.of(load_model(model_id), "default")
    critical = {name: lever.critical for name, lever in levers(scenario).items() if lever.critical is not None}
    assert critical
    for name, value in critical.items():
        result = outlook(scenario.with_values({name: value}))
        assert (result.r0 or result.at_start) == pytest.approx(1, rel=1e-8)
