import io

import numpy as np
import pandas as pd
import pytest

from core.data.series import Kind
from core.errors import InputError
from core.estimate.counts import counts_of
from core.estimate.rt.cautions import Caution
from core.estimate.rt.cori import estimate_rt
from core.estimate.rt.diseases import disease_named
from core.estimate.rt.reporting import without_false_zeros
from core.estimate.rt.serial_interval import daily_weights
from tests.benchmarks.rt import measure, series_of, steady_coverage, weekly

INTERVAL = ("--si-mean", 4.7, "--si-sd", 2.9)
GROWING = np.round(1e4 * np.exp(0.05 * np.arange(84)))
TRUE_R = 1 / (daily_weights(4.7, 2.9, 99) @ np.exp(-0.05 * np.arange(99)))  # the Euler–Lotka equation


def said(result):
    return " ".join(map(str, result.warnings))


def test_tabasco_equals_epiestim(brote, shared):
    file = shared / "data/Casos_Diarios_Estado_Nacional_Confirmados_20220606.csv"
    outcome = brote("rt", file, "--where", "nombre=TABASCO", "--from", "2020-04-01", "--to", "2020-07-31", *INTERVAL)
    found, expected = pd.read_csv(io.StringIO(outcome.out)), pd.read_csv(shared / "reference/rt_tabasco.csv")
    pd.testing.assert_frame_equal(found, expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize(("mean", "deviation"), [(1.5, 0.5), (4.7, 2.9), (15, 9), (6, 0.01)])
def test_the_daily_interval_keeps_its_mean(mean, deviation):
    weights = daily_weights(mean, deviation, 400)
    assert (weights[0], weights.sum(), weights @ np.arange(400)) == pytest.approx((0, 1, mean))


@pytest.mark.parametrize(
    ("names", "mean"),
    [
        (("Casos", "SARAMPIÓN_2025.csv"), 14.9),
        (("Zika", "dengue_zika.xlsx"), 20),
        (("casos", "dengue_zika.xlsx"), None),
        (("casos_afluencia", "influx.csv"), None),
    ],
)
def test_a_disease_is_proposed_only_where_one_is_plainly_named(names, mean):
    assert getattr(disease_named(*names), "mean", None) == mean


def test_weekly_counts_give_one_estimate_a_week_equal_to_the_daily_one():
    result = estimate_rt(series_of(weekly(GROWING), 7), 4.7, 2.9)
    assert result.days == tuple(range(13, 84, 7))
    assert result.mean[3:] == pytest.approx([TRUE_R] * 8, rel=1e-3)
    assert "not daily" in said(result)


def test_a_daily_file_that_is_filled_in_once_a_week_is_taken_as_weekly():
    batches = np.zeros(84)
    batches[6::7] = weekly(GROWING)
    result = estimate_rt(series_of(batches), 4.7, 2.9)
    assert result.days == tuple(range(20, 84, 7))
    assert result.mean[3:] == pytest.approx([TRUE_R] * 7, rel=1e-3)
    assert "without a report" in said(result)


@pytest.mark.parametrize(
    ("values", "widths"),
    [
        ([50, 50, 0, 0, 150, 50], [1, 1, 3, 1]),
        ([50, 50, 0, 0, 50, 50], [1, 1, 1, 1]),
        ([50, 50, 50, 50, 0, 0], [1, 1, 1, 1]),
        ([3, 2, 0, 0, 6, 1], [1] * 6),
        ([0, 0, 50, 50, 50, 50], [1] * 6),
    ],
    ids=["caught up", "lost", "not in yet", "few cases", "before the outbreak"],
)
def test_only_implausible_zeros_are_days_without_a_report(values, widths):
    counts = without_false_zeros(counts_of(series_of(values)))
    assert (counts.widths.tolist(), counts.values.sum()) == (widths, sum(values))


@pytest.mark.parametrize(
    "series",
    [series_of(GROWING, missing=[50, 51]), series_of(GROWING.cumsum(), kind=Kind.CUMULATIVE, missing=[50, 51])],
    ids=["new cases", "running total"],
)
def test_missing_days_are_not_zeros(series):
    assert np.array(estimate_rt(series, 4.7, 2.9).mean[30:]) == pytest.approx(TRUE_R, rel=1e-3)


def test_a_branching_process_is_recovered_from_weekly_totals():
    bias, error, hits = measure(4.7, 2.9, 7, runs=20)["steady"]
    assert (abs(bias) < 0.02, error < 0.06, hits > 0.9) == (True, True, True)


def test_scatter_widens_the_latest_range_and_is_reported():
    plain, widened = steady_coverage(1, 0.2, runs=60)
    assert plain < 0.5 < 0.88 < widened
    noisy = np.random.default_rng(1).gamma(25, 40, 100).round()
    assert "too narrow" in said(estimate_rt(series_of(noisy), 4.7, 2.9))
    assert "too narrow" not in said(estimate_rt(series_of(GROWING), 4.7, 2.9))


def test_weak_estimates_are_marked_and_the_prior_is_never_shown_as_one():
    cautions = estimate_rt(series_of(GROWING), 4.7, 2.9).cautions
    assert (cautions[0], cautions[-1]) == (Caution.EARLY, None)
    sparse = estimate_rt(series_of([0] * 30 + [1] * 20), 4.7, 2.9)
    assert (sparse.days[0], set(sparse.cautions)) == (32, {Caution.FEW_CASES})


def test_rates_and_a_window_that_splits_the_week_are_warned_of():
    assert "not whole numbers" in said(estimate_rt(series_of(GROWING / 997), 4.7, 2.9))
    series = series_of(np.tile([30, 100, 100, 100, 100, 100, 40], 8))
    assert ["day of the week" in said(estimate_rt(series, 4.7, 2.9, days)) for days in (5, 14)] == [True, False]


@pytest.mark.parametrize(
    ("series", "choices", "words"),
    [
        (series_of([5] * 6), (4.7, 2.9), "too short"),
        (series_of([0] * 30), (4.7, 2.9), "no cases"),
        (series_of([0] * 29 + [4]), (4.7, 2.9), "too few cases"),
        (series_of(GROWING, kind=Kind.PREVALENCE), (4.7, 2.9), "needs new cases"),
        (series_of(GROWING, mean_of=7), (4.7, 2.9), "moving mean"),
        (series_of(GROWING, 30), (4.7, 2.9), "daily or weekly"),
        (series_of(GROWING), (1, 2.9), "mean cannot be 1 days"),
        (series_of(GROWING), (4.7, 0), "standard deviation"),
        (series_of(GROWING), (4.7, 2.9, 0), "whole number"),
    ],
)
def test_bad_input_says_what_to_do(series, choices, words):
    with pytest.raises(InputError, match=words):
        estimate_rt(series, *choices)


def test_negative_counts_are_refused_until_taken_as_missing(brote, tmp_path):
    file = tmp_path / "cases.csv"
    file.write_text("date,cases\n" + "".join(f"2024-01-{day:02},{-7 if day == 20 else 90}\n" for day in range(1, 31)))
    refused = brote("rt", file, *INTERVAL)
    assert (refused.status, refused.out) == (2, "")
    assert "2024-01-20" in refused.err
    assert "--skip-negative" in refused.err
    last = brote("rt", file, *INTERVAL, "--skip-negative").out.splitlines()[-1].split(",")
    assert (last[0], float(last[1])) == ("2024-01-30", pytest.approx(1, abs=0.01))
