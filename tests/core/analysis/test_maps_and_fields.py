from dataclasses import replace

import numpy as np
import pytest
from scipy.special import lambertw

from core import Change, InputError
from core.analysis.dynamics import Dynamics
from core.analysis.grids import Quantity, Varied
from core.analysis.key_figures import key_figures
from core.analysis.parameter_map import parameter_map
from core.analysis.phase_field import phase_field, plane_of
from core.analysis.reproduction import basic_reproduction_number
from core.analysis.sweep import sweep
from core.analysis.totals import totals_of
from core.solve.sampling import simulate_for_drawing
from tests.core.models import catalogue_scenario

SIR = replace(catalogue_scenario("sir"), days=400)
BETA, GAMMA = Varied("beta", 0.5, 6), Varied("gamma", 0.1, 0.4)


def test_peaks_and_final_sizes_match_their_closed_forms():
    peaks, sizes = (parameter_map(SIR, each, BETA, GAMMA, 12) for each in (Quantity.PEAK, Quantity.FINAL_SIZE))
    r0, s0 = peaks.x / peaks.y[:, None], SIR.initial["S"] / 1e5
    assert peaks.reproduction == pytest.approx(r0)
    assert peaks.values == pytest.approx(1e5 * (1 - (1 + np.log(r0 * s0)) / r0), rel=1e-6)
    assert sizes.values == pytest.approx(1e5 * (1 + lambertw(-r0 * s0 * np.exp(-r0)).real / r0), rel=1e-5)
    assert not peaks.cautions


@pytest.mark.parametrize(
    ("model_id", "days", "across", "up"),
    [
        ("seirs", 200, Varied("beta", 0.1, 2), Varied("omega", 0.002, 0.05)),
        ("sir_mass_vaccination", 60, Varied("beta", 0.3, 1), Varied("gamma", 0.05, 0.2)),
        ("sir_fixed_period", 25, Varied("beta", 3e-5, 9e-5), Varied("tau", 0.1, 12)),
        ("seir", 30, Varied("beta", 0.8, 2), Varied("sigma", 1e4, 2e4)),  # stiff
    ],
)
def test_a_map_equals_the_key_figures_of_single_runs(model_id, days, across, up):
    scenario = replace(catalogue_scenario(model_id), days=days, changes=(Change("beta", 20.3, across.low),))
    peaks, sizes = (parameter_map(scenario, each, across, up, 3) for each in (Quantity.PEAK, Quantity.FINAL_SIZE))
    for row, column in [(0, 0), (0, 2), (1, 1), (2, 0), (2, 2)]:
        run = simulate_for_drawing(scenario.with_values({across.name: peaks.x[column], up.name: peaks.y[row]}))
        figures = key_figures(run)
        assert peaks.values[row, column] == pytest.approx(np.nan if run.stop else figures.peak.value, 1e-6, nan_ok=True)
        total = np.nan if run.stop else figures.total_infected
        assert sizes.values[row, column] == pytest.approx(total, 1e-6, nan_ok=True)


def test_a_map_is_coarse_only_where_many_runs_must_be_solved_alone():
    scenario, beta = replace(catalogue_scenario("sir_fixed_period"), days=0.01), Varied("beta", 1e-5, 3e-5)
    assert len(parameter_map(scenario, Quantity.PEAK, beta, Varied("tau", 1, 2)).x) == 60
    assert len(parameter_map(scenario, Quantity.FINAL_SIZE, beta, Varied("tau", 0.1, 1)).x) == 20


def test_the_threshold_lies_where_r0_is_one():
    x, y = parameter_map(SIR, Quantity.R0, Varied("beta", 0.05, 0.5), GAMMA).threshold
    assert len(x) > 100
    assert x == pytest.approx(y, rel=1e-3)


@pytest.mark.parametrize(
    ("model_id", "across", "up"),
    [("seiqvr", "omega", "mu"), ("sir_fixed_period", "tau", "beta"), ("sir_mass_action", "S", "gamma")],
)
def test_a_map_of_r0_equals_single_computations(model_id, across, up):
    scenario = catalogue_scenario(model_id)
    present = {**scenario.parameters, **scenario.initial}
    chart = parameter_map(
        scenario, Quantity.R0, *(Varied(n, present[n] / 2, 2 * present[n] + 1e-3) for n in (across, up)), 3
    )
    expected = [[basic_reproduction_number(scenario.with_values({across: x, up: y})) for x in chart.x] for y in chart.y]
    assert chart.values == pytest.approx(np.array(expected), rel=1e-10)


def test_a_map_says_where_runs_stop_or_are_cut_short():
    short = parameter_map(replace(SIR, days=20), Quantity.PEAK, BETA, GAMMA, 4)
    assert short.unfinished[:, 0].all()
    assert "still under way" in str(short.cautions[0])
    delayed = replace(catalogue_scenario("sir_delays", beta=0.6, gamma=0.2), days=60)
    chart = parameter_map(delayed, Quantity.PEAK, Varied("tau2", 0.5, 10), Varied("tau1", 1, 2), 2)
    assert np.isnan(chart.values).tolist() == [[False, True]] * 2
    assert "stopped" in str(chart.cautions[0])


def test_a_map_needs_two_names():
    with pytest.raises(InputError, match="Both axes"):
        parameter_map(SIR, Quantity.R0, BETA, BETA)


def test_a_sweep_runs_each_value_and_says_when_a_schedule_overrides_it():
    family = sweep(catalogue_scenario("seir_newborn_vaccination"), "p", [0, 0.5, 0.9])
    assert [run.r0 / family.runs[0].r0 for run in family.runs] == pytest.approx([1, 0.5, 0.1])
    assert [run.r_start for run in family.runs] == pytest.approx([0.999 * family.runs[0].r0] * 3)
    assert not family.cautions
    scheduled = sweep(replace(SIR, changes=(Change("beta", 30, 0.1),)), "beta", [0.4])
    assert "day 30" in str(scheduled.cautions[0])


def field_of(scenario, axes, spans):
    dynamics, start = Dynamics.of(scenario), np.array(list(scenario.initial.values()))
    plane = plane_of(dynamics.model, totals_of(dynamics), axes)
    return phase_field(dynamics, plane, start, spans, (12, 12)), plane.deciding(dynamics, start)


def test_the_field_of_sir_keeps_the_population_and_is_no_slice():
    field, held = field_of(SIR, (0, 1), ((0, 1e5), (0, 1e5)))
    (s, i), inside = field.places, field.places.sum(axis=0) <= 1e5
    assert held == []
    assert np.isnan(field.changes[:, field.places.sum(axis=0) > 1.001e5]).all()
    assert field.changes[1, inside] == pytest.approx((0.5 * s * i / 1e5 - 0.2 * i)[inside])
    assert len(field.nullclines[0][0]) == 0
    assert field.nullclines[1][0] == pytest.approx(40_000)


def test_a_field_names_what_it_holds_still():
    assert field_of(catalogue_scenario("seir"), (0, 2), ((0, 1e5), (0, 1e4)))[1] == [1]
    assert field_of(catalogue_scenario("sir_vital"), (0, 1), ((0, 1e4), (0, 1e3)))[1] == []
