"""Lesson files and their measures, without a window. Only the names of the pages come from `gui`."""

import math
import re
from pathlib import Path

import pytest

from core import InputError
from core.i18n import Text
from core.lessons.data_measures import Measures
from core.lessons.loader import is_lesson, read_lesson
from core.lessons.measuring import measure
from core.lessons.shelf import LESSONS, PAPERS, TEMPLATE, files_on
from core.lessons.situation import Situation
from core.lessons.vocabulary import MEASURES
from core.model.loader import parse_toml
from core.progress import ignore_progress
from gui.state.places import PAGES

DOCS = (Path(__file__).parents[2] / "docs" / "lessons.md").read_text(encoding="utf-8")
START = 'format = 1\n[[steps]]\nshow = { model = "sir" }\n'


def read(tmp_path, text):
    (path := tmp_path / "class.toml").write_text(text, encoding="utf-8")
    return read_lesson(path, PAGES)


def measured(tmp_path, show, formula):
    (step,) = read(tmp_path, f'format = 1\n[[steps]]\nshow = {{ {show} }}\nexplanation = "{{{formula}}}"').steps
    outcome = measure(step.formulas, Situation(step.then.scenario), step.show.scenario, ignore_progress)
    return next(iter({**outcome.values, **outcome.problems}.values()))


def texts_in(value):
    if isinstance(value, dict) and value.keys() & {"en", "es"}:
        yield Text(**value)
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from texts_in(part)


@pytest.mark.parametrize("path", [*files_on(LESSONS), *files_on(PAPERS), TEMPLATE], ids=lambda path: path.stem)
def test_both_languages_say_the_same_numbers(path):
    texts = list(texts_in(parse_toml(path.read_text(encoding="utf-8"), path.name)))
    assert len(texts) > 10
    for text in texts:
        assert text.en
        assert text.es
        assert sorted(re.findall(r"\{.*?\}", text.en)) == sorted(re.findall(r"\{.*?\}", text.es))


def test_each_difference_from_a_paper_has_its_reason():
    computed = {}
    for number, path in enumerate(files_on(PAPERS)):
        for place, step in enumerate(read_lesson(path, PAGES).steps):
            outcome = measure(step.formulas, Situation(step.show.scenario), step.show.scenario, ignore_progress)
            assert not outcome.problems
            computed[number, place] = [outcome.values.get(row.formula) for row in step.published]
            for row, value in zip(step.published, computed[number, place], strict=True):
                assert value is not None or step.show.data
                assert row.value is None or bool(row.reason) == (value is None or not row.agrees(value)), row.label
    assert computed[0, 4][0] == pytest.approx(0.794, abs=5e-4)
    assert computed[1, 3][0] == pytest.approx(15731, abs=0.5)
    assert computed[3, 2][:2] == pytest.approx([0.75, -0.3])


def test_every_measure_and_page_exists_and_is_documented():
    assert {name for name in dir(Measures) if not name.startswith("_")} == {*MEASURES, "value"}
    assert [name for name in (*MEASURES, *PAGES) if not re.search(f"`{name}[`(]", DOCS)] == []


@pytest.mark.parametrize(
    ("show", "formula", "expected"),
    [
        ('model = "sir"', "peak(I) / 1e5", 1 - 0.4 * (1 + math.log(2.5 * 0.9999))),
        ('model = "sir"', "log(S / final(S)) / (final(R) / 1e5)", 2.5),
        ('model = "sir"', "final(infections) + final(S)", 99990),
        ('model = "sir"', "r_on(0)", 2.49975),
        ('model = "sir", changes = [["beta", 5, 0.1]]', "r0_on(6) + herd_immunity", 0.5 + 0.6),
        ('model = "sir", values = { beta = 0.1 }', "if(herd_immunity == 0, max(pi, 1e-5), 0)", math.pi),
        ('model = "sir_vital", preset = "endemic"', "halving_time", math.log(2) / (0.01 * 5 / 1.01 / 2)),
        ('model = "sir_beds", preset = "oscillation"', "hopf(b, 0.01, 0.04) * endemic_count", 2 * 0.0220892274),
        ('model = "seiqvr"', "lambda - Lambda", -39.9),
    ],
)
def test_measures_match_what_is_known(tmp_path, show, formula, expected):
    assert measured(tmp_path, show, formula) == pytest.approx(expected, rel=1e-5)


def test_a_measure_without_a_value_is_never_a_plain_no(tmp_path):
    stops = 'model = "sir_delays", values = { beta = 0.6, gamma = 0.2, tau1 = 2, tau2 = 10, S = 990 }'
    assert measured(tmp_path, stops, "last_day") == pytest.approx(29.25, abs=0.01)
    assert measured(tmp_path, stops, "at(I, 0)") == 10
    assert "run stopped on day 29" in str(measured(tmp_path, stops, "peak(I) > 0"))
    assert "run stopped on day 29" in str(measured(tmp_path, stops, "at(I, 40)"))
    assert "no such thing" in str(measured(tmp_path, 'model = "sir"', "period < 3"))
    assert "no finite value" in str(measured(tmp_path, 'model = "sir"', "1 / R"))
    assert "horizon" in str(measured(tmp_path, 'model = "sir"', "at(I, 500)"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[steps]]", "starts with the line “format = 1”"),
        ("format = 2\nsomething_new = 1\n[[steps]]", "Update Brote"),
        ("format = 1\nsteps = []", "steps: This is missing"),
        ("format = 1\n[steps]", "double brackets"),
        (START + "text = 'open", "line 4|end of document"),
        ("format = 1\n[[steps]]", "steps no. 1, show, model: This is missing"),
        (START + "[[steps]]\ntitel = 'x'", "class.toml, steps no. 2: “titel” .* Did you mean “title”"),
        (START + "[[steps]]\nshow.values.bta = 1", "no. 2, show, values: .* Did you mean “beta”"),
        (START + "[[steps]]\nshow.values.S = -1", "show, values: S cannot be negative"),
        (START + "[[steps]]\nshow.days = 0", "show, days: The horizon"),
        (START + "[[steps]]\nshow.model = '../sir.toml'", "show, model: .* not known"),
        (START + "[[steps]]\nshow.page = 'swep'", "Did you mean “sweep”"),
        (START + "[[steps]]\nshow.fit.free = ['beta']", "no series to fit"),
        (START + "[[steps]]\nshow.sweep = { parameter = 'S', values = [-1] }", "sweep, values: S cannot"),
        (START + "then.days = 3", "Add a “question”"),
        (START + "question.text = 'x'", "exactly one"),
        (START + "question = { text = 'x', answer = 'r0', within = 'ten' }", "within: Write the margin"),
        (START + "question = { text = 'x', choices = [{ text = 'a' }, {}] }", "choices no. 2, text: This is missing"),
        (START + "goal = { text = 'x', reached = 'r0' }", "adjust: This is missing"),
        (START + "goal = { text = 'x', reached = 'r0', adjust = ['S'], solution.I = 1 }", "solution: “I”"),
        (START + "explanation = '{peek(I)}'", "explanation: In “peek.I.”: .* Did you mean “peak”"),
        (START + "explanation = '{peak(Z)}'", "Choose from: infections, S, I, R"),
        (START + "explanation = '{at(I)}'", r"like at\(I, 30\)"),
        (START + "explanation = '{at(I, peak_day(I))}'", r"like at\(I, 30\)"),
        (START + "explanation = '{I(t - 1)}'", "not known"),
        (START + "explanation = '{equilibrium(0, S)}'", "place in a list"),
        (START + "explanation = '{fitted(beta)}'", "needs “fit”"),
        (START + "explanation = '{__import__(os)}'", "not known"),
        (START + "explanation = '{r0.__class__}'", "not known"),
        (START + "[data.x]\nexample = '../models/sir.toml'", "data, x, example: .* not known"),
        (START + "[data.x]\nfile = 'x.csv'\nwindow = 0", "whole number from 1"),
        (START + "[models]\nmine = 'format = 1'", "class.toml, models: mine.toml, compartments: This is missing"),
        (START + "[models.mine]\nformat = 1", "Paste the whole text"),
    ],
)
def test_a_mistake_gets_its_place_and_remedy(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
    assert is_lesson(tmp_path / "class.toml")


def test_a_model_is_not_taken_for_a_lesson(tmp_path):
    (path := tmp_path / "model.toml").write_text("format = 1\n[parameters]\nsteps = 3\n")
    assert not is_lesson(path)
    assert not is_lesson(tmp_path / "absent.toml")


def test_the_example_in_the_docs_opens(tmp_path):
    assert len(read(tmp_path, re.search(r"```toml\n(.*?)```", DOCS, re.DOTALL)[1]).steps) == 2
