from dataclasses import replace

import numpy as np
import pytest

from core import Change, Scenario, load_model, simulate
from core.analysis.key_figures import key_figures
from core.model import roles
from core.solve.sampling import simulate_for_drawing
from tests.core.models import epidemic


def figures(scenario):
    return key_figures(simulate_for_drawing(scenario))


@pytest.mark.parametrize(("beta", "gamma", "days"), [(0.5, 0.2, 100), (2, 1, 3000), (40, 5, 365), (300, 100, 3650)])
def test_sir_peak_matches_its_closed_form_however_brief(beta, gamma, days):
    scenario = replace(Scenario.of(load_model("sir")).with_values({"beta": beta, "gamma": gamma}), days=days)
    threshold = 1e5 * gamma / beta
    peak = figures(scenario).peak
    assert peak.value == pytest.approx(1e5 - threshold + threshold * np.log(threshold / 99_990), rel=2e-6)
    assert simulate(scenario, [peak.day]).compartments["S"][0] == pytest.approx(threshold, rel=2e-3)


def test_a_peak_at_a_change_is_not_rounded_off():
    scenario = replace(Scenario.of(load_model("sir")), changes=(Change("beta", 20.3, 0),))
    peak = figures(scenario).peak
    assert (peak.day, peak.value) == (20.3, pytest.approx(simulate(scenario, [20.3]).compartments["I"][0]))


def test_a_peak_where_a_source_runs_out_is_not_rounded_off():
    flows = [("P", "I", "10", "stop_when_empty = true"), ("I", None, "0.1 * I")]
    peak = figures(epidemic({"P": 103, "I": 0}, ["I"], flows, {})).peak
    assert (peak.value, peak.day) == pytest.approx((100 * -np.expm1(-1.03), 10.3), rel=1e-5)


def test_a_run_with_a_threshold_that_stops_at_once_peaks_on_day_0():
    peak = figures(epidemic({"I": 5, "X": 0}, ["I"], [(None, "I", "if(I > 1, 1 / X, 0)")], {})).peak
    assert (peak.value, peak.day) == (5, 0)


def test_a_curve_that_has_not_turned_has_no_known_peak():
    assert figures(replace(Scenario.of(load_model("sir")), days=10)).peak.still_rising
    assert figures(replace(Scenario.of(load_model("sis")), days=1000)).peak.still_rising


def test_total_infected_counts_the_first_cases():
    run = simulate_for_drawing(Scenario.of(load_model("sir")))
    result = key_figures(run)
    assert result.total_infected == pytest.approx(1e5 - run.compartments["S"][-1])
    assert result.share_infected == pytest.approx(result.total_infected / 1e5)


@pytest.mark.parametrize("model_id", ["sis", "seirs", "sir_vital"])
def test_no_share_where_people_arrive_or_are_reinfected(model_id):
    assert figures(Scenario.of(load_model(model_id))).share_infected is None


def test_mosquitoes_are_not_counted_as_people():
    run = simulate_for_drawing(Scenario.of(load_model("dengue")))
    result = key_figures(run)
    assert result.peak.compartments == ("I_h",)
    assert result.total_infected == pytest.approx(sum(run.compartments[name][-1] for name in ("E_h", "I_h", "R_h")))


@pytest.mark.parametrize("model_id", ["seir", "seihrd", "seiqvr", "sir_delays"])
def test_the_peak_is_that_of_the_infectious(model_id):
    assert roles.infectious(load_model(model_id)) == ("I",)
