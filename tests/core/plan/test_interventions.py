from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from core import catalogue_ids, simulate
from core.errors import InputError
from core.model import roles
from core.model.model import Change
from core.plan.interventions.days import read_day
from core.plan.interventions.plans import Intervention, Kind, Plan, apply_plan
from core.solve.batch import simulate_batch
from tests.core.models import INFECTION, age_groups, catalogue_scenario, epidemic, open_sir, scenario_of

CUT, VACCINATE, COVER, HOLD = Kind


def planned(baseline, *interventions):
    return apply_plan(baseline, Plan("a", tuple(Intervention(*one) for one in interventions)))


def scheduled(baseline, *changes):
    return replace(baseline, changes=tuple(Change(*change) for change in changes))


def assert_same(scenario, expected):
    run, wanted = simulate(scenario), simulate(expected)
    assert run.stop is None
    for name, values in {**wanted.compartments, **wanted.outputs}.items():
        assert {**run.compartments, **run.outputs}[name] == pytest.approx(values, abs=1e-6 * values.max() + 1e-9), name


def test_cuts_multiply_each_other_and_the_baselines_schedule():
    sir = catalogue_scenario("sir", beta=0.5)
    plan = planned(scheduled(sir, ("beta", 25, 0.8)), (CUT, 0.5, 10, 30), (CUT, 0.5, 20, 40))
    days_and_values = ((10, 0.25), (20, 0.125), (25, 0.2), (30, 0.4), (40, 0.8))
    assert_same(plan, scheduled(sir, *(("beta", *pair) for pair in days_and_values)))


def test_the_change_that_began_last_counts_and_then_the_baseline_returns():
    sir = catalogue_scenario("sir")
    plan = planned(scheduled(sir, ("gamma", 15, 0.1)), (HOLD, 0.4, 20, 30, "gamma"), (HOLD, 0.3, 10, 40, "gamma"))
    assert_same(plan, scheduled(sir, ("gamma", 10, 0.3), ("gamma", 20, 0.4), ("gamma", 30, 0.3), ("gamma", 40, 0.1)))


@pytest.mark.parametrize("start", [0, 12])
@pytest.mark.parametrize("as_cut", [True, False])
def test_a_fixed_infectious_period_echoes_what_was_prevented(start, as_cut):
    baseline = catalogue_scenario("sir_fixed_period")
    beta = baseline.parameters["beta"]
    one = (CUT, 0.6, start, 30) if as_cut else (HOLD, 0.4 * beta, start, 30, "beta")
    assert_same(planned(baseline, one), scheduled(baseline, ("beta", start, 0.4 * beta), ("beta", 30, beta)))


def test_echoes_are_found_through_definitions_and_in_any_order():
    flows = [("S", "E", "b * S * I / N", INFECTION), ("E", "I", "if(t < 4, 0, ripe)"), ("I", "R", "I / 5")]
    tail = '[definitions]\nripe = "I(t-4) * b(t-4) / (S(t-4) + E(t-4) + I(t-4) + R(t-4)) * S(t-4)"'
    baseline = epidemic({"S": 990, "E": 0, "I": 10, "R": 0}, ["E", "I"], flows, {"b": 0.6}, tail)
    assert_same(planned(baseline, (CUT, 0.5, 10, 30)), scheduled(baseline, ("b", 10, 0.3), ("b", 30, 0.6)))
    vaccinated = simulate(planned(baseline, (VACCINATE, 20, 5)))
    assert vaccinated.stop is None
    assert vaccinated.compartments["E"][-1] == pytest.approx(0, abs=1e-4)


def test_a_cut_spares_people_and_is_not_counted_again_in_mosquitoes():
    dengue = catalogue_scenario("dengue")
    assert_same(planned(dengue, (CUT, 0.3)), dengue.with_values({"p_h": 0.7 * dengue.parameters["p_h"]}))


def test_transmission_is_recognised_in_a_file_that_does_not_mark_it():
    flows = [("S", "I", "b * S * I / N"), ("I", "R", "I / 5"), ("R", "S", "R / 50")]
    baseline = scenario_of({"S": 990, "I": 10, "R": 0}, flows, {"b": 0.5})
    assert_same(planned(baseline, (CUT, 0.2)), baseline.with_values({"b": 0.4}))


def test_a_delay_changes_for_the_whole_run_or_not_at_all():
    baseline = catalogue_scenario("sir_delayed_control", "late_lockdown")
    assert_same(planned(baseline, (HOLD, 2, 0, None, "tau2")), baseline.with_values({"tau2": 2}))
    with pytest.raises(InputError, match="from day 0"):
        planned(baseline, (HOLD, 2, 5, None, "tau2"))


def test_vaccination_matches_a_flow_that_stops_when_nobody_is_left():
    baseline = catalogue_scenario("sir_mass_vaccination", "campaign", u=0)
    run = simulate(planned(baseline, (VACCINATE, 100, 5), (VACCINATE, 50, 5)))
    wanted = simulate(scheduled(baseline, ("u", 5, 150)))
    assert wanted.compartments["S"][-1] == pytest.approx(0, abs=1e-6)
    assert run.compartments["S"].min() >= 0
    for name in "SIRV":
        assert run.compartments[name] == pytest.approx(wanted.compartments[name], abs=0.1)


@pytest.mark.parametrize("incidence", ["b * S * I / N", "b * S * I / (S + I + R)"])
def test_the_vaccinated_still_count_in_the_population_and_still_die(incidence):
    run = simulate(planned(open_sir(incidence, b=0.3), (VACCINATE, 8)))
    wanted = simulate(open_sir(incidence, [("S", "R", "8")], b=0.3))
    assert run.compartments["I"] == pytest.approx(wanted.compartments["I"], rel=1e-6)
    assert sum(run.compartments.values()) == pytest.approx(1000)


def test_a_vaccine_wanes_or_leaks_where_the_model_says_so():
    for model_id, target in (("seirs", "R"), ("seiqvr", "V")):
        baseline = catalogue_scenario(model_id)
        model = planned(baseline, (VACCINATE, 10)).model
        assert (model.compartments, model.flows[-1].target) == (baseline.model.compartments, target)


def test_groups_share_the_doses_by_their_size_and_a_coverage_is_reached():
    baseline = age_groups(2).with_values({"S1": 3000, "S2": 1000})
    run = simulate(planned(baseline, (VACCINATE, 1000, 0, 0.01)), [0.01])
    assert [run.compartments[f"S{n}_vaccinated"][0] for n in (1, 2)] == pytest.approx([7.5, 2.5], rel=1e-3)
    covered = simulate(planned(catalogue_scenario("sir", S=1000, I=0), (COVER, 0.6, 5, 19)))
    assert covered.compartments["S"][[5, 19, 100]] == pytest.approx([1000, 400, 400])


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_every_model_takes_every_kind(model_id):
    baseline = replace(catalogue_scenario(model_id), days=30)
    people = sum(baseline.initial[name] for name in roles.hosts(baseline.model))
    assert_same(planned(baseline, (CUT, 0), (VACCINATE, 0), (COVER, 0, 1, 2)), baseline)
    run = simulate(planned(baseline, (CUT, 0.3, 2, 9), (VACCINATE, people / 5, 3), (COVER, 0.2, 1, 2)))
    assert run.stop is None
    assert min(values.min() for values in run.compartments.values()) > -1e-6
    assert run.cumulative["infections"][-1] < simulate(baseline).cumulative["infections"][-1]


def test_a_plan_keeps_its_meaning_when_the_baseline_is_varied():
    baseline, varied = catalogue_scenario("sir"), {"beta": [0.4, 0.7], "gamma": [0.15, 0.25], "S": [5e4, 2e5]}
    plan = [(CUT, 0.5, 10, 30), (HOLD, 0.3, 15, 25, "gamma"), (COVER, 0.2, 0, 5), (VACCINATE, 100, 20)]
    batch = simulate_batch(planned(baseline, *plan), varied)
    for member in range(2):
        own = baseline.with_values({name: values[member] for name, values in varied.items()})
        beta, gamma = own.parameters.values()
        own = scheduled(own, ("beta", 10, beta / 2), ("beta", 30, beta), ("gamma", 15, 0.3), ("gamma", 25, gamma))
        wanted = simulate(planned(own, *plan[2:])).compartments["I"]
        assert np.allclose(batch.compartments["I"][member], wanted, rtol=1e-5)


def test_added_names_do_not_collide_with_the_users():
    flows = [("S", "S_vaccinated", "plan_remaining * S * S_vaccinated", INFECTION)]
    baseline = epidemic({"S": 99, "S_vaccinated": 1}, ["S_vaccinated"], flows, {"plan_remaining": 0.002})
    assert_same(planned(baseline, (CUT, 0.5), (VACCINATE, 0)), baseline.with_values({"plan_remaining": 0.001}))


@pytest.mark.parametrize(
    ("one", "words"),
    [
        ((CUT, 1.2), "0% to 100%"),
        ((CUT, float("nan")), "0% to 100%"),
        ((VACCINATE, -1), "0 or more"),
        ((CUT, 0.5, 10, 10), "end after it starts"),
        ((CUT, 0.5, -1), "day -1"),
        ((COVER, 0.5), "Give it an end"),
        ((HOLD, 1, 0, None, "kk"), "Did you mean “k”"),
        ((CUT, 0.5), "infection = true"),
        ((VACCINATE, 5), "no susceptible"),
    ],
)
def test_a_bad_intervention_is_explained(one, words):
    with pytest.raises(InputError, match=words):
        planned(scenario_of({"A": 5, "B": 0}, [("A", "B", "k * A")], {"k": 1}), one)


def test_a_day_is_a_number_or_a_date_that_cannot_be_misread():
    start = date(2020, 3, 13)
    assert [read_day(text, start, ",") for text in ("12,5", "2020-4-1")] == [12.5, 19]
    for text in ("1/4", "1.4.2020", "2020-02-30", "2020-03-12"):
        with pytest.raises(InputError):
            read_day(text, start)
