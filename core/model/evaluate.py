"""Evaluates expressions on arrays: many days, or many parameter sets, at once.

Choices look at real parts only, so that a complex step through an expression gives its derivative.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from core.model.expression import (
    PI,
    Binary,
    Call,
    Comparison,
    Delayed,
    Expression,
    Name,
    Negative,
    Number,
    Sum,
)

Values = dict[str | Delayed, Any]
"""Numbers or arrays: by name, and for delayed values by their node."""

_OPERATORS: dict[str, Callable[..., Any]] = {
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
ARRAY_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "if": lambda test, a, b: np.where(np.real(test) != 0, a, b),
    "min": lambda *values: reduce(lambda a, b: np.where(np.real(b) < np.real(a), b, a), values),
    "max": lambda *values: reduce(lambda a, b: np.where(np.real(b) > np.real(a), b, a), values),
    "abs": lambda value: np.where(np.real(value) < 0, -value, value),
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "sin": np.sin,
    "cos": np.cos,
}


def compare(operator: str, left: Any, right: Any) -> Any:
    return 1.0 * _OPERATORS[operator](np.real(left), np.real(right))


def evaluate(expressions: Iterable[Expression], definitions: Mapping[str, Expression], values: Values) -> list[Any]:
    """The value of each expression; NaN or infinite where it has none."""
    known = {**values, PI.name: math.pi}
    with np.errstate(all="ignore"):
        for name, formula in definitions.items():
            known[name] = _value(formula, known)
        return [_value(expression, known) for expression in expressions]


def _value(expression: Expression, known: Values) -> Any:
    match expression:
        case Name(name):
            return known[name]
        case Binary(operator, left, right):
            return _OPERATORS[operator](_value(left, known), _value(right, known))
        case Number(value):
            return value
        case Sum(terms):
            return reduce(np.add, (_value(term, known) for term in terms))
        case Negative(operand):
            return -_value(operand, known)
        case Delayed():
            return known[expression]
        case Comparison(operator, left, right):
            return compare(operator, _value(left, known), _value(right, known))
        case Call(function, arguments):
            return ARRAY_FUNCTIONS[function](*(_value(argument, known) for argument in arguments))
