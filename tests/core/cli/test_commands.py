import csv
import io
import json

import pytest

from core import Scenario, catalogue_ids, load_model, simulate


def table(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out)))


def test_models_json_is_the_same_in_both_languages(brote):
    english, spanish = brote("models", "--json"), brote("--lang", "es", "models", "--json")
    entries = {entry["id"]: entry for entry in json.loads(english.out)}
    assert english == spanish
    assert list(entries) == catalogue_ids() == [row["id"] for row in table(brote("models"))]
    assert (entries["sir"]["compartments"], entries["sir"]["parameters"]) == (
        ["S", "I", "R"],
        ["beta", "gamma"],
    )
    assert "tabasco" in entries["sir"]["presets"]


def test_run_prints_a_row_a_day_to_ten_digits(brote):
    rows = table(brote("run", "sir", "--preset", "tabasco"))
    expected = simulate(Scenario.of(load_model("sir"), "tabasco")).compartments["I"]
    assert list(rows[0]) == ["t", "S", "I", "R"]
    assert [float(row["I"]) for row in rows] == pytest.approx(expected, rel=1e-11)


def test_options_apply_on_top_of_the_preset(brote):
    options = ["--set", "gamma=0", "--init", "I=5", "--change", "beta@0=0", "--days", "1", "--step", "0.4"]
    rows = table(brote("run", "sir", "--preset", "tabasco", *options))
    assert [list(row.values()) for row in rows] == [[t, "2402546", "5", "0"] for t in ("0", "0.4", "0.8", "1")]


def test_outputs_flows_and_dates(brote):
    rows = table(brote("run", "sir_delayed_control", "--flows", "--start", "2020-02-28"))
    assert list(rows[0])[4:] == ["y", "infections_daily", "infections_cumulative", "date"]
    assert (rows[-1]["infections_daily"], rows[2]["date"]) == ("", "2020-03-01")


def test_a_fraction_may_be_a_percentage(brote):
    limits = (("10%", "60 %"), (0.1, 0.6))
    percent, plain = (brote("control", "sir", "--cap", cap, "--max-reduction", cut, "--json") for cap, cut in limits)
    assert (percent.status, percent) == (0, plain)


def test_out_writes_the_same_bytes(brote, tmp_path):
    assert brote("run", "sis", "--out", tmp_path / "a.csv").out == ""
    assert (tmp_path / "a.csv").read_text() == brote("run", "sis").out


def test_a_run_that_stops_prints_its_valid_part_and_exits_1(brote):
    outcome = brote("run", "sir_delays", "--preset", "mexico_i", "--days", "200", "--lang", "es")
    assert (outcome.status, table(outcome)[-1]["t"]) == (1, "106")
    assert "se detuvo el día 106.6" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("run sirr", "Did you mean “sir”"),
        ("run absent.toml", "There is no file"),
        ("run .", "is a folder"),
        ("run sir --preset tabasko", "Did you mean “tabasco”"),
        ("run sir --set bta=1", "Did you mean “beta”"),
        ("run sir --set I=1", "no parameter “I”"),
        ("run sir --set beta", "like beta=0.5"),
        ("run sir --set beta=abc", "not a number"),
        ("run sir --set beta=nan", "not a number"),
        ("run sir --set gamma=-1", "cannot be negative"),
        ("run sir_npi --set u=2", "from 0 to 1"),
        ("run sir --init I=-1", "cannot be negative"),
        ("run sir --change beta=1", "like beta@30=0.2"),
        ("run sir --change beta@-1=1", "day 0 or later"),
        ("run sir_delays --change tau1@5=1", "delays are constant"),
        ("run sir --days 0", "horizon"),
        ("run sir --days 1e9", "horizon"),
        ("run sir --step 0", "positive step"),
        ("run sir --step 1e-9", "positive step"),
        ("run sir --start 18/03/2020", "year-month-day"),
        ("run sir --dates", "--start"),
        ("run sir --out /no/such/folder/x.csv", "cannot be written"),
        ("run sir --frobnicate", "brote run --help"),
        ("run", "MODEL"),
        ("runn sir", "Did you mean “run”"),
        ("--lang fr models", "invalid choice"),
        ("run --lang es", "faltan"),
        ("map sir --x beta 1 --lang es", "se esperaban 3 valores"),
        ("stochastic sir --runs 1.5", "not a whole number"),
        ("run sir --days -1e3", "horizon"),
        pytest.param(f"data {'x' * 300}", "xx”", id="a name that is too long"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(brote, arguments, expected):
    outcome = brote(*arguments.split())
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert expected in outcome.err
