import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core import Scenario, load_model, simulate
from core.data.series import Kind
from core.errors import InputError
from core.estimate.assimilation.motion import Motion
from core.estimate.assimilation.tracking import assimilate
from core.resources import RESOURCES
from tests.benchmarks.assimilation import catalogue_step, delay_of, errors_of, reported_series, stepped
from tests.benchmarks.rt import series_of
from tests.core.models import INFECTION, epidemic

SIR = Scenario.of(load_model("sir")).with_values({"gamma": 0.2})
LEVEL = [200] * 20


@pytest.mark.parametrize(
    ("model", "before", "after", "step", "most_error"),
    [("sir", 0.27, 0.16, 1, 0.06), ("sir", 0.19, 0.26, 7, 0.08), ("seir", 0.36, 0.14, 1, 0.08)],
)
def test_a_step_in_beta_is_recovered_from_a_wrong_start(model, before, after, step, most_error):
    truth = catalogue_step(model, before, after)
    series = reported_series(truth, np.random.default_rng(2), step)
    result = assimilate(replace(truth.with_values({"beta": 1}), changes=()), series)
    errors, inside, _ = errors_of(result, truth)
    assert np.sqrt(np.mean(errors**2)) < most_error
    assert inside.mean() > 0.9
    assert delay_of(result, truth) <= (10 if step == 1 else 28)


def test_a_users_own_model_is_followed_through_a_later_flow_that_is_partly_reported():
    flows = [("U", "L", "c * U * X", INFECTION), ("L", "X", "L / 3", 'name = "onsets"'), ("X", "Z", "X / 4")]
    own = epidemic({"U": 3e6, "L": 300, "X": 300, "Z": 0}, ["L", "X"], flows, {"c": 1e-6})
    truth = stepped(own, "c", 1.2e-7, 0.7e-7)
    series = reported_series(truth, np.random.default_rng(2), flow="onsets", share=0.25)
    result = assimilate(own, series, "onsets", reported=0.25)
    assert result.parameter == "c"
    assert abs(errors_of(result, truth)[0].mean()) < 0.03


def test_weekends_a_backlog_and_days_without_a_report_do_not_pass_for_transmission():
    cases = np.random.default_rng(1).poisson(np.tile([150, 600, 600, 600, 600, 600, 350], 12))
    cases[40] *= 8
    cases[60:64] = [0, 0, 0, cases[60:64].sum()]
    result = assimilate(SIR, series_of(cases), population=1e8)
    assert np.array(result.reproduction.median[21:]) == pytest.approx(1, abs=0.1)
    assert np.array(result.days)[list(result.strays)].tolist() == [40]


def test_the_boarding_school_gives_the_fitted_beta_and_follows_its_seed(brote):
    file = RESOURCES / "examples/boarding_school_1978.csv"
    command = ("assimilate", "sir", file, "--set", "gamma=0.44345", "--population", 763, "--kind", "prevalence")
    first, again, other = (brote(*command, *seed).out for seed in ([], [], ["--seed", 2]))
    assert first == again != other
    at_peak = pd.read_csv(io.StringIO(first)).set_index("date").loc["1978-01-27"]
    assert at_peak.beta_lower < 1.6692 < at_peak.beta_upper < 3
    assert at_peak.filtered == pytest.approx(298, rel=0.2)


def test_a_model_that_cannot_follow_the_counts_says_so():
    crash = series_of([100, 300, 900, 2700, 900, 300, 100, 30, 10, 3, 1, 1], kind=Kind.PREVALENCE)
    result = assimilate(SIR.with_values({"gamma": 0.02}), crash, population=1e6)
    assert not result.is_followed
    assert "do not trust" in str(result.warnings[0])


@pytest.mark.parametrize("gamma", [0.2, 60], ids=["gentle", "stiff"])
def test_each_member_moves_as_the_solver_moves_it(gamma):
    scenario, factors = SIR.with_values({"gamma": gamma}), np.array([0.9, 1.02])
    start = np.array([*scenario.initial.values(), 0.0])[:, None].repeat(2, axis=1)
    moved = Motion(scenario, {"beta": gamma}, "infections").through_day(start, factors, 0)
    for member, factor in zip(moved.T, factors, strict=True):
        run = simulate(replace(scenario.with_values({"beta": gamma * factor}), days=1))
        expected = [values[-1] for values in (*run.compartments.values(), run.cumulative["infections"])]
        assert member == pytest.approx(expected, rel=0.01)


def test_progress_rises_and_can_cancel():
    seen = []

    def progress(done):
        seen.append(done)
        if done > 0.7:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        assimilate(SIR, series_of(LEVEL), population=1e6, progress=progress)
    assert (seen == sorted(seen), len(seen) > 20) == (True, True)


@pytest.mark.parametrize(
    ("values", "choices", "words"),
    [
        ([0, 0, 0, 4, 5, 6], {}, "at least 6 counts"),
        ([0] * 20, {}, "no cases"),
        ([*LEVEL, -3], {}, "cannot be negative"),
        ([0.01] * 20, {}, "counts of people"),
        (LEVEL, {"population": 500}, "Give the real population"),
        (LEVEL, {"reported": 1.5}, "share reported"),
        (LEVEL, {"observe": "I"}, "new cases go with a named flow"),
        (LEVEL, {"seed": -1}, "seed"),
        (LEVEL, {"scenario": Scenario.of(load_model("sir_delays"))}, "model with delays"),
    ],
)
def test_bad_input_says_what_to_do(values, choices, words):
    with pytest.raises(InputError, match=words):
        assimilate(**{"scenario": SIR, "series": series_of(values), "population": 1e6} | choices)
