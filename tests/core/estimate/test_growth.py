import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from core import Change, Scenario, load_model, simulate
from core.data.series import Kind
from core.errors import InputError
from core.estimate.growth.phases import fit_growth
from core.estimate.growth.schedule import schedule_phases
from core.estimate.transmission import transmission_parameters
from tests.benchmarks.growth import WAVES, coverage, proposals
from tests.benchmarks.rt import series_of, weekly
from tests.core.models import INFECTION, epidemic

MEXICO = "data/Casos_Diarios_Estado_Nacional_Confirmados_20220606.csv"
OPENINGS = ["2020-07-20", "2020-09-25", "2021-01-13", "2021-05-19", "2021-08-08"]
RISE_AND_FALL = 20 * np.exp(np.cumsum(np.repeat([0.06, -0.03], 56)))


def scheduled(scenario, series=None, population=1e7, **choices):
    series = series or series_of(RISE_AND_FALL)
    return schedule_phases(fit_growth(series, [56], population=population), series, scenario, **choices)


@pytest.mark.parametrize("breaks", [[], ["--breaks", ",".join(OPENINGS)]], ids=["proposed", "given"])
def test_the_six_mexican_phases(brote, shared, breaks):
    outcome = brote("growth", shared / MEXICO, "--where", "nombre=Nacional", "--to", "2021-10-19", "--json", *breaks)
    phases = json.loads(outcome.out)["phases"]
    assert [phase["from"] for phase in phases] == ["2020-02-26", *OPENINGS]
    assert [phases[0]["to"], phases[-1]["to"]] == ["2020-07-19", "2021-10-19"]
    expected = [1.2701, 0.8920, 1.1734, 0.6939, 1.4786, 0.6582]
    assert [phase["r0"] for phase in phases] == pytest.approx(expected, abs=5e-5)
    for phase in phases:
        assert phase["doubling_days"] * phase["rate"] == pytest.approx(np.log(2))
        assert phase["beta"] * 127_792_286 == pytest.approx(phase["rate"] + 1 / 15 + 1 / 27375)


@pytest.mark.parametrize(
    "series",
    [
        series_of(RISE_AND_FALL),
        series_of(weekly(RISE_AND_FALL), 7),
        series_of(RISE_AND_FALL, kind=Kind.PREVALENCE),
        series_of(RISE_AND_FALL.cumsum(), kind=Kind.CUMULATIVE, missing=[10, 11, 12, 80]),
        series_of(RISE_AND_FALL, missing=range(20, 40)),
    ],
    ids=["daily", "weekly", "prevalence", "running total with gaps", "gap"],
)
def test_rates_are_per_day_whatever_the_form_of_the_series(series):
    phases = fit_growth(series, [56]).phases
    assert [phase.rate for phase in phases] == pytest.approx([0.06, -0.03], rel=1e-6)


def test_turns_are_proposed_for_waves_and_not_for_noise():
    assert set(proposals(np.full(364, 50), 1, runs=5)) == {()}
    assert abs(np.array(proposals(20 * np.exp(np.cumsum(WAVES)), 7, runs=5)) - [69, 139]).max() <= 7


def test_a_phase_that_hides_a_much_faster_start_is_warned_of():
    slowing = series_of(np.exp(np.cumsum(np.repeat([0.25, 0.02], [28, 56]))))
    assert "far from one exponential" in str(fit_growth(slowing, []).warnings[0])
    assert fit_growth(slowing, [28]).warnings == ()


def test_a_hundredfold_rise_is_a_trend_even_where_its_rate_is_uncertain():
    (levelling,) = fit_growth(series_of(20 + 3000 / (1 + np.exp(-0.9 * (np.arange(38) - 21)))), []).phases
    (noise,) = fit_growth(series_of(np.random.default_rng(1).poisson(50, 38)), []).phases
    assert all(phase.rate_interval[0] < 0 < phase.rate_interval[1] for phase in (levelling, noise))
    assert (levelling.has_trend, noise.has_trend) == (True, False)


def test_the_interval_holds_the_true_rate():
    assert 0.9 <= coverage(56, 1, 0.2, 0, runs=100) < 1


def test_what_cannot_be_estimated_is_left_empty_and_explained():
    growth = fit_growth(series_of([0] * 5 + [5] * 5 + [800, 400, 200, 100]), [5, 10])
    empty, level, steep = growth.phases
    assert (empty.rate, level.rate, level.doubling_days, level.r0, steep.r0) == (None, 0, None, 1, None)
    assert steep.doubling_days == pytest.approx(-1)
    said = " ".join(map(str, growth.warnings))
    assert all(part in said for part in ("at one end: 1.", "to be trusted: 2.", "no β or R₀: 3."))


@pytest.mark.parametrize(
    ("values", "choices", "words"),
    [
        ([1, 2], {}, "at least 3 values"),
        ([0] * 9, {}, "no cases"),
        ([0, 0, 0, 0, 9], {}, "all fall at one end"),
        (range(9), {"breaks": [20]}, "cannot open on 2024-01-27"),
        (range(9), {"breaks": [3, 4]}, "phase from 2024-01-10 has fewer than 3"),
        (range(9), {"infectious_days": 0}, "infectious period"),
        (range(9), {"population": float("nan")}, "population"),
    ],
)
def test_bad_input_says_what_to_do(values, choices, words):
    with pytest.raises(InputError, match=words):
        fit_growth(series_of(values), **choices)


def test_a_file_without_dates_takes_its_own_numbers_as_breaks(brote, tmp_path):
    file = tmp_path / "days.csv"
    file.write_text("day,cases\n" + "".join(f"{day},{n}\n" for day, n in enumerate([1, 2, 4, 8, 16, 8, 4, 2], 1)))
    rows = [line.split(",") for line in brote("growth", file, "--breaks", "5").out.splitlines()[1:]]
    assert np.array([row[:4] for row in rows], float)[:, [0, 1, 3]] == pytest.approx(np.array([[1, 4, 1], [5, 8, -1]]))
    assert len(brote("growth", file, "--breaks", "none").out.splitlines()) == 2
    refused = brote("growth", file, "--breaks", "2024-01-03")
    assert (refused.status, "as the series does" in refused.err) == (2, True)


@pytest.mark.parametrize("model", ["sir", "sir_vital", "seir", "seihrd", "dengue", "sir_delays", "sir_fixed_period"])
def test_a_scheduled_model_grows_and_falls_as_the_series_did(model):
    schedule = scheduled(Scenario.of(load_model(model)))
    cases = np.diff(simulate(schedule.scenario).cumulative["infections"])
    assert (schedule.scenario.start, len(cases)) == (date(2024, 1, 7), 112)
    # In an SIR model new cases jump with β, and the level that this leaves must be reported if it is far off.
    assert bool(schedule.warnings) == (not 0.5 < cases[56:].sum() / RISE_AND_FALL[56:].sum() < 2)
    assert cases[:56].sum() == pytest.approx(RISE_AND_FALL[:56].sum(), rel=0.01)
    slopes = [np.polyfit(range(28), np.log(cases[last - 28 : last]), 1)[0] for last in (56, 112)]
    assert slopes == pytest.approx([0.06, -0.03], abs=0.006)


def test_without_depletion_beta_follows_the_closed_forms():
    sir = Scenario.of(load_model("sir_mass_action")).with_values({"gamma": 1 / 15})
    assert scheduled(sir, allow_for_depletion=False).values == pytest.approx((np.array([0.06, -0.03]) + 1 / 15) / 1e7)
    seir = Scenario.of(load_model("seir")).with_values({"gamma": 0.2, "sigma": 0.25})
    expected = [(rate + 0.2) * (rate + 0.25) / 0.25 for rate in (0.06, -0.03)]
    assert scheduled(seir, allow_for_depletion=False).values == pytest.approx(expected)


def test_other_scheduled_changes_keep_their_dates():
    changes = (Change("gamma", 30, 0.25), Change("beta", 40, 9))
    given = replace(Scenario.of(load_model("sir")), start=date(2024, 1, 1), changes=changes)
    days = {(change.parameter, change.day) for change in scheduled(given).scenario.changes}
    assert days == {("gamma", 24), ("beta", 56)}


def test_two_routes_of_infection_move_together_whatever_their_names():
    flows = [("S", "A", "(near * A + far * B) * S / N", INFECTION), ("A", "B", "k * A"), ("B", "R", "k * B")]
    scenario = epidemic({"S": 99, "A": 1, "B": 0, "R": 0}, ["A", "B"], flows, {"k": 0.3, "near": 0.4, "far": 0.1})
    assert transmission_parameters(scenario.model) == ("near", "far")
    values = scheduled(scenario).scenario.parameters
    assert (values["near"] / values["far"], values["k"]) == pytest.approx((4, 0.3))


def test_a_schedule_that_cannot_be_made_or_trusted_says_why():
    sir = Scenario.of(load_model("sir"))
    with pytest.raises(InputError, match="Give the real population"):
        scheduled(sir, population=1000)
    with pytest.raises(InputError, match="no curve for “deaths”"):
        scheduled(sir, replace(series_of(RISE_AND_FALL), name="deaths"))
    assert "cannot follow phase 2" in str(scheduled(sir.with_values({"gamma": 0.01})).warnings[0])
