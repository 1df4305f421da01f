import math
from dataclasses import replace

import numpy as np
import pytest

from core import Change, InputError, Scenario, catalogue_ids, load_model, simulate
from core.solve import batch as batch_module
from core.solve.batch import simulate_batch
from core.solve.batch_members import Members
from tests.core.models import INFECTION, epidemic, scenario_of

STOPS = "stop_when_empty = true"


def assert_equal_to_single_runs(scenario, varied, members, within=1e-6):
    batch = simulate_batch(scenario, varied)
    for member in members:
        single = simulate(Members.checked(scenario, varied).single(member))
        assert batch.stops[member] == single.stop
        together = batch.compartments | batch.cumulative
        for name, expected in (single.compartments | single.cumulative).items():
            assert abs(together[name][member, : len(expected)] - expected).max() <= within * expected.max()
            assert np.isnan(together[name][member, len(expected) :]).all()
    return batch


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_batch_equals_single(model_id):
    model = load_model(model_id)
    scenario, factors = Scenario.of(model, list(model.presets)[-1]), np.array([0.8, 0.9, 1.0])
    scenario, first = replace(scenario, days=min(scenario.days, 100)), next(iter(model.compartments))
    varied = {name: value * factors for name, value in scenario.parameters.items()}
    assert_equal_to_single_runs(scenario, varied | {first: scenario.initial[first] * factors}, range(3))


def test_one_hard_member_among_many_is_accurate_and_solved_with_them(monkeypatch):
    monkeypatch.setattr(batch_module, "integrate", None)
    betas = np.append(np.full(599, 0.01), 3.0)
    assert_equal_to_single_runs(Scenario.of(load_model("seir")), {"beta": betas}, [0, 500, 599])


def test_a_schedule_overrides_a_varied_parameter_from_its_day():
    scenario = replace(Scenario.of(load_model("sir_delayed_control")), changes=(Change("beta", 20, 0.1),))
    assert_equal_to_single_runs(scenario, {"beta": [0.3, 0.6]}, range(2))


@pytest.mark.parametrize("flow", [("X", None, "k"), (None, "X", "k * X^2")])
def test_a_failing_member_does_not_spoil_the_others(flow):
    batch = assert_equal_to_single_runs(scenario_of({"X": 1}, [flow], {"k": 0}), {"k": [0.001, 0.3, 0.002]}, range(3))
    assert [stop is None for stop in batch.stops] == [True, False, True]


@pytest.mark.parametrize(
    "varied", [{}, {"beta": [1], "gamma": [1, 2]}, {"beta": [1, -1]}, {"beta": [1, np.nan]}, {"b": [1]}]
)
def test_bad_sets_are_refused(varied):
    with pytest.raises(InputError):
        simulate_batch(Scenario.of(load_model("sir")), varied)


@pytest.fixture
def explicit_only(monkeypatch):
    monkeypatch.setattr(batch_module, "integrate", None)
    monkeypatch.setattr(batch_module, "solve_banded", None)


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_the_explicit_method_equals_single_runs(model_id):
    model, random = load_model(model_id), np.random.default_rng(0)
    scenario = Scenario.of(model, list(model.presets)[-1])
    scenario = replace(scenario, days=20 if model_id == "sir_beds" else min(scenario.days, 70))
    names = [name for name in model.parameters if name not in model.delay_parameters]
    varied = {name: scenario.parameters[name] * random.uniform(0.7, 1, 16) for name in names}
    assert_equal_to_single_runs(scenario, varied, [0, 7, 15])


def test_days_between_long_steps_are_accurate_for_every_member(explicit_only):
    random, scenario = np.random.default_rng(0), replace(Scenario.of(load_model("seir")), days=365)
    varied = {name: value * random.uniform(0.7, 1.3, 100) for name, value in scenario.parameters.items()}
    assert_equal_to_single_runs(scenario, varied, range(100), within=3e-8)


def test_each_source_empties_on_its_own_day_and_then_holds_exactly_zero(explicit_only):
    doses = np.linspace(0.5, 40, 50)
    flows = [("S", "V", "doses", STOPS), (None, "S", "0.25")]
    batch = simulate_batch(scenario_of({"S": 100, "V": 0}, flows, {"doses": 1}), {"doses": doses})
    left = np.maximum(100 - np.outer(doses - 0.25, batch.times), 0)
    assert batch.compartments["S"] == pytest.approx(left, abs=1e-9)
    assert batch.compartments["V"] == pytest.approx(100 + 0.25 * batch.times - left, abs=1e-8)
    assert not batch.compartments["S"][1:, -1].any()


def test_sources_in_a_chain_that_refill_and_empty_again(explicit_only):
    flows = [(None, "A", "5 + 5 * sin(t / 5)"), ("A", "B", "k", STOPS), ("B", "C", "6", STOPS)]
    scenario = scenario_of({"A": 10, "B": 5, "C": 0}, flows, {"k": 1}, days=40)
    assert_equal_to_single_runs(scenario, {"k": np.linspace(5, 11, 16)}, range(0, 16, 5))


@pytest.mark.parametrize("rate", ["if(X > 50, 2 * k, k)", "max(k, k * X / 50)"])
def test_a_jump_or_corner_in_the_state_is_crossed_accurately(explicit_only, rate):
    speeds = np.linspace(0.6, 3, 60)
    batch = simulate_batch(scenario_of({"X": 0}, [(None, "X", rate)], {"k": 1}), {"k": speeds})
    past = np.outer(speeds, batch.times) - 50
    exact = np.where(past < 0, 50 + past, 50 + 2 * past if "if" in rate else 50 * np.exp(past / 50))
    assert batch.compartments["X"] == pytest.approx(exact, rel=1e-7)


def test_delays_are_read_from_each_members_own_past(explicit_only):
    rates = np.linspace(0.1, 1, 16)
    scenario = scenario_of({"X": 1}, [(None, "X", "k * X(t - 2)")], {"k": 1}, days=20)
    batch = simulate_batch(scenario, {"k": rates})
    terms = (np.outer(rates, np.maximum(batch.times - 2 * (n - 1), 0)) ** n / math.factorial(n) for n in range(12))
    assert batch.compartments["X"] == pytest.approx(sum(terms), rel=1e-7)


def test_members_with_delays_and_switches_of_their_own_are_solved_together(explicit_only):
    scenario = replace(Scenario.of(load_model("sir_fixed_period")), days=30, changes=(Change("beta", 9, 4e-5),))
    varied = {"tau": np.linspace(3, 40, 16), ("beta", 9): np.linspace(3e-5, 6e-5, 16)}
    assert_equal_to_single_runs(scenario, varied, [0, 3, 8, 15])


def test_a_member_with_a_very_short_delay_is_run_alone():
    scenario = scenario_of({"X": 1}, [(None, "X", "0.1 * X(t - tau)")], {"tau": 1}, days=10)
    assert_equal_to_single_runs(scenario, {"tau": [0, 0.01, *np.linspace(1, 3, 16)]}, [0, 1, 2, 17])


@pytest.mark.parametrize(("births", "comes_back"), [(0, False), (1000, True)])
def test_traces_are_dropped_only_where_no_wave_can_grow_from_them(explicit_only, births, comes_back):
    flows = [(None, "S", "L"), ("S", "I", "beta * S * I / 1e5", INFECTION), ("I", "R", "I")]
    scenario = replace(epidemic({"S": 1e3, "I": 1, "R": 0}, ["I"], flows, {"beta": 1, "L": births}), days=250)
    infected = assert_equal_to_single_runs(scenario, {"beta": np.linspace(1, 1.1, 16)}, [0, 15]).compartments["I"]
    assert (infected[:, 100] < 1e-15).all()
    assert (infected[:, 100:].max(axis=1) > 1e3).all() if comes_back else not infected[:, 100:].any()


def test_members_held_on_a_threshold_are_run_alone():
    scenario = scenario_of({"X": 0}, [(None, "X", "if(X > 50, 0, k)"), ("X", None, "0.01 * X")], {"k": 1})
    batch = assert_equal_to_single_runs(scenario, {"k": [*np.linspace(0.1, 0.4, 14), 0.9, 1]}, [0, 15])
    assert batch.compartments["X"][-1, -1] == pytest.approx(50, rel=1e-6)


def test_a_wave_that_grows_back_from_traces_comes_on_time(explicit_only):
    flows = [("S", "I", "beta * S * I / N", INFECTION), ("I", "R", "gamma * I")]
    scenario = epidemic({"S": 1e6, "I": 100, "R": 0}, ["I"], flows, {"beta": 0.1, "gamma": 1})
    scenario = replace(scenario, changes=(Change("beta", 40, 2.5),))
    batch = assert_equal_to_single_runs(scenario, {("beta", 40): np.linspace(2, 3, 16)}, [0, 8, 15], within=2e-7)
    assert batch.compartments["I"].min(axis=1).max() < 1e-12 < 1e5 < batch.compartments["I"].max(axis=1).min()


@pytest.mark.parametrize("count", [2, 16])
def test_a_strain_that_grows_from_a_rare_mutation_comes_on_time(monkeypatch, count):
    monkeypatch.setattr(batch_module, "integrate", None)
    flows, rates = [(None, "B", "m * A"), (None, "B", "B")], np.geomspace(1e-13, 1e-8, count)
    scenario = replace(epidemic({"A": 10, "B": 0}, ["A", "B"], flows, {"m": 0}), days=20)
    batch = simulate_batch(scenario, {"m": rates})
    assert batch.compartments["B"] == pytest.approx(np.outer(10 * rates, np.expm1(batch.times)), rel=1e-6, abs=0)


def test_stiff_members_pass_to_the_banded_solver(monkeypatch):
    monkeypatch.setattr(batch_module, "integrate", None)
    sigmas = np.append(np.linspace(0.1, 1, 16), [3e3, 1e4])
    assert_equal_to_single_runs(replace(Scenario.of(load_model("seir")), days=60), {"sigma": sigmas}, [0, 16, 17])


@pytest.mark.parametrize("flow", [("X", None, "k"), (None, "X", "k * X^2"), (None, "X", "sqrt(1 - k * t)")])
def test_failing_members_among_many_stop_as_they_do_alone(flow):
    rates = np.append(np.linspace(0.001, 0.005, 18), [0.3, 0.07])
    batch = assert_equal_to_single_runs(scenario_of({"X": 1}, [flow], {"k": 0}, 20), {"k": rates}, [0, 17, 18, 19])
    assert [stop is None for stop in batch.stops] == [True] * 18 + [False] * 2
