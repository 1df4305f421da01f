from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from core import Scenario, load_model
from core.errors import InputError
from core.model.model import Change
from core.plan.control.choices import Information, Limits
from core.plan.control.late import late_control
from core.plan.control.shortest import shortest_intervention
from core.progress import Cancelled
from core.solve.trajectory import simulate

SCENARIO = Scenario.of(load_model("sir_delayed_control"))
_late_control = cache(late_control)


def compared(cap=0.1, strongest=0.5, scenario=SCENARIO, **information):
    return _late_control(scenario, Limits(cap, strongest), Information(**information))


@pytest.mark.parametrize(("guess", "gains"), [(0, (2, 1)), (0, (1, 0.5)), (0.8, (2, 1))])
def test_the_estimate_converges_from_a_wrong_guess(guess, gains):
    comparison = compared(guess=guess, gains=gains)
    path = comparison.runs["predicted"].path
    error, settled = abs(comparison.estimated_s - path.s), path.times >= 90
    assert error[0] == pytest.approx(0.9999 - guess)
    assert error[path.times >= 30].max() < 0.01 * error[0]
    assert error[settled].max() < 1e-6
    assert comparison.estimated_i[settled] == pytest.approx(path.i[settled], rel=1e-6)


@pytest.mark.parametrize(
    "choices",
    [{}, {"cap": 0.02, "strongest": 0.8}, {"review": 7}, {"action_delay": 1.3, "report_delay": 2.45, "review": 0.7}],
)
def test_prediction_cuts_the_overshoot(choices):
    true, late, predicted = compared(**choices).runs.values()
    assert true.overshoot == true.days_over_cap == 0
    assert late.overshoot > 0.5
    assert predicted.overshoot < late.overshoot / 20
    assert predicted.days_over_cap < late.days_over_cap / 4


def test_from_the_right_guess_the_prediction_is_the_true_state():
    true, _, predicted = compared(guess=0.9999, action_delay=2.5, report_delay=6.2).runs.values()
    assert predicted.path.i == pytest.approx(true.path.i, rel=1e-4)


def test_without_delays_the_report_is_the_true_state():
    true, late, _ = compared(action_delay=0, report_delay=0).runs.values()
    assert late.path.i.tolist() == true.path.i.tolist()


def test_the_late_run_acts_both_delays_after_the_true_one():
    runs = compared().runs
    assert runs["late"].start == runs["true"].start + 3 + 7


@pytest.mark.parametrize(("cap", "strongest"), [(0.1, 0.5), (0.08, 1), (0.22, 0.5)])
def test_on_the_true_state_the_rule_is_the_shortest_intervention(cap, strongest):
    scenario = replace(SCENARIO.with_values({"S": 92_000, "I": 5000, "tau1": 0, "tau2": 0}), days=20)
    run = compared(cap, strongest, scenario, review=0.1).runs["true"]
    schedule = shortest_intervention(scenario, Limits(cap, strongest)).schedule
    assert (run.start, run.end) == pytest.approx((schedule.start, schedule.end), abs=0.11)
    assert run.overshoot == 0


@pytest.mark.parametrize("knowledge", ["true", "late", "predicted"])
def test_the_ordinary_solver_gives_the_same_outbreak_from_the_decisions(knowledge):
    run = compared().runs[knowledge]
    times, cuts = run.path.times, run.path.reduction
    changes = tuple(Change("beta", times[at] - 3, 0.5 * (1 - cuts[at])) for at in np.flatnonzero(np.diff(cuts)) + 1)
    infectious = simulate(replace(SCENARIO, changes=changes), times).compartments["I"] / 100_000
    assert run.path.i == pytest.approx(infectious, rel=1e-5)
    assert run.peak == pytest.approx(infectious.max(), rel=1e-4)
    assert run.days_over_cap == pytest.approx(0.1 * (infectious > 0.101).sum(), abs=0.2)


def test_a_run_that_is_cut_short_says_so():
    comparison = compared(0.1, 0.5, replace(SCENARIO, days=48))
    assert (comparison.runs["true"].end, comparison.runs["late"].end) == (40, None)
    assert "Not every run is over by day 48" in str(comparison.notices[0])


def test_no_cut_is_made_where_none_is_possible_or_needed():
    for comparison in (compared(0.1, 0), compared(0.5, 0.5)):
        assert [run.start for run in comparison.runs.values()] == [None] * 3
        assert [run.peak for run in comparison.runs.values()] == pytest.approx([0.233524] * 3, abs=1e-6)


def test_unproved_gains_are_flagged():
    assert compared().notices == ()
    assert "not proved" in str(compared(gains=(0.15, 1)).notices[0])


@pytest.mark.parametrize("choices", [{"review": 0}, {"guess": 2}, {"gains": (0, 1)}, {"report_delay": -1}])
def test_impossible_choices_are_refused(choices):
    with pytest.raises(InputError):
        Information(**choices)


def test_it_needs_a_first_case_and_can_be_cancelled():
    with pytest.raises(InputError, match="Nobody is infectious"):
        compared(scenario=SCENARIO.with_values({"I": 0}))

    def cancel(fraction):
        if fraction > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        late_control(SCENARIO, Limits(), Information(), cancel)
