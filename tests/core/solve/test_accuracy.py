import json
from dataclasses import replace

import numpy as np
import pytest

from core import Change, Scenario, load_model, simulate
from core.solve import integrate
from tests.core.models import INFECTION, catalogue_scenario, epidemic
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


@pytest.mark.parametrize("seed", range(2))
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


@pytest.fixture
def evaluations(monkeypatch):
    """Counts the calls of the derivative in whole legs."""
    calls, solve = [], integrate.solve_blind

    def counted(derivative, *arguments, **options):
        return solve(lambda *point: calls.append(0) or derivative(*point), *arguments, **options)

    monkeypatch.setattr(integrate, "solve_blind", counted)
    return calls


def test_a_fading_infection_keeps_its_relative_accuracy_in_few_steps(evaluations):
    run = simulate(replace(catalogue_scenario("seir", beta=0, sigma=0.3, gamma=0.1, E=100, I=0), days=2500))
    exact = 150 * (np.exp(-0.1 * run.times) - np.exp(-0.3 * run.times))
    assert run.compartments["I"] == pytest.approx(exact, rel=1e-6, abs=0)
    assert len(evaluations) < 1000  # following the level itself takes over 5,000


@pytest.mark.parametrize("closed", [0, 0.05])
def test_a_scheduled_reopening_starts_from_the_traces_that_are_left(closed):
    changes = (Change("beta", 20, closed), Change("beta", 600, 1.5))
    scenario = replace(catalogue_scenario("seird"), days=1000, changes=changes)
    trajectory = simulate(scenario)
    assert 0 < trajectory.compartments["I"][600] < 1e-10 < 1e3 < trajectory.compartments["I"][600:].max()
    assert worst_error(trajectory, oracle.solve(scenario, trajectory.times)) < 1e-6


def test_a_wave_that_rises_from_traces_and_is_turned_by_vaccination_is_not_stepped_over():
    """The logarithm of I is a parabola, which a solver could cross in one step."""
    flows = [("S", "V", "1"), (None, "I", "1e-3 * S * I", INFECTION), ("I", "R", "I")]
    run = simulate(replace(epidemic({"S": 1400, "I": 1e-33, "R": 0, "V": 0}, ["I"], flows, {}), days=1000))
    assert run.compartments["R"][-1] == pytest.approx(1e-33 * np.exp(80) * np.sqrt(2e3 * np.pi), rel=1e-6)


def test_an_infection_that_runs_out_in_a_long_run_stops_it():
    flows = [("I", "R", "I + 0.001")]
    run = simulate(replace(epidemic({"I": 10, "R": 0}, ["I"], flows, {}), days=1000))
    assert run.stop.day == pytest.approx(np.log(10_001))


@pytest.mark.parametrize("seeding", ["1e-14 * A", "1e-13"])
@pytest.mark.parametrize("infected", [["A", "B"], ["B"]])
def test_a_strain_that_grows_from_a_rare_mutation_comes_on_time(seeding, infected):
    flows = [(None, "B", seeding), (None, "B", "B")]
    run = simulate(replace(epidemic({"A": 10, "B": 0}, infected, flows, {}), days=35))
    assert run.compartments["B"] == pytest.approx(1e-13 * np.expm1(run.times), rel=1e-6, abs=0)


def test_infection_below_any_meaningful_level_stays_extinct():
    scenario = replace(Scenario.of(load_model("sir_vital"), "endemic").with_values({"mu": 1e-4}), days=20_000)
    trajectory = simulate(scenario)
    assert trajectory.stop is None
    assert not trajectory.compartments["I"][1000:].any()
    assert trajectory.compartments["S"][-1] > 80


def test_no_outbreak_comes_from_rounding():
    scenario = Scenario.of(load_model("seiqvr"), "peru").with_values({"E": 0, "I": 0, "Q": 0})
    assert not simulate(replace(scenario, days=3000)).compartments["I"].any()
