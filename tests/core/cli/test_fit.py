import csv
import io
import json

import pytest

from tests.core.estimate.fit.problems import SCHOOL_FILE, WHO_FILE, use_few_draws

SCHOOL = ("fit", "sir", SCHOOL_FILE, "--observe", "I", "--init", "I=1", "--population", 763, "--start", "1978-01-21")


def test_json_has_the_fixed_keys(brote):
    outcome = brote(*SCHOOL, "--free", "beta,gamma", "--loss", "squares", "--json")
    fit = json.loads(outcome.out)
    assert fit["estimates"] == pytest.approx({"beta": 1.6692, "gamma": 0.44345}, rel=5e-5)
    assert all(low < fit["estimates"][name] < high for name, (low, high) in fit["intervals"].items())
    assert (fit["r0"], fit["sse"]) == pytest.approx((3.7642, 14 * fit["rmse"] ** 2), rel=1e-4)
    assert (outcome.status, fit["warnings"], fit["initial"]["S"]) == (0, [], 762)


def test_a_change_on_a_date_with_bounds_is_projected_over_held_out_days(brote, monkeypatch):
    use_few_draws(monkeypatch)
    free = ("--free", "beta,beta@1978-01-26", "--bounds", "beta@5=:1.2")
    outcome = brote(*SCHOOL, *free, "--set", "gamma=0.45", "--hold-out", 3, "--project", 5)
    rows = [row for row in csv.DictReader(io.StringIO(outcome.out)) if row["part"] == "projected"]
    assert [(row["date"][5:], row["observed"]) for row in rows[1:4]] == [("02-03", "14"), ("02-04", "4"), ("02-05", "")]
    assert all(float(row["lower"]) < float(row["expected"]) < float(row["upper"]) for row in rows)
    assert "of 3 held-out values" in outcome.err
    assert "β from 1978-01-26 sits on its bound, 1.2" in outcome.err


def test_two_columns_and_two_models(brote, shared):
    outcome = brote(
        *("fit", "sir", shared / WHO_FILE, "--preset", "mexico_winter", "--where", "Country=Mexico"),
        *("--from", "2020-12-01", "--to", "2021-02-16", "--observe", "I=New_cases", "--observe", "R=Cumulative_deaths"),
        *("--free", "beta,gamma", "--loss", "squares", "--compare", "sir_mass_action"),
    )
    rows = list(csv.DictReader(io.StringIO(outcome.out)))
    assert {row["model"] for row in rows} == {"sir", "sir_mass_action"}
    assert [float(row["r0"]) for row in rows] == pytest.approx([0.24237 / 0.06065] * 2, rel=2e-4)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--free", "beta", "--observe", "X"), "no compartment, output or named flow"),
        (("--free", "beta", "--bounds", "gamma=0:1"), "is not free"),
        (("--free", "beta", "--bounds", "beta=1"), "NAME=LOW:HIGH"),
        (("--free", "beta@soon"), "not a number"),
        (("--free", "beta", "--population", "1"), "leaves nobody in S"),
        (("--free", "beta", "--hold-out", "0.5"), "whole number of days"),
        (("--free", "beta", "--hold-out", "12"), "Too few points"),
        (("--free", "beta", "--reporting", "0"), "up to 1"),
    ],
)
def test_bad_options_are_explained(brote, options, words):
    outcome = brote(*SCHOOL, *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.err
