from dataclasses import replace

import pytest

from core import Scenario, load_model
from core.errors import InputError
from core.model.model import Change
from core.plan.control.choices import Limits
from core.plan.control.outbreak import outbreak_of
from core.plan.control.shortest import shortest_intervention
from core.plan.control.structure import fitting_models, suggested_model
from core.solve.trajectory import simulate
from tests.core.models import INFECTION, scenario_of

PARAMETERS = {"b": 0.5, "g": 0.2, "masks": 0.0, "f": 0.1, "lag": 2}


def own(infection="b * X * Y / N", removals=(("Y", "Z", "g * Y"),), tail="", marks=(INFECTION,), **values):
    flows = [("X", "Y", infection, *marks), *removals]
    people = {"Z": 0, "Y": 1, "X": 999, "D": 0}
    return scenario_of(people, flows, PARAMETERS | values, head='infected = ["Y"]' if marks else "", tail=tail)


@pytest.mark.parametrize(
    "scenario",
    [
        own(),
        own(marks=()),
        own("Y * b / 1000 * X"),
        own("force * X", tail='[definitions]\nforce = "(1 - masks) * b * Y / (X + (Y + Z) + D)"', masks=0.3),
        own("0.6 * b * X * Y / N + 0.2 * Y * X / N^1"),
        own(removals=[("Y", "Z", "(1 - f) * g * Y"), ("Y", "D", "f * Y / 5")]),
        own("b * X * Y / 1000", removals=[("Y", "Z", "0.15 * Y"), ("Y", None, "0.05 * Y")]),
    ],
)
def test_an_equivalent_file_gets_the_same_plan(scenario):
    plan = shortest_intervention(scenario, Limits(0.1, 0.5))
    assert (plan.schedule.start, plan.schedule.end) == pytest.approx((16.439, 31.446), abs=1e-3)
    run = simulate(scenario.with_values({"masks": 0}), plan.unchecked.times[::40])
    for name, levels in plan.outbreak.compartments(plan.unchecked.s, plan.unchecked.i).items():
        assert levels[::40] == pytest.approx(run.compartments[name], abs=1e-2)


@pytest.mark.parametrize(
    ("scenario", "reason"),
    [
        (Scenario.of(load_model("seir")), r"newly infected \(E\)"),
        (Scenario.of(load_model("sis")), "I → S"),
        (Scenario.of(load_model("sir_vital")), "∅ → S"),
        (Scenario.of(load_model("sir_delays")), "earlier numbers"),
        (own("b * if(t > 5000, 2, 1) * X * Y / N"), "depends on the day"),
        (own("b * X * min(Y, 1e9) / N"), "not a constant times X·Y"),
        (own("b * X * Y / (X + Y + Z)"), "not a constant times X·Y"),
        (own(removals=[("Y", None, "g * Y")]), "not a constant times X·Y"),
        (own(removals=[("Y", "Z", "g * Y^2")]), "not a constant times Y"),
        (own(removals=[]), "nobody leaves Y"),
        (own("b * X", marks=()), "no flow of infections"),
    ],
)
def test_any_other_model_is_told_why_not_and_what_to_do(scenario, reason):
    with pytest.raises(InputError, match=f"{reason}.*least-effort.*sir_npi"):
        outbreak_of(scenario)


def test_the_catalogue_is_searched_by_structure():
    expected = ["sir", "sir_delayed_control", "sir_mass_action", "sir_mortality", "sir_npi"]
    assert [model.id for model in fitting_models()] == expected
    assert (suggested_model(False).id, suggested_model(True).id) == ("sir_npi", "sir_delayed_control")


def test_delays_are_read_from_a_file_with_other_names():
    outbreak = outbreak_of(own("(1 - masks(t - lag)) * b * X * Y / N", tail='[outputs]\nseen = "Y(t - 3 * lag)"'))
    assert (outbreak.action_delay, outbreak.report_delay) == (2, 6)


def test_the_own_cut_and_later_changes_are_set_aside_aloud():
    scenario = Scenario.of(load_model("sir_npi"))
    assert outbreak_of(scenario).notices == ()
    changes = (Change("beta", 0, 0.6), Change("gamma", 10, 0.3))
    outbreak = outbreak_of(replace(scenario.with_values({"u": 0.4}), changes=changes))
    assert (outbreak.free.beta, outbreak.free.gamma) == pytest.approx((0.6, 0.2))
    assert [notice.values for notice in outbreak.notices] == [{"name": "u"}, {"names": "gamma"}]


def test_several_cuts_all_stay():
    outbreak = outbreak_of(own("(1 - masks) * (1 - f) * b * X * Y / N", masks=0.5))
    assert outbreak.free.beta == pytest.approx(0.5 * 0.5 * 0.9)
    assert "(masks, f) stay" in str(outbreak.notices[0])
