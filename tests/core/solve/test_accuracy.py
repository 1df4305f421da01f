import json
from dataclasses import replace

import numpy as np
import pytest

from core import Change, Scenario, load_model, simulate
from tests.core.solve import oracle

PROMISED = 1e-5


def worst_error(trajectory, expected):
    """As a share of each compartment's maximum."""
    expected = np.array(expected)
    errors = abs(np.array(list(trajectory.compartments.values())) - expected).max(axis=1)
    return (errors / np.maximum(abs(expected).max(axis=1), 1e-300)).max()


def random_scenario(model_id, seed):
    random, model = np.random.default_rng(seed), load_model(model_id)
    presets = [name for name in model.presets if name != "peru"]  # too stiff for the explicit oracle
    base = Scenario.of(model, random.choice(presets))
    spread = 0.02 if model_id == "sir_beds" else 0.7
    values = {name: value * np.exp(random.uniform(-spread, spread)) for name, value in base.parameters.items()}
    return base.with_values(
        {
            name: min(value, 1) if model.parameters[name].unit.en == "fraction" else value
            for name, value in values.items()
        }
    )


def test_reference_trajectories(shared):
    rows = json.loads((shared / "reference" / "trajectories.json").read_text(encoding="utf-8"))
    errors = {}
    for number, row in enumerate(rows):
        changes = tuple(Change(*change) for change in row["changes"])
        scenario = Scenario(load_model(row["model"]), row["parameters"], row["initial"], row["days"], changes)
        errors[number, row["model"]] = worst_error(simulate(scenario, row["times"]), list(row["values"].values()))
    assert len(errors) >= 31
    assert {row: error for row, error in errors.items() if not error < PROMISED} == {}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("model_id", oracle.EQUATIONS)
def test_parameters_outside_the_reference(model_id, seed):
    scenario = random_scenario(model_id, seed)
    trajectory = simulate(scenario)
    assert worst_error(trajectory, oracle.solve(scenario, trajectory.times)) < PROMISED
    if trajectory.stop:
        assert oracle.solve(scenario, [trajectory.stop.day + 0.01]).min() < 0


@pytest.mark.parametrize(("model_id", "values"), [("sir_vital", {"mu": 1e-3}), ("seir_vital", {"mu": 4e-4, "E": 0})])
def test_second_wave_after_a_very_deep_trough(model_id, values):
    scenario = replace(Scenario.of(load_model(model_id), "endemic").with_values(values), days=1500)
    trajectory = simulate(scenario)
    infectious = trajectory.compartments["I"]
    assert 0 < infectious.min() < 1e-40
    assert infectious[300:].max() > 1
    assert worst_error(trajectory, oracle.solve(scenario, trajectory.times)) < PROMISED


def test_infection_below_any_meaningful_level_stays_extinct():
    scenario = replace(Scenario.of(load_model("sir_vital"), "endemic").with_values({"mu": 1e-4}), days=20_000)
    trajectory = simulate(scenario)
    assert trajectory.stop is None
    assert not trajectory.compartments["I"][1000:].any()
    assert trajectory.compartments["S"][-1] > 80


def test_no_outbreak_comes_from_rounding():
    scenario = Scenario.of(load_model("seiqvr"), "peru").with_values({"E": 0, "I": 0, "Q": 0})
    assert not simulate(replace(scenario, days=3000)).compartments["I"].any()
