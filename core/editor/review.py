"""All that is wrong with a draft, each fault at its place, and as much of the model as is right."""

import re
from copy import copy, deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from core.editor.cautions import Caution, cautions
from core.editor.document import NAMED_SECTIONS, Document
from core.editor.names import formula_addresses, new_names
from core.errors import InputError
from core.i18n import Message, msg
from core.model.expression import Name
from core.model.fields import Address, FieldError
from core.model.loader import build_model
from core.model.model import Model, Output
from core.numbers import parse_number

UNKNOWN = Name("?")
_MOST_PROBLEMS = 40
_STAND_IN = "1"


@dataclass(frozen=True)
class Problem:
    message: Message
    address: Address = ()
    offset: int = 0  # in the text
    position: int | None = None  # within a formula
    new_names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Review:
    document: Document | None  # None while the forms cannot show the text
    problems: tuple[Problem, ...]
    sketch: Model | None  # with ? for each faulty formula, and without whatever else is faulty. For drawing only

    @property
    def model(self) -> Model | None:
        return None if self.problems else self.sketch

    @cached_property
    def cautions(self) -> list[Caution]:
        return cautions(self.model) if self.model else []


def review(text: str, decimal_mark: str = ".") -> Review:
    """The loader stops at the first fault, so each is set aside in turn to let it find the next."""
    try:
        document = Document(text)
    except FieldError as error:
        return Review(None, (Problem(error.problem, offset=_syntax_offset(text, error)),), None)
    remains = copy(document)
    remains.tables = deepcopy(document.tables)
    problems: list[Problem] = []
    while len(problems) < _MOST_PROBLEMS:
        try:
            model = build_model(_with_a_flow(remains), "model.toml", text)
        except FieldError as error:
            problem = _problem(document, error, decimal_mark)
            problems += [problem] * (problem not in problems)
            if not document.fits_forms or not _set_aside(remains, problem.address):
                break
        else:
            if not document.get("flows"):
                problems.append(Problem(msg("Add a flow, to say how people move."), ("flows",), len(text)))
            return Review(document, tuple(problems), _sketch(model, document, problems) if problems else model)
    return Review(document if document.fits_forms else None, tuple(problems), None)


def _syntax_offset(text: str, error: FieldError) -> int:
    place = re.search(r"at line (\d+), column (\d+)", str(error))
    if not place:
        return len(text.rstrip())
    return sum(len(line) + 1 for line in text.split("\n")[: int(place[1]) - 1]) + int(place[2]) - 1


def _any_flow(document: Document) -> dict[str, Any]:
    return {"to": next(iter(document.keys("compartments")), ""), "rate": _STAND_IN}


def _with_a_flow(document: Document) -> dict[str, Any]:
    return document.tables | ({"flows": [_any_flow(document)]} if document.get("flows") in (None, []) else {})


def _set_aside(remains: Document, address: Address) -> bool:
    """Keeps the other flows at their indices. False if the search can go no further."""
    match address:
        case ("flows", int(), "rate") if remains.get(*address) != _STAND_IN:
            remains.put(address, _STAND_IN)
        case ("flows", int(), *_) if remains.get(*address[:2]) != _any_flow(remains):
            remains.put(address[:2], _any_flow(remains))
        case ("compartments" | "parameters", str(), *_) if remains.get(*address[:2]) != 1:
            remains.put(address[:2], 1)
        case ("definitions" | "outputs", str(), *_) if remains.get(*address[:2]) != _STAND_IN:
            remains.put(address[:2], _STAND_IN)
        case ("presets" | "capacities", str(), *_) if remains.get(*address[:2]) is not None:
            remains.remove(address[:2])
        case (str(key), *_) if key not in (*NAMED_SECTIONS, "flows", "format") and key in remains.tables:
            remains.remove((key,))
        case _:
            return False
    return True


def _sketch(model: Model, document: Document, problems: list[Problem]) -> Model:
    faulty = {problem.address[:2] for problem in problems}
    broken = {problem.address[:2] for problem in problems if problem.address[2:] != ("rate",)}
    return replace(
        model,
        flows=tuple(
            replace(flow, rate=UNKNOWN) if ("flows", index) in faulty else flow
            for index, flow in zip(document.keys("flows"), model.flows, strict=False)
            if ("flows", index) not in broken
        ),
        definitions={k: UNKNOWN if ("definitions", k) in faulty else v for k, v in model.definitions.items()},
        outputs={k: Output(UNKNOWN) if ("outputs", k) in faulty else v for k, v in model.outputs.items()},
    )


def _problem(document: Document, error: FieldError, decimal_mark: str) -> Problem:
    address = error.address or _address_of_value(document, error.problem)
    if _is_range_reversed(document.get(*address)):
        address = (*address, "max")
        message = msg("The slider's range ends below its start. Swap the two numbers.")
        return Problem(message, address, offset_of(document, address))
    value, position, names = document.get(*address), error.position, []
    if document.fits_forms and address in formula_addresses(document):
        names = new_names(document, value)
        message = error.problem if value.strip() else msg("Write the formula.")
        if names and error.problem.values.get("name") in names and "remedy" in error.problem.values:
            message = _unknown(error.problem)
    else:
        message = _in_plain_words(address, value, decimal_mark) or error.problem
    return Problem(message, address, offset_of(document, address, position), position, tuple(names))


def _unknown(problem: Message) -> Message:
    """Without the list of every known name, which would hide the offer of a parameter."""
    remedy = problem.values["remedy"]
    is_close = isinstance(remedy, Message) and "name" in remedy.values
    return (
        problem
        if is_close
        else msg("“{name}” is a new name. Add it as a parameter, or correct it.", name=problem.values["name"])
    )


def _address_of_value(document: Document, problem: Message) -> Address:
    """A scenario's errors name the quantity at fault, or give the longest horizon."""
    name = str(problem.values.get("name"))
    for section in ("compartments", "parameters"):
        if name in document.keys(section):
            return (section, name)
    return ("days",) if "most" in problem.values else ()


def _in_plain_words(address: Address, value: Any, decimal_mark: str) -> Message | None:
    """For the faults that the forms can cause, where the loader would speak of keys and quotes."""
    match address:
        case ("compartments",) if not value:
            return msg("Add a compartment: a group of people, such as the susceptible.")
        case ("flows", int()) if value.get("from") == value.get("to"):
            return msg("Choose where this flow starts and where it ends. They must differ.")
        case ("compartments" | "parameters", str()) | (*_, "value" | "min" | "max" | "days") if isinstance(value, str):
            if not value.strip():
                return msg("Write a number.")
            try:
                parse_number(value, decimal_mark, is_count=address[0] == "compartments")
            except InputError as error:
                return error.message
    return None


def _is_range_reversed(entry: Any) -> bool:
    low, high = (entry.get("min"), entry.get("max")) if isinstance(entry, dict) else (None, None)
    return isinstance(low, int | float) and isinstance(high, int | float) and low > high


def offset_of(document: Document, address: Address, position: int | None = None) -> int:
    """Where in the text `address` stands, or else the nearest thing that holds it."""
    for size in range(len(address), 0, -1):
        if found := next((one for at, one in document.statements.items() if at[:size] == address[:size]), None):
            formula = document.get(*address)
            inside = found.value.find(formula) if position is not None and isinstance(formula, str) else -1
            return found.start + (len(found.head) + inside + (position or 0) if inside >= 0 else 0)
    return 0
