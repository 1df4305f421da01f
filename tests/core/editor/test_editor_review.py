import random

import pytest

from core import load_model
from core.editor.equations import equations_latex
from core.editor.library import Library
from core.editor.review import review
from core.editor.starts import blank_text
from core.errors import InputError
from core.model.latex import equations
from core.model.loader import parse_model

SIR = load_model("sir_delayed_control").text
SEIHRD = load_model("seihrd").text


def test_every_fault_is_found_at_its_place_and_the_rest_is_drawn():
    text = (
        SEIHRD.replace('"sigma * E"', '"sigma * E * kappa * cosh(rho)"')
        .replace('"p_U * H / T_H"', '"p_U * (H / T_H"')
        .replace("value = 100,", "value = -100,")
        .replace("value = 0.03", 'value = "0.o3"')
        .replace("days = 240", "days = 0")
        .replace('from = "U"\nto = "D"', 'from = "U"\nto = "U"')
    )
    checked = review(text)
    found = {problem.address: problem for problem in checked.problems}
    assert {address: text[problem.offset :][:8] for address, problem in found.items()} == {
        ("flows", 1, "rate"): "cosh(rho",
        ("flows", 4, "rate"): "(H / T_H",
        ("flows", 8): "[[flows]",
        ("compartments", "I"): "I = { va",
        ("parameters", "p_H", "value"): "value = ",
        ("days",): "days = 0",
    }
    assert found["flows", 1, "rate"].new_names == ("kappa", "rho")
    assert "is not a number" in str(found["parameters", "p_H", "value"].message)
    assert (checked.model, len(checked.sketch.flows)) == (None, 8)
    assert equations(checked.sketch)[1][1].endswith("- ?")


def test_broken_toml_points_at_its_line():
    text = SIR.replace('to = "R"', 'to = R"')
    checked = review(text)
    assert (checked.document, text[checked.problems[0].offset :][:2]) == (None, 'R"')


def test_an_empty_model_says_what_comes_next():
    assert str(review(blank_text()).problems[0].message).startswith("Add a compartment")
    checked = review(blank_text().replace("[compartments]", "[compartments]\nS = 1"))
    assert (str(checked.problems[0].message)[:10], checked.sketch.flows) == ("Add a flow", ())


def test_the_review_agrees_with_the_loader_on_damaged_texts():
    chance, lines = random.Random(1), [line for line in SIR.splitlines() if len(line) < 90]
    odd = ["0", "[]", "[1]", "{}", '""', '"I"', "true", "-1", "{ a = 1 }", "[[]]", "nan", "2020-01-01"]
    for _ in range(120):
        damaged = lines.copy()
        for place in chance.sample(range(len(lines)), 2):
            damaged[place] = chance.choice(["", f"{lines[place].strip('[]').split(' =')[0]} = {chance.choice(odd)}"])
        text = "\n".join(damaged)
        try:
            is_valid = bool(parse_model(text))
        except InputError:
            is_valid = False
        checked = review(text)
        assert (checked.model is not None, not checked.problems) == (is_valid, is_valid), text


@pytest.mark.parametrize(
    ("old", "new", "address", "words"),
    [
        ("S + E + I + H + U + R", "S + I + H + U + R", ("definitions", "N"), "N leaves out E."),
        ('"sigma * E"', '"sigma"', ("flows", 1), "multiply by E"),
        ('"sigma * E"', '"0.2 * E"', ("parameters", "sigma"), "no effect"),
        ('"sigma * E"', '"sigma * E"\ninfection = true', ("flows", 1), "count them twice"),
        ('["E", "I",', '["I",', ("flows", 0), "does not lead"),
        ("infection = true", "", ("flows", 0), "looks like a new infection"),
        ('["E", "I", "H", "U"]', "[]", ("compartments",), "no R₀"),
        ("value = 100,", "value = 0,", ("compartments",), "Nobody is infected"),
        ("[compartments]", "[compartments]\nQ = 0", ("compartments", "Q"), "No flow enters"),
    ],
)
def test_likely_slips_get_a_caution(old, new, address, words):
    assert [at for at, caution in review(SEIHRD.replace(old, new)).cautions if words in str(caution)] == [address]


def test_latex_needs_no_unicode():
    latex = equations_latex(
        parse_model(SIR.replace("gamma * I", "gamma * I * año * Λ") + '[definitions]\n"año"=1\n"Λ"=1')
    )
    assert latex.isascii()
    assert r"\frac{dR}{dt} &= {\gamma} \, I \, \mathrm{a\tilde{n}o} \, {\Lambda}" in latex


@pytest.mark.parametrize(
    ("title", "stem"), [("SIR", "sir-2"), ("../¿Qué?", "que"), ("???", "model"), ("Aux", "aux-2"), ("Bad", "bad-2")]
)
def test_a_kept_model_takes_nothing_s_place(tmp_path, title, stem):
    (tmp_path / "bad.toml").write_bytes(b"\x00\xff[")
    (tmp_path / "origins.json").write_text("[1")
    library = Library(tmp_path)
    library.store(library.add(SIR, title))
    again = Library(tmp_path)
    assert ({key: model.text for key, model in again.models.items()}, [*again.damaged]) == (
        {stem: SIR},
        [tmp_path / "bad.toml"],
    )
