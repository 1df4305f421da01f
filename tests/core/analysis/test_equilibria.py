import json
import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.special import lambertw

from core import Scenario, catalogue_ids, load_model
from core.analysis.disease_free import disease_free_state
from core.analysis.dynamics import Dynamics
from core.analysis.equilibria import find_equilibria, follow_equilibria
from core.analysis.newton import searched_states
from core.analysis.reproduction import basic_reproduction_number
from core.analysis.symbolic.jacobian import jacobian_formulas
from core.model.evaluate import evaluate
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

ODE_MODELS = [name for name in catalogue_ids() if not load_model(name).delayed_states]
some = settings(max_examples=40, deadline=None, derandomize=True, database=None)


def equilibria(scenario):
    return find_equilibria(Dynamics.of(scenario))


def reference_scenario(row):
    return Scenario.of(load_model(row["model"])).with_values(row["parameters"] | row["initial"])


def test_the_reference_equilibria_with_none_missing_and_none_extra(shared):
    for row in json.loads((shared / "reference" / "equilibria.json").read_text()):
        scenario = reference_scenario(row)
        assert basic_reproduction_number(scenario) == pytest.approx(row["r0"], rel=1e-8)
        found = equilibria(scenario)
        assert found.proven
        expected = sorted(row["equilibria"], key=lambda each: each["state"]["I"])
        for ours, theirs in zip(found.physical, expected, strict=True):
            assert ours.state == pytest.approx(list(theirs["state"].values()), rel=1e-6, abs=0)
            assert ours.stable == theirs["stable"]
            values = np.sort([complex(*pair) for pair in theirs["eigenvalues"]])[::-1]
            assert ours.spectrum(with_neutral=True) == pytest.approx(values, rel=1e-5, abs=0)


def test_the_reference_delay_roots(shared):
    for row in json.loads((shared / "reference" / "delay_roots.json").read_text()):
        roots = equilibria(reference_scenario(row)).items[0].eigenvalues
        expected = [complex(*pair) for pair in row["disease_free_roots_upper_half"]]
        assert len(roots) >= 12
        assert roots[roots.imag >= 0][: len(expected)] == pytest.approx(expected, abs=1e-6)


@some
@given(st.floats(-2, 0.5), st.floats(0.05, 3), st.sampled_from([-1, 1]), st.floats(0.2, 20))
def test_a_scalar_delay_equation_has_the_roots_of_lambert_w(a, size, sign, tau):
    b = sign * size
    assume(abs(b * tau * math.exp(-a * tau) + 1 / math.e) > 1e-3 and abs(a + b) > 1e-3)
    scenario = scenario_of({"X": 1}, [(None, "X", "a * X + b * X(t - tau)")], {"a": a, "b": b, "tau": tau})
    roots = equilibria(scenario).items[0].eigenvalues
    exact = a + lambertw(b * tau * math.exp(-a * tau), np.arange(-40, 41)) / tau
    assert len(roots) >= 12
    assert abs(roots[:, None] - exact).min(axis=1).max() < 1e-8
    assert (exact.real > roots.real.min() + 1e-9).sum() <= len(roots)


@some
@given(st.sampled_from(ODE_MODELS), st.floats(-1.3, 0.5), st.randoms(use_true_random=False))
def test_the_disease_free_state_is_stable_exactly_when_r0_is_below_one(model_id, power, chance):
    scenario = catalogue_scenario(model_id)
    values = {name: value * chance.uniform(0.5, 1) for name, value in scenario.parameters.items()}
    driver = "beta" if "beta" in values else "a"
    scenario = scenario.with_values(values | {driver: values[driver] * 10**power})
    r0 = basic_reproduction_number(scenario)
    assume(abs(r0 - 1) > 1e-6)
    free = equilibria(scenario).items[0]
    assert free.disease_free
    assert free.stable == (r0 < 1)


SPECIAL = [
    asymptomatic(),
    open_sir("beta * S ^ k * sqrt(I) * exp(-I / 90) * (2 + sin(R) - cos(log(S)))", beta=0.01, k=0.7),
]


@pytest.mark.parametrize("scenario", [*map(catalogue_scenario, catalogue_ids()), *SPECIAL], ids=lambda s: s.model.id)
def test_symbolic_and_numeric_jacobians_agree(scenario):
    dynamics, chance = Dynamics.of(scenario), np.random.default_rng(0)
    here, there = chance.uniform(0.01, 1, (2, len(scenario.initial))) * sum(scenario.initial.values())
    formulas = jacobian_formulas(dynamics, here)
    for state in (here, there):
        values = dynamics.values | dict(zip(scenario.initial, state, strict=True))
        matrices = [[evaluate(row, dynamics.model.definitions, values) for row in rows] for rows in formulas.values()]
        assert np.allclose(matrices, list(dynamics.jacobians_by_lag(state).values()), rtol=1e-9, atol=1e-15)


def test_the_endemic_focus_of_sir_vital_has_its_closed_form():
    scenario = catalogue_scenario("sir_vital", "endemic")
    mu, gamma, r0 = scenario.parameters["mu"], scenario.parameters["gamma"], basic_reproduction_number(scenario)
    free, endemic = equilibria(scenario).items
    assert (free.kind, endemic.kind, endemic.stable) == ("saddle", "focus", True)
    assert endemic.damping_time == pytest.approx(2 / (mu * r0))
    assert endemic.period == pytest.approx(2 * math.pi / math.sqrt(mu * (gamma + mu) * (r0 - 1) - (mu * r0) ** 2 / 4))


@pytest.mark.parametrize(("model_id", "second"), [("sip", [0.5, -0.3]), ("sip_leaky", [0.75, -0.3])])
def test_unphysical_equilibria_are_found_and_marked(model_id, second):
    first, other = equilibria(catalogue_scenario(model_id, "example")).items
    assert (first.physical, first.stable, first.neutral) == (True, True, 1)
    assert (other.physical, other.kind) == (False, "saddle")
    assert other.state[:2] == pytest.approx(second)


@pytest.mark.parametrize("model_id", ["sir", "seird", "sir_mortality", "sir_delays", "sir_fixed_period"])
def test_a_line_of_equilibria_is_given_once_by_its_fully_susceptible_end(model_id):
    scenario = catalogue_scenario(model_id)
    (line,) = equilibria(scenario).items
    assert line.family > 0
    assert line.state[0] == line.state.sum() == sum(scenario.initial.values())
    assert (line.stable, (line.eigenvalues == 0).any()) == (False, False)


def test_a_conserved_total_is_neutral_and_does_not_decide():
    _, endemic = equilibria(catalogue_scenario("sis", beta=0.3, gamma=0.1)).items
    assert (endemic.stable, endemic.neutral) == (True, 1)
    assert endemic.eigenvalues == pytest.approx([-0.2])


def test_at_the_threshold_the_eigenvalues_give_no_verdict():
    (only,) = equilibria(catalogue_scenario("sis", beta=0.25, gamma=0.25)).items
    assert only.stable is None


def test_a_model_without_a_disease_free_state():
    (only,) = equilibria(open_sir("beta * S * I + k * S", beta=0.0002, k=0.001)).physical
    assert (only.disease_free, only.stable) == (False, True)


def test_a_predator_and_its_prey_circle_a_centre():
    flows = [(None, "X", "a * X"), ("X", "Y", "b * X * Y"), ("Y", None, "c * Y")]
    found = equilibria(scenario_of({"X": 5, "Y": 2}, flows, {"a": 0.4, "b": 0.1, "c": 0.9})).items
    centre = next(each for each in found if each.kind == "centre")
    assert (centre.stable, centre.period) == (None, pytest.approx(2 * math.pi / 0.6))


def test_each_strain_has_its_own_endemic_state():
    found = equilibria(two_strains()).physical
    assert [(each.state[1] > 0, each.state[2] > 0, each.stable) for each in found] == [(0, 0, 0), (1, 0, 0), (0, 1, 1)]


def test_treatment_with_a_capacity_has_equilibria_on_both_sides_of_it():
    scenario = open_sir("beta * S * I", [("I", "R", "r * min(I, c)")], beta=0.0003, r=0.15, c=6)
    found = equilibria(scenario)
    saturated = np.roots([0.11 * 0.0003, 0.11 * 0.01 + 0.9 * 0.0003 - 0.003, 0.9 * 0.01])
    assert found.proven
    assert [each.state[1] for each in found.physical] == pytest.approx(
        [0, 10 / 0.26 - 0.01 / 0.0003, *sorted(saturated)]
    )


def test_rates_that_cannot_be_solved_exactly_are_searched_and_say_so():
    found = equilibria(open_sir("beta * S * I ^ k", beta=3e-5, k=1.5))
    cases = np.array([each.state[1] for each in found.physical[1:]])
    assert 3e-5 * (10 - 0.11 * cases) / 0.01 * np.sqrt(cases) == pytest.approx([0.11, 0.11])
    assert "may be missing" in str(found.cautions[0])


def test_a_count_of_the_dead_may_grow_at_an_equilibrium():
    flows = [(None, "S", "L"), ("S", "I", "beta * S * I", INFECTION), ("S", None, "mu * S"), ("I", "D", "g * I")]
    found = equilibria(epidemic({"S": 10, "I": 1, "D": 0}, ["I"], flows, {"L": 5, "mu": 0.01, "beta": 0.001, "g": 0.2}))
    assert [(each.growing, each.stable) for each in found.items] == [((), False), ((2,), True)]


@pytest.mark.parametrize(
    "scenario",
    [catalogue_scenario("sir_beds", "oscillation"), catalogue_scenario("seiqvr", "peru"), two_strains(), age_groups(2)],
)
def test_elimination_and_search_agree(scenario):
    exact = equilibria(scenario)
    searched = searched_states(exact.dynamics, exact.totals, disease_free_state(exact.dynamics), lambda: None)
    states = sorted(each.state.tolist() for each in searched if each.state.min() >= 0)
    assert np.allclose(states, sorted(each.state.tolist() for each in exact.physical), rtol=1e-7, atol=0)


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_following_equilibria_gives_what_a_search_gives(model_id):
    scenario = catalogue_scenario(model_id)
    name, value = next(iter(scenario.parameters.items()))
    moved = scenario.with_values(
        {name: 1.1 * value, next(iter(scenario.initial)): 1.05 * max(scenario.initial.values())}
    )
    followed = follow_equilibria(equilibria(scenario), Dynamics.of(moved))
    for ours, theirs in zip(followed.physical, equilibria(moved).physical, strict=True):
        assert ours.state == pytest.approx(theirs.state, rel=1e-7)
        assert (ours.kind, ours.stable) == (theirs.kind, theirs.stable)
        assert ours.eigenvalues[:6] == pytest.approx(theirs.eigenvalues[:6], rel=1e-6)
