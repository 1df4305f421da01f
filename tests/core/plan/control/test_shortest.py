import math
from dataclasses import replace

import numpy as np
import pytest

from core import Scenario, load_model
from core.errors import InputError
from core.model.model import Change
from core.plan.control.choices import Limits
from core.plan.control.problem import Problem
from core.plan.control.shortest import sampled, shortest_intervention
from core.solve.trajectory import simulate
from tests.core.plan.control.direct import optimised


def plan_for(beta=0.5, gamma=0.2, cap=0.1, strongest=0.5, s=0.999, i=0.001, people=1.0, model="sir_npi"):
    values = {"beta": beta, "gamma": gamma, "S": people * s, "I": people * i, "R": people * max(0, 1 - s - i)}
    return shortest_intervention(Scenario.of(load_model(model)).with_values(values), Limits(cap, strongest))


def actions(plan):
    return " ".join(phase.action for phase in plan.schedule.phases)


def followed(plan, until=math.inf, late_by=0.0):
    """The ordinary solver's run under the plan's u(t), as steps. Measures stop on day `until`."""
    edges = [np.linspace(p.start, p.end, 60 if p.action == "hold" else 2) for p in plan.schedule.measures]
    edges = np.unique(np.concatenate(edges).clip(0, until))
    cuts = sampled(plan.outbreak, plan.schedule, (edges[1:] + edges[:-1]) / 2).reduction
    changes = tuple(Change("u", day + late_by, cut) for day, cut in zip(edges, [*cuts, 0], strict=True))
    scenario = replace(plan.outbreak.scenario, changes=changes, days=plan.schedule.end + 60)
    return simulate(scenario, np.linspace(0, scenario.days, 3000))


@pytest.mark.parametrize(
    ("case", "start", "end"),
    [((0.5, 0.2, 0.1, 0.5, 0.999, 0.001), 16.439, 31.446), ((0.52, 1 / 7, 0.05, 0.7, 0.9999, 0.0001), 16.737, 95.652)],
)
@pytest.mark.parametrize("people", [1, 2_402_598])
def test_reference_plans(case, start, end, people):
    schedule = plan_for(*case, people=people).schedule
    assert (schedule.start, schedule.end, schedule.peak) == pytest.approx((start, end, case[2]), abs=6e-4)


def test_a_cap_that_cannot_be_kept_gives_the_lowest_peak():
    plan = plan_for(cap=0.02, strongest=0.4)
    schedule = plan.schedule
    assert (schedule.feasible, schedule.start, schedule.end) == (False, None, None)
    run = simulate(plan.outbreak.scenario.with_values({"u": 0.4}), np.arange(0, 200, 0.02))
    assert schedule.peak == pytest.approx(run.compartments["I"].max(), rel=1e-6)


STARTS = {
    "every phase": ({}, "wait brake hold push free"),
    "Rc below 1": ({"strongest": 0.8, "cap": 0.05}, "wait hold push free"),
    "Rc of 1": ({"strongest": 0.6}, "wait hold push free"),
    "a full stop": ({"strongest": 1}, "wait hold push free"),
    "on the cap": ({"s": 0.78, "i": 0.1}, "hold push free"),
    "on the cap, late": ({"s": 0.55, "i": 0.1}, "push free"),
    "many immune": ({"s": 0.7, "i": 0.001, "cap": 0.02}, "wait hold push free"),
    "barely unsafe": ({"cap": 0.23}, "wait push free"),
    "a weak cut": ({"cap": 0.2, "strongest": 0.1}, "wait brake push free"),
    "one case in a billion": ({"s": 1 - 1e-9, "i": 1e-9}, "wait brake hold push free"),
}


@pytest.mark.parametrize(("values", "phases"), STARTS.values(), ids=STARTS)
def test_the_ordinary_solver_keeps_the_cap_under_the_plan_and_not_under_less(values, phases):
    plan = plan_for(**values, people=1000)
    cap, end, run = 1000 * plan.limits.cap, plan.schedule.end, followed(plan)
    assert actions(plan) == phases
    assert run.compartments["I"].max() == pytest.approx(cap, rel=1e-4)
    assert run.compartments["I"][run.times > end].max() == pytest.approx(cap, rel=1e-4)
    path = sampled(plan.outbreak, plan.schedule, run.times)
    for name, levels in plan.outbreak.compartments(path.s, path.i).items():
        assert levels == pytest.approx(run.compartments[name], abs=0.02)
    assert 0 <= path.reduction.min() <= path.reduction.max() <= plan.limits.max_reduction
    assert followed(plan, until=end - 0.1).compartments["I"].max() > 1.001 * cap
    assert followed(plan, late_by=0.25).compartments["I"].max() > 1.001 * cap


@pytest.mark.parametrize(
    ("case", "guess"),
    [
        ((0.5, 0.2, 0.1, 0.5, 0.999, 0.001), (10, 30)),
        ((0.5, 0.2, 0.08, 0.9, 0.999, 0.001), (10, 30)),
        ((0.5, 0.2, 0.2, 0.5, 0.999, 0.001), (15, 10)),
        ((0.5, 0.2, 0.2, 0.1, 0.999, 0.001), (10, 15)),
    ],
)
def test_a_direct_optimisation_comes_to_the_same_days(case, guess):
    schedule = plan_for(*case).schedule
    start, end = optimised(*case, guess)
    assert (start, end) == pytest.approx((schedule.start, schedule.end), abs=0.05)
    assert end - start > schedule.end - schedule.start - 0.002


def test_no_other_start_of_the_last_push_ends_sooner():
    random = np.random.default_rng(1)
    checked = 0
    for r0, cap, strongest in random.uniform([1.2, -3, 0.2], [12, -0.5, 1], (80, 3)):
        plan = plan_for(0.2 * r0, 0.2, 10**cap, strongest, 1 - 1e-5, 1e-5)
        if hold := next((phase for phase in plan.schedule.phases if phase.action == "hold"), None):
            problem, checked = Problem(plan.outbreak.free, plan.limits), checked + 1
            for s in np.linspace(1 / r0, hold.state.s, 40)[1:]:
                state = hold.state._replace(s=s)
                days = (hold.state.s - s) / (0.2 * 10**cap) + problem.braked.days(state, problem.push_burden(state))
                assert hold.start + days > plan.schedule.end - 1e-6
    assert checked > 15


@pytest.mark.parametrize(
    ("values", "peak"),
    [
        ({"cap": 0.3}, 1 - 0.4 * (1 + math.log(2.5 * 0.999))),
        ({"cap": 0.3, "strongest": 0}, 1 - 0.4 * (1 + math.log(2.5 * 0.999))),
        ({"beta": 0.1}, 0.001),
        ({"beta": 0}, 0.001),
        ({"s": 0.3, "i": 0.1}, 0.1),
        ({"s": 0, "i": 0.05}, 0.05),
        ({"s": 1, "i": 0}, 0),
    ],
)
def test_a_safe_start_needs_nothing(values, peak):
    plan = plan_for(**values)
    schedule = plan.schedule
    assert (schedule.feasible, schedule.start, schedule.end, schedule.least_reduction) == (True, None, None, 0)
    assert (schedule.peak, plan.path.i.max()) == pytest.approx((peak, peak), rel=1e-3)
    assert not plan.path.reduction.any()


@pytest.mark.parametrize("values", [{"s": 0.8, "strongest": 1}, {"s": 0.2}, {"s": 0.8, "beta": 0.1}])
def test_no_cut_helps_a_start_above_the_cap(values):
    schedule = plan_for(i=0.15, **values).schedule
    assert (schedule.feasible, schedule.least_reduction, schedule.peak) == (False, None, 0.15)


@pytest.mark.parametrize("values", [{}, {"cap": 0.002}, {"s": 0.85, "i": 0.1}, {"s": 0.7, "i": 0.01, "cap": 0.02}])
def test_the_least_reduction_is_just_enough_and_must_start_at_once(values):
    least = plan_for(**values, strongest=0).schedule.least_reduction
    plan = plan_for(**values, strongest=least)
    assert (plan.schedule.feasible, plan.schedule.start) == (True, 0)
    assert not plan_for(**values, strongest=least - 1e-3).schedule.feasible
    scenario = replace(plan.outbreak.scenario, days=1000).with_values({"u": least})
    assert simulate(scenario, np.arange(0, 1000, 0.1)).compartments["I"].max() == pytest.approx(plan.limits.cap, 1e-5)


def test_a_measure_that_acts_late_cannot_act_in_the_first_days():
    assert plan_for(model="sir_delayed_control").schedule.end == pytest.approx(31.446, abs=1e-3)
    assert plan_for(s=0.85, i=0.06, strongest=0.9).schedule.feasible
    plan = plan_for(s=0.85, i=0.06, strongest=0.9, model="sir_delayed_control")
    assert (plan.schedule.feasible, plan.schedule.least_reduction) == (False, None)
    run = simulate(replace(plan.outbreak.scenario, changes=(Change("beta", 0, 0.05),)))
    assert plan.schedule.peak == pytest.approx(run.compartments["I"].max(), rel=1e-6)


def test_the_path_outlasts_a_short_horizon_but_not_a_century():
    plan = plan_for(cap=0.002, strongest=0.8)
    assert plan.path.times[-1] > plan.schedule.end > 1400
    assert plan.unchecked.i.max() == pytest.approx(0.23388, rel=1e-3)
    plan = plan_for(cap=1e-6, strongest=0.8, s=1 - 1e-7, i=1e-7)
    assert plan.schedule.end == pytest.approx(0.6 / (0.2 * 1e-6), rel=0.01)
    assert "first 100 years" in str(plan.notices[-1])


@pytest.mark.parametrize("values", [{"cap": 0}, {"cap": 5000}, {"strongest": 1.1}, {"gamma": 0}, {"people": 0}])
def test_impossible_values_are_refused(values):
    with pytest.raises(InputError):
        plan_for(**values)
