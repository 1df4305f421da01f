"""A lesson file to a `Lesson`. `docs/lessons.md` describes the format."""

import re
from collections.abc import Collection
from decimal import Decimal
from pathlib import Path

from core.errors import InputError
from core.i18n import Text, msg
from core.lessons.formulas import FormulaReader
from core.lessons.lesson import ChoiceQuestion, Goal, Lesson, NumberQuestion, Published, Question, Setup, Step
from core.lessons.series import read_data
from core.lessons.setups import SetupReader, names_of, with_values
from core.model.catalogue import catalogue_ids
from core.model.fields import Field
from core.model.loader import parse_model, parse_toml, read_model_text
from core.model.model import Model

FORMAT = 1
_LESSON_KEYS = ("format", "title", "summary", "source", "models", "data", "steps")
_STEP_KEYS = ("title", "text", "show", "question", "then", "goal", "published", "explanation")
_USUAL_MARGIN = 0.1
_STEPS = re.compile(r"^\s*(\[+\s*steps\b|steps\s*=)", re.MULTILINE)


def is_lesson(path: Path) -> bool:
    """By its text, so that a lesson that is not valid TOML is not taken for a model either."""
    try:
        if path.suffix.lower() != ".toml" or not _STEPS.search(text := read_model_text(path)):
            return False
    except InputError:
        return False
    try:
        return "steps" in parse_toml(text, path.name)  # a model may have a parameter of that name
    except InputError:
        return True


def read_lesson(path: Path, pages: Collection[str]) -> Lesson:
    """`pages` are those that a step may show."""
    root = Field(parse_toml(read_model_text(path), path.name), path.name)
    if not root["format"].given:
        raise root.error(msg("A lesson file starts with the line “format = 1”. Add it."))
    if root["format"].number() != FORMAT:
        raise root["format"].error(msg("This version of Brote reads format 1. Update Brote to open this file."))
    root = root.table(_LESSON_KEYS)
    setups = SetupReader(_models(root["models"]), read_data(root["data"]), pages)
    steps: list[Step] = []
    for field in _numbered(root["steps"], _STEP_KEYS):
        steps.append(_step(field, setups, steps[-1].then if steps else None))
    if not steps:
        raise root["steps"].error(msg("This is missing or empty. Add it."))
    title = root["title"].text() or Text(path.stem)
    return Lesson(title, root["summary"].text(), root["source"].text(), tuple(steps))


def _numbered(field: Field, keys: Collection[str]) -> list[Field]:
    if isinstance(field.value, dict):
        raise field.error(msg("This must be a list. Write its heading in double brackets, like [[steps]]."))
    return [
        Field(item.value, msg("{place} no. {number}", place=field.place, number=number)).table(keys)
        for number, item in enumerate(field.items(), start=1)
    ]


def _models(section: Field) -> dict[str, Model]:
    models = {}
    for name, field in section.entries().items():
        section.check_new_name(name, catalogue_ids())
        if not isinstance(field.value, str):
            raise field.error(msg("Paste the whole text of the model file here, between ''' and '''."))
        try:
            models[name] = parse_model(field.value, f"{name}.toml")
        except InputError as error:
            raise section.error(error.message) from None
    return models


def _step(table: Field, setups: SetupReader, earlier: Setup | None) -> Step:
    if sum(table[key].given for key in ("question", "goal", "published")) > 1:
        raise table.error(msg("A step has one of “question”, “goal” and “published”. Split it into several steps."))
    if table["then"].given and not table["question"].given:
        raise table["then"].error(msg("“then” follows the answer to a question. Add a “question”, or use “show”."))
    show = setups.read(table["show"], earlier)
    then = setups.read(table["then"], show) if table["then"].given else show
    formulas = FormulaReader(names_of(then), names_of(show))
    published = _numbered(table["published"], ("label", "brote", "value", "within", "place", "reason"))
    return Step(
        table["title"].text(),
        table["text"].text(),
        show,
        then,
        _question(table["question"], formulas) if table["question"].given else None,
        _goal(table["goal"], formulas, show) if table["goal"].given else None,
        tuple(_published(row, formulas) for row in published),
        formulas.live_text(table["explanation"]),
    )


def _question(field: Field, formulas: FormulaReader) -> Question:
    table = field.table(("text", "answer", "unit", "within", "choices"))
    text = table["text"].required().text()
    if table["answer"].given == table["choices"].given:
        raise table.error(msg("A question has “answer” for a number, or else “choices”. Give exactly one of them."))
    if table["answer"].given:
        return NumberQuestion(text, formulas.formula(table["answer"]), table["unit"].text(), *_margin(table["within"]))
    choices = _numbered(table["choices"], ("text", "when"))
    if len(choices) < 2:
        raise table["choices"].error(msg("There is nothing to choose between. Give two choices or more."))
    texts = tuple(choice["text"].required().text() for choice in choices)
    return ChoiceQuestion(text, texts, tuple(formulas.formula(choice["when"]) for choice in choices))


def _margin(field: Field) -> tuple[float, bool]:
    """And whether it is a share of the answer."""
    if not field.given:
        return _USUAL_MARGIN, True
    if not isinstance(field.value, str) and field.number() >= 0:
        return field.number(), False
    if percent := re.fullmatch(r"\s*([0-9]+\.?[0-9]*)\s*%\s*", str(field.value)):
        return float(percent[1]) / 100, True
    raise field.error(msg('Write the margin as a number of 0 or more, like 5, or as a percentage, like "10%".'))


def _goal(field: Field, formulas: FormulaReader, setup: Setup) -> Goal:
    table = field.table(("text", "reached", "adjust", "readout", "hint", "solution"))
    adjust = tuple(item.choice(formulas.now.values) for item in table["adjust"].items())
    if not adjust:
        raise table["adjust"].error(msg("This is missing or empty. Add it."))
    solution = table["solution"].table(adjust)
    return Goal(
        table["text"].required().text(),
        formulas.formula(table["reached"]),
        adjust,
        formulas.live_text(table["readout"]),
        table["hint"].text(),
        with_values(setup.scenario, solution) if solution.value else None,
    )


def _published(table: Field, formulas: FormulaReader) -> Published:
    value = table["value"].optional_number()
    within = _half_of_last_digit(table["value"].value) if value is not None else 0.0
    if table["within"].given:
        margin, is_relative = _margin(table["within"])
        within = margin * abs(value or 0.0) if is_relative else margin
    label, formula = table["label"].required().text(), formulas.formula(table["brote"])
    return Published(label, formula, value, within, table["place"].text(), table["reason"].text())


def _half_of_last_digit(number: float) -> float:
    return 0.5 * 10.0 ** int(Decimal(repr(number)).as_tuple().exponent)
