from dataclasses import replace

import numpy as np
import pytest

from core import Change, InputError, Scenario, catalogue_ids, load_model, simulate
from core.solve import batch as batch_module
from core.solve.batch import simulate_batch
from tests.core.models import scenario_of


def assert_equal_to_single_runs(scenario, varied, members):
    batch = simulate_batch(scenario, varied)
    for member in members:
        single = simulate(scenario.with_values({name: values[member] for name, values in varied.items()}))
        assert batch.stops[member] == single.stop
        together = batch.compartments | batch.cumulative
        for name, expected in (single.compartments | single.cumulative).items():
            assert abs(together[name][member, : len(expected)] - expected).max() <= 1e-6 * expected.max()
            assert np.isnan(together[name][member, len(expected) :]).all()
    return batch


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_batch_equals_single(model_id):
    model = load_model(model_id)
    scenario, factors = Scenario.of(model, list(model.presets)[-1]), np.array([0.8, 0.9, 1.0])
    first = next(iter(model.compartments))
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
