import math
from dataclasses import replace

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from core.plan.comparison.compare import compare_plans
from core.plan.comparison.result import Toll
from core.plan.interventions.plans import Intervention, Kind, Plan
from core.plan.interventions.watch import Watch, usual_curve
from core.plan.least_effort.answer import least_effort
from core.plan.least_effort.result import Question, Trial, Verdict
from core.plan.least_effort.search import Search
from core.solve.curves import Measure, ModelCurve
from tests.core.models import catalogue_scenario

CUT, VACCINATE, COVER, HOLD = Kind
N, S0, I0, BETA, GAMMA = 100_000, 99_990, 10, 0.5, 0.2
SIR = catalogue_scenario("sir", S=S0, I=I0, beta=BETA, gamma=GAMMA)


def under(capacity, name="I", measure=Measure.COMPARTMENT):
    return Watch(ModelCurve(measure, name), capacity)


def plan(*one):
    return Plan("A", (Intervention(*one),))


def infectious(s, start=(S0, I0), cut=0.0):
    """SIR's first integral."""
    return sum(start) - s + N * GAMMA / (BETA * (1 - cut)) * math.log(s / start[0])


def peak(start=(S0, I0), cut=0.0):
    return infectious(min(start[0], N * GAMMA / (BETA * (1 - cut))), start, cut)


def day_at(s):
    return quad(lambda x: N / (BETA * x * infectious(x)), s, S0, epsrel=1e-10, limit=200)[0]


def ask(capacity, *most, baseline=SIR, **options):
    return least_effort(baseline, under(capacity), Question(Intervention(*most), **options))


def test_the_figures_match_the_closed_forms():
    result = compare_plans(replace(SIR, days=400), [plan(CUT, 0.3)], under(15_000))
    baseline, cut = (row.outcome for row in result.rows)
    top = N * GAMMA / BETA
    first, last = (brentq(lambda s: infectious(s) - 15_000, *ends) for ends in ((top, S0), (1, top)))
    left, left_with_cut = (brentq(infectious, 1, top, args=((S0, I0), share)) for share in (0, 0.3))
    assert (baseline.peak, cut.peak) == pytest.approx((peak(), peak(cut=0.3)), rel=1e-6)
    assert baseline.peak_day == pytest.approx(day_at(top), abs=0.01)
    assert baseline.days_over_capacity == pytest.approx(day_at(last) - day_at(first), abs=1e-4)
    assert result.averted(result.rows[1], Toll.INFECTIONS) == pytest.approx(left_with_cut - left, rel=1e-6)
    assert (cut.days_over_capacity, cut.deaths, result.cautions) == (0, None, ())


def test_a_wave_put_off_past_the_horizon_is_called_postponed():
    result = compare_plans(SIR, [plan(CUT, 0.6, 5, 95), plan(CUT, 0.5, 150)], under(10_000))
    assert [row.is_cut_short for row in result.rows] == [False, True, False]
    postponed, late = map(str, result.cautions)
    assert "goes over capacity on day 114" in postponed
    assert "only postponed" in postponed
    assert "starts after the horizon" in late
    assert result.averted(result.rows[2], Toll.INFECTIONS) == 0


def test_only_what_changed_is_run_again():
    kept, watch = plan(CUT, 0.3), under(10_000)
    first = compare_plans(SIR, [kept, plan(CUT, 0.1)], watch)
    again = compare_plans(SIR, [plan(CUT, 0.2), kept], watch, earlier=first)
    assert (again.rows[0], again.rows[2]) == first.rows[:2]
    assert again.rows[1].outcome.peak == pytest.approx(peak(cut=0.2))
    others = ((SIR.with_values({"beta": 0.6}), [], watch), (SIR, [], under(9)), (SIR, [plan(CUT, 0.1, 0, 150)], watch))
    assert all(compare_plans(*other, earlier=first).rows[0] is not first.rows[0] for other in others)


def test_a_wave_that_grows_back_from_nobody_is_doubted():
    assert "less than one person" in str(compare_plans(SIR, [plan(CUT, 1, 5, 60)], under(10_000)).cautions[0])


def test_added_beds_count_from_their_day_and_deaths_are_totalled():
    baseline = catalogue_scenario("seihrd")
    result = compare_plans(baseline, [plan(HOLD, 9000, 70, None, "B_H")], Watch(usual_curve(baseline.model)))
    before, after = (row.outcome for row in result.rows)
    assert after.days_over_capacity == pytest.approx(70 - before.first_day_over, abs=0.02)
    assert after.deaths == pytest.approx(2678.73, abs=0.01)
    assert result.averted(result.rows[1], Toll.DEATHS) == 0


def test_a_run_that_stops_averts_nothing():
    result = compare_plans(catalogue_scenario("sir_delays", "mexico_i"), [plan(CUT, 1, 5)], under(1e4))
    assert [result.averted(result.rows[1], toll) for toll in Toll] == [None] * 4
    assert "“A”: The run stopped" in " ".join(map(str, result.cautions))


def test_the_least_cut_matches_the_closed_form_even_if_its_peak_is_past_the_horizon():
    result = ask(1000, CUT, 1)
    exact = brentq(lambda cut: peak(cut=cut) - 1000, 0, 0.59)
    assert result.threshold == pytest.approx(exact, abs=2e-6)
    assert result.value == pytest.approx(math.ceil(1000 * exact) / 1000)
    assert result.outcome.peak_day > SIR.days
    assert result.outcome.peak == pytest.approx(peak(cut=result.value), rel=1e-6)
    short_sighted = ask(1000, CUT, 1, past_horizon=False)
    assert short_sighted.value < result.value
    assert "only up to the horizon" in str(short_sighted.cautions[0])


def test_the_least_coverage_matches_the_closed_form():
    exact = brentq(lambda share: peak(((1 - share) * S0, I0)) - 5000, 0, 0.6)
    assert ask(5000, COVER, 1, 0, 0.001).threshold == pytest.approx(exact, abs=2e-6)


def test_the_least_change_of_a_parameter_is_rounded_to_the_safe_side():
    result = ask(10_000, HOLD, 0, 0, None, "beta")
    assert result.threshold == pytest.approx(BETA * (1 - brentq(lambda cut: peak(cut=cut) - 10_000, 0, 0.5)), abs=2e-6)
    assert result.value == 0.34


def test_the_latest_start_matches_the_closed_form():
    last = brentq(lambda s: peak((s, infectious(s)), 0.4) - 10_000, 70_000, S0)
    result = ask(10_000, CUT, 0.4, latest_start=True)
    assert result.threshold == pytest.approx(day_at(last), abs=1e-3)
    assert result.answer == Intervention(CUT, 0.4, math.floor(day_at(last)))


def test_the_least_vaccination_rate_just_suffices_on_top_of_a_cut():
    result = ask(10_000, VACCINATE, 5000, 10, on_top_of=plan(CUT, 0.1), past_horizon=False)
    plans = [result.question.plan(result.value * share) for share in (1, 0.99)]
    enough, less = (row.outcome for row in compare_plans(SIR, plans, under(10_000)).rows[1:])
    assert enough.peak <= 10_000 < less.peak
    assert result.without.peak == pytest.approx(peak(cut=0.1))


def test_a_temporary_cut_can_be_too_strong():
    result = ask(15_000, CUT, 1, 15, 60)
    assert not result.trials[-1].suffices
    shares = (result.value - 0.001, result.value, result.too_much, result.too_much + 0.001)
    rows = compare_plans(SIR, [result.question.plan(share) for share in shares], under(15_000)).rows[1:]
    assert [row.later.peak <= 15_000 for row in rows] == [False, True, True, False]


def test_a_stretch_narrower_than_the_scan_is_found():
    search = Search(lambda x: Trial(x, 1, min(abs(x - 0.333) - 0.001, 0.9 - x)), [n / 10 for n in range(11)])
    assert (search.first_success(), search.last_success()) == pytest.approx((0.332, 0.334), abs=1e-5)


def test_it_says_when_nothing_is_needed_or_nothing_will_do():
    results = [ask(30_000, CUT, 1), ask(10_000, CUT, 1, 30), ask(10_000, CUT, 1, 60), ask(10_000, CUT, 0.2)]
    assert [r.verdict for r in results] == [Verdict.NOT_NEEDED, Verdict.TOO_LATE, Verdict.TOO_LATE, Verdict.NOT_ENOUGH]
    assert [result.answer for result in results] == [None] * 4
    assert results[-1].outcome.peak == pytest.approx(peak(cut=0.2))


def test_a_past_wave_does_not_hide_what_the_next_one_needs():
    result = ask(3000, CUT, 1, 70, baseline=replace(SIR, days=120), on_top_of=plan(CUT, 0.9, 22, 60))
    assert result.verdict is Verdict.FOUND
    assert result.outcome.values.max() > 3000 >= result.outcome.peak > 2900
    assert "before day 70" in str(result.cautions[0])


def test_a_daily_count_in_a_delay_model_can_be_kept_down():
    baseline, watch = replace(catalogue_scenario("sir_fixed_period"), days=60), under(300, "infections", Measure.DAILY)
    result = least_effort(baseline, watch, Question(Intervention(CUT, 0.5), past_horizon=False))
    assert 295 < result.outcome.peak <= 300 < result.without.peak
