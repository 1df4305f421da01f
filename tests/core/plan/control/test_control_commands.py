import io
import json

import pandas as pd
import pytest

LIMITS = ("--cap", 0.1, "--max-reduction", 0.5)
START = ("--init", "S=0.999", "--init", "I=0.001")


@pytest.mark.parametrize("model", ["sir", "sir_npi", "sir_delayed_control"])
def test_json_has_days_and_fractions(brote, model):
    report = json.loads(brote("control", model, *LIMITS, *START, "--json").out)
    assert list(report)[:5] == ["feasible", "start", "end", "peak", "least_reduction"]
    assert report["feasible"] is True
    assert (report["start"], report["end"], report["peak"]) == pytest.approx((16.439, 31.446, 0.1), abs=1e-3)


def test_a_cap_that_cannot_be_kept_is_an_answer_and_not_an_error(brote):
    arguments = ("control", "sir_npi", "--cap", 0.02, "--max-reduction", 0.4, *START)
    report = json.loads(brote(*arguments, "--json").out)
    assert (report["feasible"], report["start"], report["end"]) == (False, None, None)
    assert 0.4 < report["least_reduction"] < 0.6
    outcome = brote(*arguments)
    assert outcome.status == 0
    assert "cannot be kept" in outcome.err


def test_csv_has_the_cut_and_the_path_in_people(brote):
    outcome = brote("control", "sir_npi", "--preset", "temporary_measures", *LIMITS, "--step", 0.5)
    table = pd.read_csv(io.StringIO(outcome.out), index_col="t")
    assert list(table) == ["u", "S", "I", "R"]
    assert table.u[[24, 24.5, 39, 39.5]].tolist() == [0, 0.5, 0.5, 0]
    assert (table.I[28], table.u[28]) == pytest.approx((10_000, 1 - 40_000 / table.S[28]))
    assert "own u and its changes are set aside" in outcome.err


def test_late_control_gives_the_three_runs(brote):
    report = json.loads(brote("late-control", "sir_delayed_control", *LIMITS, "--json").out)
    assert (report["action_delay"], report["report_delay"]) == (3, 7)
    outcome = brote("late-control", "sir", *LIMITS, "--action-delay", 3, "--report-delay", 7)
    table = pd.read_csv(io.StringIO(outcome.out))
    assert table.t.tolist() == list(range(101))
    for name in ("true", "late", "predicted"):
        assert table[f"I_{name}"].max() == pytest.approx(100_000 * report["runs"][name]["peak"], rel=0.005)
    assert "Nothing is late" in brote("late-control", "sir", *LIMITS, "--table", "summary").err


@pytest.mark.parametrize("command", ["control", "late-control"])
def test_bad_input_gets_one_message(brote, command):
    outcome = brote(command, "seir", *LIMITS, "--lang", "es")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert "modelo SIR" in outcome.err
    assert "0.05 for 5%" in brote(command, "sir", "--cap", 5000, "--max-reduction", 0.5).err
