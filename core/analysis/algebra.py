"""Evaluates a model's rates in exact arithmetic: on fractions, or on SymPy's rational functions and expressions.

It walks the parsed tree, so no text of a model file reaches SymPy, which would run it.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from operator import add
from typing import Any

from core.model.evaluate import evaluate
from core.model.expression import (
    PI,
    Binary,
    Call,
    Delayed,
    Expression,
    Name,
    Negative,
    Number,
    Sum,
    children,
    with_children,
)
from core.model.model import Model

_HIGHEST_POWER = 8


def exactly(value: float) -> Fraction:
    """The decimal that was typed, so that 0.1 + 0.2 is 0.3."""
    return Fraction(repr(float(value)))


class Algebra:
    """On fractions. Subclasses say what a number is, and what becomes of all but + − × ÷ and whole powers."""

    def __init__(self, model: Model, known: Mapping[str | Delayed, Any]) -> None:
        self.model = model
        self._known = {**known, PI.name: self.number(math.pi)}

    def number(self, value: float) -> Any:
        return exactly(value)

    def other(self, node: Expression) -> Any:
        """In floating point: equal arguments still give equal values."""
        parts = [Number(float(self.value(child))) for child in children(node)]
        value = float(evaluate([with_children(node, parts)], {}, {})[0])
        if not math.isfinite(value):
            raise ArithmeticError
        return self.number(value)

    def checked(self, value: Any) -> Any:
        """Sees every product and sum, and may refuse one that has grown too large."""
        return value

    def rates(self) -> list[Any]:
        return [self.value(rate) for rate in self.model.rates]

    def changes(self) -> list[Any]:
        return net_changes(self.model, self.rates(), self.number(0))

    def value(self, node: Expression) -> Any:
        match node:
            case Number(value):
                return self.number(value)
            case Name(name):
                if name not in self._known:
                    self._known[name] = self.value(self.model.definitions[name])
                return self._known[name]
            case Delayed(name):
                return self._known[node if node in self._known else name]
            case Negative(operand):
                return -self.value(operand)
            case Sum(terms):
                return reduce(lambda total, term: self.checked(total + term), map(self.value, terms))
            case Binary("*", left, right):
                return self.checked(self.value(left) * self.value(right))
            case Binary("/", left, right):
                return self.checked(self.value(left) / self.value(right))
            case Binary("^", left, Number(power)) if power in range(1, _HIGHEST_POWER + 1):
                return self.power(left, int(power))
            case Call("if", (test, when_true, when_false)):
                return self.value(when_true if self.holds(test) else when_false)
        return self.other(node)

    def power(self, base: Expression, exponent: int) -> Any:
        return reduce(lambda a, b: self.checked(a * b), [self.value(base)] * exponent)

    def holds(self, test: Expression) -> bool:
        return bool(self.value(test))


def net_changes(model: Model, rates: list[Any], zero: Any) -> list[Any]:
    return [
        reduce(add, (rate * int(effect) for rate, effect in zip(rates, effects, strict=True) if effect), zero)
        for effects in model.stoichiometry.T[: len(model.compartments)]
    ]


def row_reduced(rows: list[list[Any]]) -> dict[int, list[Any]]:
    """Reduced row echelon form in exact arithmetic, as each row by its pivot."""
    pivots: dict[int, list[Any]] = {}
    for row in rows:
        for pivot, other in pivots.items():
            if factor := row[pivot]:
                row = [a - factor * b if b else a for a, b in zip(row, other, strict=True)]
        first = next((column for column, value in enumerate(row) if value), None)
        if first is None:
            continue
        row = [value / row[first] for value in row]
        for pivot, other in pivots.items():
            if factor := other[first]:
                pivots[pivot] = [a - factor * b if b else a for a, b in zip(other, row, strict=True)]
        pivots[first] = row
    return pivots
