import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError, simulate
from core.model.evaluate import evaluate
from core.model.parser import ExpressionError, parse_expression
from core.solve.codegen import generate_source
from tests.core.models import scenario_of


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3", 7),
        ("10 - 3 - 2", 5),
        ("1 - -2 - (3 - 4)", 4),
        ("12 / 3 / 2", 2),
        ("2 ^ 3 ^ 2", 512),
        ("10 + -2 ** 2", 6),
        ("2 ^ -1 * 4", 2),
        ("(-2) ^ 2", 4),
        (".5e1 + 1. + 1E-1", 6.1),
        ("(1 < 2) + (2 <= 2) + (1 > 2) + (1 >= 2) + (1 == 1) + (1 != 1)", 3),
        ("if(1 + 1 > 3, 10, 20) + if(0.5, 1, 2)", 21),
        ("min(3, 1, 2) + max(1, 5) + abs(-2)", 8),
        ("exp(log(3)) + sqrt(16) + sin(pi / 2) + cos(0)", 9),
        ("2 · 3 × 4 − 1", 23),
    ],
)
def test_both_evaluators_agree_with_arithmetic(text, value):
    assert evaluate([parse_expression(text)], {}, {})[0] == pytest.approx(value)
    assert simulate(scenario_of({"X": 0}, [(None, "X", text)], days=1)).compartments["X"][1] == pytest.approx(value)


@pytest.mark.parametrize(
    "name", ["lambda", "E", "N", "gamma", "β", "τ₁", "año", "import", "y0", "p0", "pow", "__class__"]
)
def test_any_other_name_is_the_users(name):
    run = simulate(scenario_of({"X": 1}, [("X", None, f"{name} * X")], {name: 0.5}, days=2))
    assert run.compartments["X"][2] == pytest.approx(math.exp(-1))


def test_no_name_reaches_the_generated_code():
    model = scenario_of({"zebra": 1}, [("zebra", None, "quagga * zebra(t - 1)")], {"quagga": 0.1}).model
    assert "zebra" not in generate_source(model)
    assert "quagga" not in generate_source(model)


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "X.real",
        "[X][0]",
        "lambda: 1",
        "X; X",
        "open(X)",
        "(" * 5000 + "1" + ")" * 5000,
        "-" * 5000 + "1",
        "X*" * 5000 + "X",
        "X(t - " + "1*" * 5000 + "1)",
        "1e999",
        "",
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_arithmetic_is_refused(text):
    with pytest.raises(InputError):
        scenario_of({"X": 1}, [(None, "X", text)])


def test_the_deepest_allowed_expression_compiles():
    rate = "if(X > -1, 1 + " * 28 + "0" + ", 0)" * 28
    assert simulate(scenario_of({"X": 0}, [(None, "X", rate)], days=1)).compartments["X"][1] == pytest.approx(28)


@settings(max_examples=300, derandomize=True, database=None)
@given(st.text("01.e+-*/^(),<=> tXminf'"))
def test_any_text_parses_or_gets_a_placed_error(text):
    try:
        assert parse_expression(text) == parse_expression(f"({text})")
    except ExpressionError as error:
        assert 0 <= error.position <= len(text)


def test_a_delay_may_be_a_sum_or_a_definition():
    def curve(rate):
        run = scenario_of({"X": 1}, [(None, "X", rate)], {"a": 1, "b": 2}, 20, tail='[definitions]\nlag = "a + b"')
        return simulate(run).compartments["X"]

    for rate in ("0.1 * X(t - a - b)", "0.1 * X(t - (a + b))", "0.1 * X(t - lag)", "0.1 * X(t - 4 + a)"):
        assert np.allclose(curve(rate), curve("0.1 * X(t - 3)"))
