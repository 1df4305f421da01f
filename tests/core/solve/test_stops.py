import numpy as np
import pytest

from core import Scenario, load_model, simulate
from core.progress import Cancelled
from core.solve import integrate, walk
from core.solve.stops import Reason
from tests.core.models import scenario_of
from tests.core.solve import oracle


def stopped(scenario, times=None):
    run = simulate(scenario, times)
    values = np.array(list(run.compartments.values()))
    assert np.isfinite(values).all()
    assert values.min() > -1e-6
    assert run.times[-1] <= run.stop.day
    return run


def test_delayed_removal_goes_negative_on_the_known_day():
    values = {"beta": 0.6, "gamma": 0.2, "tau1": 2, "tau2": 10, "S": 990, "I": 10, "R": 0}
    run = stopped(Scenario.of(load_model("sir_delays")).with_values(values))
    assert (run.stop.reason, run.times[-1]) == (Reason.NEGATIVE, 29)
    before, after = oracle.solve(run.scenario, [run.stop.day - 1e-5, run.stop.day + 1e-5])[1]
    assert before > 0 > after
    assert "day 29.24: compartment I would fall below zero" in str(run.stop)


def test_constant_removal_is_not_clipped():
    run = stopped(scenario_of({"S": 100, "V": 0}, [("S", "V", "8")]))
    assert (run.stop.subject, run.stop.day) == ("S", pytest.approx(12.5))
    assert run.compartments["S"][-1] == pytest.approx(4)


def test_a_coarse_step_does_not_hide_a_dip():
    run = stopped(scenario_of({"X": 1}, [("X", None, "if(t < 20, 0.1, -1)")]), [0, 50, 100])
    assert run.stop.day == pytest.approx(10)


def test_negative_from_the_start():
    run = stopped(scenario_of({"X": 0}, [("X", None, "1")]))
    assert (run.stop.day, list(run.times)) == (pytest.approx(0, abs=1e-9), [0])


@pytest.mark.parametrize(
    ("rate", "day"),
    [("X^2 / 10.5", 10.5), ("X^5 / 42", 10.5), ("X", 15 * np.log(10)), ("X(t - 1e-3)^2 / 10.5", 10.53)],
)
def test_blow_up(rate, day):
    run = stopped(scenario_of({"X": 1}, [(None, "X", rate)]))
    assert (run.stop.reason, run.stop.day) == (Reason.UNBOUNDED, pytest.approx(day, abs=0.2))


@pytest.mark.parametrize(
    ("rate", "day"), [("sqrt(50.5 - t)", 50.5), ("sqrt(7.5 - Y)", 7.5), ("1 / X", 0), ("log(X)", 0)]
)
def test_a_rate_without_a_value_is_named(rate, day):
    run = stopped(scenario_of({"X": 0, "Y": 0}, [(None, "Y", "1"), (None, "X", rate)]))
    assert (run.stop.reason, run.stop.day) == (Reason.UNDEFINED, pytest.approx(day, abs=0.01))
    assert "flow 2 (→ X)" in str(run.stop)


def test_an_empty_population_is_named_as_a_division_by_zero():
    run = stopped(Scenario.of(load_model("sir")).with_values({"S": 0, "I": 0}))
    assert "flow 1 (S → I) has no value" in str(run.stop)


def test_a_root_of_a_vanishing_compartment_is_no_fault():
    run = simulate(scenario_of({"X": 100}, [("X", None, "sqrt(X)")], head='infected = ["X"]'))
    assert run.stop is None
    assert np.allclose(run.compartments["X"], np.maximum(10 - run.times / 2, 0) ** 2, atol=1e-6)


def test_work_is_bounded_and_the_valid_part_kept(monkeypatch):
    monkeypatch.setattr(integrate, "_MOST_BLIND_CALLS", 20_000)
    monkeypatch.setattr(walk, "_MOST_STEPS", 10_000)
    run = stopped(scenario_of({"X": 10}, [(None, "X", "200 * cos(200 * t)")], days=3000))
    assert run.stop.reason is Reason.BUDGET
    assert len(run.times) > 3
    assert np.allclose(run.compartments["X"], 10 + np.sin(200 * run.times), atol=1e-4)


@pytest.mark.parametrize("rate", ["1000 * cos(1000 * t)", "1000 * cos(1000 * t) + 0 * X(t - 1)"])
def test_a_long_run_can_be_cancelled(rate):
    calls = []

    def cancel_soon(fraction):
        calls.append(fraction)
        if len(calls) == 4:
            raise Cancelled

    with pytest.raises(Cancelled):
        simulate(scenario_of({"X": 10}, [(None, "X", rate)], days=3000), progress=cancel_soon)
    assert len(calls) == 4


@pytest.mark.parametrize("model_id", ["sir", "seiqvr", "sir_delays", "sir_mass_vaccination", "sir_beds", "dengue"])
@pytest.mark.parametrize("factor", [0, 1e-30, 1e6, 1e60])
def test_extreme_values_end_in_a_result_or_a_stop(model_id, factor):
    base = Scenario.of(load_model(model_id))
    name = next(name for name, quantity in base.model.parameters.items() if quantity.unit.en != "fraction")
    run = simulate(base.with_values({name: base.parameters[name] * factor}))
    values = np.array(list(run.compartments.values()))
    assert np.isfinite(values).all()
    assert values.min() >= -1e-6 * values.max()
    assert (run.stop is None) == (run.times[-1] == base.days)
