import json
from dataclasses import replace

import numpy as np
import pytest

from core import Change, Scenario, load_model, simulate
from core.analysis.exploration import explore
from core.analysis.spectrum import jacobians, spectra
from tests.core.models import scenario_of


def test_jacobian_follows_the_state_and_the_schedule():
    scenario = replace(Scenario.of(load_model("sir_mass_action")), changes=(Change("beta", 2, 0.001),))
    run, gamma = simulate(scenario), scenario.parameters["gamma"]
    for day, beta in ((1, scenario.parameters["beta"]), (5, 0.001)):
        s, i = run.compartments["S"][day], run.compartments["I"][day]
        expected = [[-beta * i, -beta * s, 0], [beta * i, beta * s - gamma, 0], [0, gamma, 0]]
        np.testing.assert_allclose(jacobians(run, [day])[0], expected, rtol=1e-13)


def test_eigenvalues_at_the_reference_equilibria(shared):
    compared = 0
    for row in json.loads((shared / "reference" / "equilibria.json").read_text(encoding="utf-8")):
        for equilibrium in row["equilibria"]:
            scenario = Scenario(load_model(row["model"]), row["parameters"], equilibrium["state"], days=0.01)
            found = spectra(simulate(scenario), [0])[0]
            for real, imaginary in equilibrium["eigenvalues"]:
                assert abs(found - complex(real, imaginary)).min() < 1e-6
                compared += 1
    assert compared > 50


def test_derivatives_pass_through_every_function():
    rate = "if(X > 1, min(X^2, 100) + max(X, 0) + abs(-X) + sqrt(X) + log(X) + exp(-X) + sin(X) + cos(X), 0)"
    slope = 8 + 1 + 1 + 0.25 + 0.25 - np.exp(-4) + np.cos(4) - np.sin(4)
    assert jacobians(simulate(scenario_of({"X": 4}, [("X", None, rate)], days=0.01)), [0]).item() == pytest.approx(
        -slope
    )


def test_a_flow_out_of_an_empty_source_carries_what_arrives():
    flows = [("S", "V", "100", "stop_when_empty = true"), ("V", "S", "0.1 * V")]
    run = simulate(scenario_of({"S": 100, "V": 0}, flows, days=5))
    assert jacobians(run, [0, 5])[:, 1, 1] == pytest.approx([-0.1, 0])


@pytest.mark.parametrize("days", [100, 3000])
@pytest.mark.parametrize("sketch", [False, True])
def test_the_trail_is_symmetric_and_follows_the_true_path(days, sketch):
    scenario = replace(Scenario.of(load_model("sir")), days=days)
    trail = explore(scenario, None, sketch).trail
    np.testing.assert_allclose(np.sort_complex(trail), np.sort_complex(trail.conj()), atol=1e-12)
    exact = spectra(simulate(scenario, np.linspace(0, 100, 20_001)), np.arange(20_001)).ravel()
    midway = ((trail[1:] + trail[:-1]) / 2).ravel()
    assert max(abs(exact - point).min() for point in midway) < 0.01  # of a path 0.45 wide
