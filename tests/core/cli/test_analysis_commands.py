import csv
import io
import json

import pytest

from tests.core.models import model_text


def rows(outcome):
    assert outcome.status == 0, outcome.err
    return list(csv.DictReader(io.StringIO(outcome.out)))


def test_analyze_gives_the_fixed_keys_in_either_language(brote):
    english, spanish = (
        brote("analyze", "sir_vital", "--preset", "endemic", "--json", "--lang", code) for code in ("en", "es")
    )
    assert english.out == spanish.out
    result = json.loads(english.out)
    assert (result["r0"], result["r0_formula"]) == (pytest.approx(4.9504950495), "beta*N/(gamma + mu)")
    endemic = result["equilibria"][1]
    assert (endemic["physical"], endemic["stable"], endemic["kind"]) == (True, True, "focus")
    assert list(endemic["state"]) == ["S", "I", "R"]
    assert [len(pair) for pair in endemic["eigenvalues"]] == [2, 2, 2]
    assert result["parameters"]["beta"]["critical"] == pytest.approx(0.0101)


def test_analyze_keeps_a_conserved_zero_for_an_ode_and_not_for_a_delay_model(brote):
    first = [json.loads(brote("analyze", name, "--json").out)["equilibria"][0] for name in ("sir", "sir_delays")]
    assert [each["eigenvalues"].count([0, 0]) for each in first] == [2, 0]
    assert [each["neutral"] for each in first] == [2, 2]


def test_analyze_explains_a_missing_r0(brote, tmp_path):
    path = tmp_path / "decay.toml"
    path.write_text(model_text({"A": 5, "B": 0}, [("A", "B", "k * A")], {"k": 1}))
    outcome = brote("analyze", path, "--json")
    assert (outcome.status, json.loads(outcome.out)["r0"]) == (0, None)
    assert "not defined" in outcome.err


def test_analyze_says_which_day_a_schedule_is_read_on(brote):
    command = ["analyze", "sir", "--change", "beta@30=0.1", "--table", "r0"]
    assert "--day" in brote(*command).err
    assert [rows(brote(*command, "--day", day))[0]["r0"] for day in (29, 30)] == ["2.5", "0.5"]


@pytest.mark.parametrize(
    ("command", "index", "expected"),
    [
        ("analyze sip --preset example", 1, {"I": "-0.3", "physical": "false", "kind": "saddle"}),
        ("analyze sir --table eigenvalues", 0, {"real": "0.3", "neutral": "false"}),
        ("analyze sir --table jacobian", 2, {"change_of": "R", "I": "0.2"}),
        ("analyze sir --table parameters", 1, {"parameter": "gamma", "elasticity": "-1", "critical": "0.5"}),
        ("analyze sir --table rt", 0, {"t": "0", "r": "2.49975"}),
        (
            "bifurcate sir_vital --preset endemic --vary beta --table points",
            0,
            {"type": "transcritical", "beta": "0.0101"},
        ),
        ("bifurcate sis --vary beta --range 0.2 0.4 --table eigenvalues", 0, {"beta": "0.2", "real": "0.1"}),
        ("bifurcate sis --vary beta --range 0.2 0.4", 0, {"branch": "1", "I": "0", "stable": "false"}),
        ("map sir --x beta 0.1 1 --y gamma 0.1 1 --points 2", 1, {"beta": "1", "gamma": "0.1", "r0": "10"}),
        ("sweep sir --vary beta --values 0.3 1 --table summary", 1, {"beta": "1", "r0": "5"}),
        ("sweep sir --vary I --values 7 --days 3", 0, {"I(0)": "7", "t": "0", "I": "7"}),
    ],
)
def test_each_table(brote, command, index, expected):
    assert expected.items() <= rows(brote(*command.split()))[index].items()


def test_the_field_is_the_models(brote):
    first = {name: float(value) for name, value in rows(brote("analyze", "sir", "--table", "field"))[0].items()}
    assert first["dS/dt"] == pytest.approx(-0.5 * first["S"] * first["I"] / 1e5)


def test_bifurcate_gives_points_and_branches(brote):
    outcome = brote("bifurcate", "sir_beds", "--preset", "oscillation", "--vary", "b", "--range", 0.01, 0.05, "--json")
    result = json.loads(outcome.out)
    assert [point["type"] for point in result["points"]] == ["hopf", "hopf", "fold"]
    assert [branch["disease_free"] for branch in result["branches"]] == [True, False]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("bifurcate sir --vary bta", "beta"),
        ("bifurcate sir --vary beta --range 1 0", "greater"),
        ("bifurcate sir_npi --vary u --range 0 2", "fraction"),
        ("analyze sir --day=-1", "no day"),
        ("analyze sir --table field --axes S S", "two different"),
        ("analyze sir --axes S I", "--table field"),
        ("analyze sir_delays --table field", "no field"),
        ("map sir --x beta 0 uno --y gamma 0.1 1", "uno"),
        ("map sir --x beta 0 1 --y gamma 0.1 1 --points 1", "from 2"),
        ("sweep sir --vary beta --values " + "1 " * 13, "from 1 to 12"),
    ],
)
def test_bad_input_gets_one_message(brote, command, words):
    outcome = brote(*command.split())
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert words in outcome.err
