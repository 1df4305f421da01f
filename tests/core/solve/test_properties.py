from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise
from math import factorial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import lambertw

from core import Change, Scenario, load_model, simulate
from tests.core.models import scenario_of

examples = settings(max_examples=15, deadline=None, derandomize=True, database=None)
betas, gammas = st.floats(0.05, 3), st.floats(0.05, 1.5)
START = {"S": 9990, "I": 10, "R": 0}


def scenario(model_id, days=200, changes=(), **values):
    return replace(Scenario.of(load_model(model_id)).with_values(values), days=days, changes=changes)


def states(run):
    return np.array(list(simulate(run).compartments.values()))


@examples
@given(
    st.sampled_from(["sir", "seir", "seirs", "seird", "seihrd", "sis", "sip", "sir_mass_vaccination", "sirs_delays"]),
    st.floats(0.2, 4),
)
def test_closed_models_conserve_people(model_id, factor):
    base = Scenario.of(load_model(model_id))
    totals = states(base.with_values({"beta": base.parameters["beta"] * factor})).sum(axis=0)
    assert_allclose(totals, sum(base.initial.values()), rtol=1e-9)


@examples
@given(betas, gammas)
def test_sir_keeps_its_invariant(beta, gamma):
    s, i, _ = states(scenario("sir", beta=min(beta, 10 * gamma), gamma=gamma, **START)) / 10_000
    invariant = s + i - np.log(s) * gamma / min(beta, 10 * gamma)
    assert_allclose(invariant, invariant[0], rtol=1e-7)


@examples
@given(betas, gammas)
def test_sir_reaches_its_final_size(beta, gamma):
    r0 = beta / gamma
    expected = -lambertw(-r0 * 0.999 * np.exp(-r0)).real / r0
    assert states(scenario("sir", 20_000, beta=beta, gamma=gamma, **START))[0, -1] / 10_000 == pytest.approx(
        expected, abs=1e-7
    )


@examples
@given(betas, gammas)
def test_zero_delay_is_the_ode(beta, gamma):
    delayed = scenario("sir_delays", beta=beta, gamma=gamma, tau1=0, tau2=0, **START)
    assert_allclose(states(delayed), states(scenario("sir", beta=beta, gamma=gamma, **START)), atol=1e-4)


@pytest.mark.parametrize("delay", [1e-12, 1e-6, 0.001, 0.05])
def test_short_delays_are_accurate_without_short_steps(delay):
    """x' = r·x(t − delay) ends up growing at the root of λ = r·exp(−λ·delay)."""
    calls = []
    run = simulate(
        scenario_of({"X": 1}, [(None, "X", "0.05 * X(t - tau)")], {"tau": delay}, 365), progress=calls.append
    )
    growth = np.log(run.compartments["X"][365] / run.compartments["X"][65]) / 300
    assert growth == pytest.approx(lambertw(0.05 * delay).real / delay, rel=1e-8)
    assert len(calls) < 10  # one for each leg, and one for every 1024 evaluations


@pytest.mark.parametrize("delay", [0.3, 2, 29.5, 365])
def test_delay_equation_with_a_known_solution(delay):
    run = simulate(scenario_of({"X": 1}, [(None, "X", "X(t - tau) / tau")], {"tau": delay}, 8 * delay))
    exact = [sum((t / delay - k + 1) ** k / factorial(k) for k in range(int(t / delay) + 2)) for t in run.times]
    assert_allclose(run.compartments["X"], exact, rtol=1e-7)


@pytest.mark.parametrize("delay", [1e-7, 3])
def test_stiff_delay_equation(delay):
    flows = [(None, "X", "1"), (None, "Y", "1e5 * X(t - tau)"), ("Y", None, "1e5 * Y(t - 1e-7)")]
    run = simulate(scenario_of({"X": 1, "Y": 1}, flows, {"tau": delay}, 300))
    assert run.compartments["Y"][-1] == pytest.approx(301 - delay - 1e-5, rel=1e-7)


@examples
@given(st.floats(0, 20), st.floats(0, 20), st.floats(0, 60), st.floats(0, 1))
def test_delayed_control_is_a_shifted_sir(acting, reporting, day, beta):
    values = {"beta": 0.5, "gamma": 0.2, **START}
    late = simulate(
        scenario("sir_delayed_control", changes=(Change("beta", day, beta),), tau1=acting, tau2=reporting, **values)
    )
    shifted = scenario("sir", changes=(Change("beta", day + acting, beta),), **values)
    assert_allclose(list(late.compartments.values()), states(shifted), atol=1e-3)
    seen = late.times > reporting
    assert_allclose(
        late.outputs["y"][seen], simulate(shifted, late.times[seen] - reporting).compartments["I"], atol=1e-3
    )
    assert (late.outputs["y"][~seen] == 10).all()


def test_robertsons_stiff_reactions():
    flows = [("A", "B", "0.04 * A"), ("B", "A", "1e4 * B * C"), ("B", "C", "3e7 * B^2")]
    end = states(scenario_of({"A": 1, "B": 0, "C": 0}, flows, days=40))[:, -1]
    assert_allclose(end, [0.7158270687, 9.185534765e-6, 0.2841637457], rtol=1e-7)


@pytest.mark.parametrize(
    ("rate", "total"),
    [
        ("if(t < 200, 0, if(t < 207, 1, 0))", 7),
        ("(t >= 200.3) * (t <= 200.31) * 100", 1),
        ("if(abs(t - 200.03) < 0.005, 100, 0)", 1),
        ("max(0, 1 - 100 * abs(t - 200.03))", 0.01),
        ("exp(-(t - 200)^2)", np.sqrt(np.pi)),
        ("if(sin(2 * pi * t / 10) > 0.5, 3, 0)", 400),
    ],
)
def test_no_pulse_is_stepped_over(rate, total):
    run = scenario_of({"X": 0}, [(None, "X", rate)], days=400)
    assert states(run)[0, -1] == pytest.approx(total, rel=1e-6)


def test_echoes_of_a_pulse_are_not_stepped_over():
    flows = [(None, "X", "u"), ("X", None, "u(t - 1)"), (None, "Y", "X(t - 150)")]
    run = replace(scenario_of({"X": 0, "Y": 0}, flows, {"u": 0}, 400), changes=(Change("u", 50, 1), Change("u", 51, 0)))
    assert states(run)[1, -1] == pytest.approx(1, rel=1e-7)


@pytest.mark.parametrize(
    "flow", [("u", "stop_when_empty = true"), ("if(S > 0, u, 0)",), ("u * (S > 0)",), ("if(S <= 0, 0, u)",)]
)
def test_a_flow_stops_when_empty_and_then_carries_what_arrives(flow):
    arrivals = (None, "S", "if(t < 30, 2, if(t < 40, 20, 2))")
    run = simulate(scenario_of({"S": 100, "V": 0}, [("S", "V", *flow), arrivals], {"u": 10}))
    expected = np.interp(run.times, [0, 12.5, 30, 40, 52.5], [100, 0, 0, 100, 0])
    assert_allclose(run.compartments["S"], expected, atol=1e-7)
    assert (run.compartments["S"][53:] == 0).all()
    assert run.compartments["V"][-1] == pytest.approx(480)


def test_an_empty_source_refills_and_empties_between_breakpoints():
    flows = [("S", "V", "1", "stop_when_empty = true"), (None, "S", "1 - sin(t / 5) * 0.5 - 0.1")]
    run = simulate(scenario_of({"S": 0, "V": 0}, flows, days=200), np.linspace(0, 200, 20_001))
    unlimited = 2.5 * (np.cos(run.times / 5) - 1) - 0.1 * run.times
    assert_allclose(run.compartments["S"], unlimited - np.minimum.accumulate(unlimited), atol=1e-5)


def test_a_chain_of_flows_that_stop():
    flows = [("B", "C", "5", "stop_when_empty = true"), ("A", "B", "2", "stop_when_empty = true")]
    a, b, c = states(scenario_of({"A": 20, "B": 0, "C": 0}, flows, days=20))
    assert_allclose(c, np.minimum(2 * np.arange(21), 20), atol=1e-7)
    assert a[-1] == b[-1] == 0


@pytest.mark.parametrize("contact", ["if(I > 500, 0.05, 0.5)", "0.5 - 0.45 * (I - 500 >= 0)"])
def test_a_rule_that_holds_the_state_on_its_threshold(contact):
    flows = [("S", "I", f"({contact}) * S * I / N"), ("I", "R", "0.2 * I")]
    run = simulate(scenario_of(START, flows, days=200, head='infected = ["I"]'))
    assert run.stop is None
    assert_allclose(run.compartments["I"][20:55], 500, rtol=1e-6)
    assert run.compartments["I"][-1] < 1


def test_a_flow_that_a_threshold_switches_on():
    flows = [(None, "X", "1"), (None, "Y", "if(X > 250, 1e5, 0)")]
    assert states(scenario_of({"X": 0, "Y": 0}, flows, days=300))[1, -1] == pytest.approx(5e6, rel=1e-6)


def test_cases_imported_into_a_population_without_any():
    flows = [(None, "I", "if(t > 300, 1e4, 0)"), ("I", "R", "0.1 * I")]
    run = scenario_of({"I": 0, "R": 0}, flows, days=310, head='infected = ["I"]')
    assert states(run)[0, -1] == pytest.approx(1e5 * (1 - np.exp(-1)), rel=1e-7)


def test_flow_totals():
    run = simulate(scenario("sir", 50, **START), np.arange(0, 50.1, 0.5))
    susceptible = run.compartments["S"]
    assert_allclose(run.cumulative["infections"], 9990 - susceptible, atol=1e-6)
    assert_allclose(run.daily["infections"][:-2], susceptible[:-2] - susceptible[2:], atol=1e-6)
    assert np.isnan(run.daily["infections"][-2:]).all()


def test_flows_of_one_name_are_added():
    run = simulate(scenario_of({"X": 0}, [(None, "X", "2", 'name = "in"'), (None, "X", "3", 'name = "in"')]))
    assert_allclose(run.daily["in"][:-1], 5)


def test_fixed_period_empties_after_a_change_of_beta():
    run = simulate(scenario("sir_fixed_period", changes=(Change("beta", 20, 0),), tau=7))
    assert run.stop is None
    assert abs(run.compartments["I"][27:]).max() < 1e-6 * run.compartments["I"].max()


def test_many_compartments():
    names = [f"X{index}" for index in range(200)]
    flows = [(a, b, f"10 * {a} * N / 1000") for a, b in pairwise(names)]
    end = states(scenario_of(dict.fromkeys(names, 0) | {"X0": 1000}, flows, days=5))[:, -1]
    assert end @ np.arange(200) / 1000 == pytest.approx(50, rel=1e-7)


def test_threads_do_not_disturb_each_other():
    runs = [Scenario.of(load_model(model_id)) for model_id in ("sir", "sir_delays", "sirs_delays", "sir_beds")] * 4
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(states, runs))
    assert all(np.array_equal(result, states(run)) for result, run in zip(together, runs, strict=True))
