"""A lesson's formulas: the arithmetic of model files, over measures such as `peak(I)` or `before.r0`."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from core.errors import InputError
from core.i18n import Message, Text, msg
from core.lessons.vocabulary import MEASURES, Argument, Need
from core.model.expression import RESERVED_NAMES, Expression
from core.model.fields import Field, unknown_name
from core.model.parser import NAME_PATTERN, parse_expression

VALUE = "value"  # the measure behind the bare name of a parameter or compartment

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
# Numbers are matched too, or the e of 1e-5 would pass for a name.
_TERM = re.compile(
    rf"{_NUMBER}|(?P<before>before\.)?(?!(?:{'|'.join(sorted(RESERVED_NAMES - {'t'}))})\b)"
    rf"\b(?P<name>{NAME_PATTERN})(?:\s*\((?P<arguments>[^()]*)\))?"
)
_SLOT = re.compile(r"\{\{|\}\}|\{(?P<formula>[^{}:]*)(?::(?P<digits>[1-9]))?\}")
_USUAL_DIGITS = 3


@dataclass(frozen=True)
class Term:
    measure: str
    arguments: tuple[str | float, ...]
    is_before: bool  # of the step's first set-up, rather than of what is on the screen

    @property
    def need(self) -> Need:
        return MEASURES[self.measure].need if self.measure in MEASURES else Need.NOTHING


@dataclass(frozen=True, eq=False)
class Formula:
    text: str
    expression: Expression
    terms: Mapping[str, Term]  # by their names in `expression`


@dataclass(frozen=True)
class Names:
    """What one set-up offers to formulas."""

    arguments: Mapping[Argument, Collection[str]]
    needs: Collection[Need]

    @property
    def values(self) -> list[str]:
        return [*self.arguments[Argument.PARAMETER], *self.arguments[Argument.COMPARTMENT]]


@dataclass(frozen=True)
class LiveText:
    """A text with `{formulas}` in it."""

    text: Text
    slots: Mapping[str, Formula]

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return tuple(self.slots.values())

    def filled(self, written: Callable[[Formula, int], str]) -> str:
        """`written` gives a formula's value with so many digits."""

        def fill(slot: re.Match[str]) -> str:
            if slot["formula"] is None:
                return slot[0][0]
            return written(self.slots[slot["formula"]], int(slot["digits"] or _USUAL_DIGITS))

        return _SLOT.sub(fill, str(self.text))


@dataclass(frozen=True)
class FormulaReader:
    now: Names
    before: Names

    def formula(self, field: Field) -> Formula:
        return self._read(field.string(), field)

    def live_text(self, field: Field) -> LiveText:
        text = field.text()
        found = [slot["formula"] for version in (text.en, text.es) for slot in _SLOT.finditer(version)]
        return LiveText(text, {slot: self._read(slot, field) for slot in dict.fromkeys(found) if slot is not None})

    def _read(self, text: str, field: Field) -> Formula:
        terms: dict[str, Term] = {}

        def name_of(match: re.Match[str]) -> str:
            if match["name"] is None:
                return match[0]
            name = re.sub(r"\W", "_", match[0])
            while terms.setdefault(name, term := self._term(match)) != term:
                name += "_"
            return name

        try:
            return Formula(text, parse_expression(_TERM.sub(name_of, text)), terms)
        except InputError as error:
            raise field.error(msg("In “{formula}”: {problem}", formula=text, problem=error.message)) from None

    def _term(self, match: re.Match[str]) -> Term:
        name, is_before = match["name"], bool(match["before"])
        names = self.before if is_before else self.now
        if match["arguments"] is None and name in names.values:
            return Term(VALUE, (name,), is_before)
        if name not in MEASURES:
            raise InputError(unknown_name(name, [*MEASURES, *(names.values if match["arguments"] is None else ())]))
        kinds, need = MEASURES[name]
        words = [word.strip() for word in match["arguments"].split(",")] if match["arguments"] else []
        if len(words) != len(kinds):
            usage = f"{name}({', '.join(_EXAMPLES[kind] for kind in kinds)})" if kinds else name
            raise InputError(msg("Write this measure like {usage}.", usage=usage))
        if need not in names.needs:
            raise InputError(_lack(name, need))
        if is_before and need not in (Need.NOTHING, Need.DATA):
            raise InputError(msg("A step has one fit, so {name} cannot follow “before.”. Remove that.", name=name))
        return Term(name, tuple(_argument(*pair, names) for pair in zip(words, kinds, strict=True)), is_before)


_EXAMPLES = {
    Argument.CURVE: "I",
    Argument.COMPARTMENT: "S",
    Argument.PARAMETER: "beta",
    Argument.SERIES: "cases",
    Argument.ESTIMATE: "beta",
    Argument.NUMBER: "30",
    Argument.RANK: "1",
}


def _lack(name: str, need: Need) -> Message:
    key = {Need.DATA: "data", Need.FIT: "fit", Need.PROJECTION: "fit.days_ahead", Need.PHASES: "phases"}[need]
    return msg("{name} needs “{key}” in the step's set-up. Add it.", name=name, key=key)


def _argument(word: str, kind: Argument, names: Names) -> str | float:
    if kind is Argument.RANK:
        if not re.fullmatch("[1-9][0-9]{0,5}", word):
            raise InputError(msg("“{text}” must be a place in a list. Write 1, 2, 3 and so on.", text=word))
        return int(word)
    if kind is Argument.NUMBER:
        if not re.fullmatch(f"-?{_NUMBER}", word):
            raise InputError(msg("“{text}” must be a plain number. Write it like 30 or 0.5.", text=word))
        return float(word)
    if word not in names.arguments[kind]:
        raise InputError(unknown_name(word, names.arguments[kind]))
    return word
