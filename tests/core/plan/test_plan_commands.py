import csv
import io
import json

import pytest


def test_scenarios_take_the_interventions_that_follow_them(brote):
    command = ["scenarios", "seihrd", "--start", "2020-03-01", "--scenario", "=Cierre", "--cut", "70%@2020-03-31..230"]
    command += ["--scenario", "B", "--vaccinate", "5000@20..30", "--hold", "B_H=9000"]
    outcome = brote(*command)
    baseline, closure, beds = csv.DictReader(io.StringIO(outcome.out))
    assert (baseline["scenario"], closure["scenario"], baseline["peak_date"]) == ("baseline", "'=Cierre", "2020-05-18")
    assert (closure["cut_short"], "only postponed" in outcome.err) == ("1", True)
    assert (float(beds["vaccinated"]), float(beds["days_over_capacity"])) == pytest.approx((50_000, 0))
    assert brote(*command, "--lang", "es").out == outcome.out
    cut = json.loads(brote(*command, "--json").out)["scenarios"][1]["interventions"][0]
    assert cut == {"kind": "cut", "amount": 0.7, "start": 30, "end": 230, "parameter": ""}


def test_curves_come_day_by_day(brote):
    outcome = brote("scenarios", "sir", "--cut", "1@3", "--days", 5, "--watch", "infections", "--table", "curves")
    rows = [row for row in csv.DictReader(io.StringIO(outcome.out)) if row["scenario"] == "scenario"]
    assert [(row["t"], float(row["value"]) > 1e-6) for row in rows] == [(str(day), day < 3) for day in range(5)]


def test_least_effort_answers_or_says_why_not(brote):
    command = ["least-effort", "sir", "--capacity", 10_000, "--within-horizon", "--json"]
    assert json.loads(brote(*command).out)["answer"] == 0.32
    assert json.loads(brote(*command, "--latest", "cut", "40%").out)["intervention"]["start"] == 22
    weak = brote(*command, "--least", "cut", "10%")
    assert (weak.status, json.loads(weak.out)["answer"], "Nothing within" in weak.err) == (0, None, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("scenarios sir --cut 40@20", "40% or 0.4"),
        ("scenarios sir --cut 40%@2020-03-01", "start date"),
        ("scenarios sir --cut 40%@30..20", "end after"),
        ("scenarios sir --hold 0.3", "gamma=0.3"),
        ("scenarios sir --hold beta=-1", "negative"),
        ("scenarios sir --scenario A --scenario A", "taken"),
        ("scenarios sir --watch infectons", "“infections”"),
        ("scenarios sir --capacity 0", "above 0"),
        ("least-effort sir", "no capacity"),
        ("least-effort sir --capacity 9 --least vacinate 5", "“vaccinate”"),
        ("least-effort sir_delays --capacity 9 --latest hold tau1=2", "delays are constant"),
    ],
)
def test_bad_input_is_explained(brote, arguments, words):
    outcome = brote(*arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.err
