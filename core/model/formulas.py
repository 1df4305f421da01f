"""Reads the expressions of a model file and checks their names."""

from collections.abc import Collection, Mapping
from graphlib import CycleError, TopologicalSorter

from core.i18n import msg
from core.model.expression import FUNCTIONS, PI, TIME, Delayed, Expression, Name, Number, Sum, walk
from core.model.fields import Field, unknown_name
from core.model.model import names_in
from core.model.parser import ExpressionError, parse_expression

_CONTEXT = 40  # characters quoted on each side of a fault


class Formulas:
    def __init__(
        self, compartments: Collection[str], parameters: Collection[str], definitions: Mapping[str, Field]
    ) -> None:
        self._delayable = [*compartments, *parameters]
        self._known = dict.fromkeys([*self._delayable, *definitions, "N", TIME.name, PI.name])
        self._delays: list[tuple[Field, Delayed]] = []
        self._constant = {*parameters, PI.name}

        formulas = {name: self._parse(field) for name, field in definitions.items()}
        if "N" not in (*self._delayable, *formulas):
            formulas["N"] = Sum(tuple(Name(name) for name in compartments))
        uses = {name: sorted(names_in(formula) & set(formulas)) for name, formula in formulas.items()}
        try:
            self.definitions = {name: formulas[name] for name in TopologicalSorter(uses).static_order()}
        except CycleError as error:
            circle = error.args[1]
            raise definitions[circle[0]].error(
                msg(
                    "These definitions depend on each other: {names}. Break the circle.",
                    names=" → ".join(circle),
                )
            ) from None
        for name, formula in self.definitions.items():
            if self._is_constant(formula):
                self._constant.add(name)
        self._check_delays()

    def read(self, field: Field) -> Expression:
        expression = self._parse(field)
        self._check_delays()
        return expression

    def _parse(self, field: Field) -> Expression:
        if isinstance(field.value, int | float):
            return Number(field.number())
        try:
            expression = parse_expression(field.string())
            self._check_names(expression, field)
        except ExpressionError as error:
            raise _located(field, error) from None
        return expression

    def _check_names(self, expression: Expression, field: Field) -> None:
        for node in walk(expression):
            if isinstance(node, Name) and node.name in FUNCTIONS:
                raise ExpressionError(
                    msg("“{name}” is a function. Write it as {name}(…).", name=node.name), node.position
                )
            if isinstance(node, Name | Delayed) and node.name not in self._known:
                raise ExpressionError(unknown_name(node.name, self._known), node.position)
            if isinstance(node, Delayed):
                if node.name not in self._delayable:
                    problem = msg(
                        "Only a compartment or a parameter can be delayed. Write “{name}” out in terms of them.",
                        name=node.name,
                    )
                    raise ExpressionError(problem, node.position)
                self._check_names(node.delay, field)
                self._delays.append((field, node))

    def _is_constant(self, expression: Expression) -> bool:
        is_delayed = any(isinstance(node, Delayed) for node in walk(expression))
        return not is_delayed and names_in(expression) <= self._constant

    def _check_delays(self) -> None:
        """Apart from parsing, because a delay may use a definition that comes later in the file."""
        while self._delays:
            field, node = self._delays.pop()
            if not self._is_constant(node.delay):
                problem = msg("A delay must be constant. Use only numbers and parameters in it.")
                raise _located(field, ExpressionError(problem, node.position))


def _located(field: Field, error: ExpressionError) -> Exception:
    text, at = field.string().replace("\n", " "), error.position
    marked = f"{text[max(0, at - _CONTEXT) : at]}▸{text[at : at + _CONTEXT]}"
    place = msg("character {position} of “{text}”", position=at + 1, text=marked)
    return field.part(None, place).error(error.message, at)
