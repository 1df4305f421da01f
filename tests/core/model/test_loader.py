import re
from pathlib import Path

import pytest

from core import InputError, Scenario, load_model, simulate
from core.i18n import set_language
from core.model.loader import parse_model
from tests.core.models import model_text

ROOT = Path(__file__).resolve().parents[3]


def sir(rate="gamma * I", extra="", **options):
    flows = [("S", "I", "beta * S * I / N", "infection = true"), ("I", "R", rate, extra)]
    return model_text({"S": 99, "I": 1, "R": 0}, flows, {"beta": 0.5, "gamma": 0.2}, **options)


def refusal(text):
    with pytest.raises(InputError) as caught:
        parse_model(text, "mine.toml")
    return caught.value


def test_an_error_names_the_file_the_flow_the_place_and_the_nearest_name():
    error = refusal(sir("2 * gama * I"))
    assert str(error) == (
        "mine.toml, flow 2 (I → R), rate, character 5 of “2 * ▸gama * I”: "
        "“gama” is not known here. Did you mean “gamma”?"
    )
    set_language("es")
    assert "flujo 2 (I → R)" in str(error)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (sir("gamma I"), "operator is missing before “I”"),
        (sir("0,5 * I"), "decimals with a point"),
        (sir("gamma * (I"), "never closed"),
        (sir("gamma * i"), "Did you mean “I”"),
        (sir("expp(I)"), "Did you mean “exp”"),
        (sir("gamma(1 - I)"), "write gamma * (…)"),
        (sir("exp * I"), "is a function"),
        (sir("if(I, 1)"), "wrong number of arguments"),
        (sir("1 < I < 2"), "cannot be chained"),
        (sir("I(t - S)"), "must be constant"),
        (sir("I(t - t / 2)"), "must be constant"),
        (sir("I(t - gama)"), "Did you mean “gamma”"),
        (sir("I(t + 1)"), "comes to -1 days"),
        (sir("N(t - 1)"), "Only a compartment or a parameter"),
        (sir(extra="infektion = true"), "Did you mean “infection”"),
        (sir(extra='infection = "yes"'), "true or false"),
        (sir(extra='name = "S"'), "already means something else"),
        (sir(head='infected = ["J"]'), "Choose from: S, I, R"),
        (sir(head='infected = "I"'), "must be a list"),
        (sir(head='name = { fr = "x" }'), "Choose from: es, en"),
        (sir(head="days = 0"), "horizon cannot be 0"),
        (sir(tail='[definitions]\na = "b"\nb = "a"'), "depend on each other"),
        (sir(tail='[definitions]\nbeta = "1"'), "already means something else"),
        (sir(tail='[definitions]\n"my name" = "1"'), "cannot be a name"),
        (sir(tail="[presets.x]\nparameters = { bta = 1 }"), "presets, x: The model has no parameter “bta”"),
        (sir(tail='[presets.x]\nchanges = [["beta", 1]]'), "Write each change"),
        (sir(tail='[presets.x]\nstart = "soon"'), "must be a date"),
        (sir().replace("format = 1", "format = 2"), "Update Brote"),
        (sir().replace("format = 1", ""), "format = 1"),
        (sir().replace("= 99", "= -99"), "S cannot be negative"),
        (sir().replace("= 99", '= "99"'), "finite number"),
        (sir().replace("= 99", "= nan"), "finite number"),
        (sir().replace("= 99", "= true"), "finite number"),
        (sir().replace("= 99", "= 9" + "9" * 400), "finite number"),
        (sir().replace("= 0.5", "= 0,5"), "not valid TOML"),
        (sir().replace("= 0.5", "= { value = 1, min = 2, max = 0 }"), "Swap them"),
        (sir().replace('to = "R"', 'to = "I"'), "must differ"),
        (sir().replace('"gamma" =', '"t" ='), "already means something else"),
        ("format = 1", "compartments: This is missing"),
        ("format = 1\n[compartments]\nS = 1", "flows: This is missing"),
        ("format = 1\nx = " + "[" * 5000, "not valid TOML"),
        (
            model_text({"A": 1, "B": 1}, [("A", "B", "if(A > 0, 1, 0)"), ("B", "A", "if(B > 0, 1, 0)")]),
            "form a circle",
        ),
    ],
    ids=lambda value: value[:25] if "\n" not in value else "",
)
def test_bad_files_are_explained(text, expected):
    message = str(refusal(text))
    assert message.startswith("mine.toml")
    assert expected in message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_reads_the_same_however_it_is_saved(tmp_path, encoding):
    path = tmp_path / "niño.toml"
    path.write_bytes(sir(head='name = "Sarampión"').replace("\n", "\r\n").encode(encoding))
    model = load_model(path)
    assert (model.id, str(model.name), model.parameters["beta"].value) == ("niño", "Sarampión", 0.5)


def test_the_documented_example_runs():
    text = re.search(r"```toml\n(.*?)```", (ROOT / "docs/model-files.md").read_text(encoding="utf-8"), re.S)[1]
    run = simulate(Scenario.of(parse_model(text), "lockdown"))
    assert (run.stop, list(run.daily)) == (None, ["infections", "onsets"])
    assert run.outputs["reported"][13] == pytest.approx(0.4 * run.compartments["I"][10])


def test_definitions_may_come_in_any_order_and_redefine_the_total():
    model = parse_model(sir(tail='[definitions]\nN = "2 * half"\nhalf = "S + I + R"'))
    halved = Scenario.of(parse_model(sir())).with_values({"beta": 0.25})
    assert simulate(Scenario.of(model)).compartments["I"] == pytest.approx(simulate(halved).compartments["I"])
