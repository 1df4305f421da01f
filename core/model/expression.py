"""The syntax tree of a model's expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    name: str
    position: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Delayed:
    """`name(t - delay)`."""

    name: str
    delay: Expression
    position: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Negative:
    operand: Expression


@dataclass(frozen=True)
class Sum:
    """Flat rather than nested, so that a total of many compartments stays shallow."""

    terms: tuple[Expression, ...]


@dataclass(frozen=True)
class Binary:
    operator: str  # * / ^
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Comparison:
    operator: str  # < <= > >= == !=
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple[Expression, ...]


Expression = Number | Name | Delayed | Negative | Sum | Binary | Comparison | Call

TIME = Name("t")
PI = Name("pi")
FUNCTIONS = ("if", "min", "max", "abs", "exp", "log", "sqrt", "sin", "cos")
RESERVED_NAMES = frozenset({TIME.name, PI.name, *FUNCTIONS})


def children(expression: Expression) -> tuple[Expression, ...]:
    """The parts that make up a value. A delay is not one: it only says when the value is read."""
    match expression:
        case Negative(operand):
            return (operand,)
        case Sum(parts) | Call(_, parts):
            return parts
        case Binary(_, left, right) | Comparison(_, left, right):
            return (left, right)
    return ()


def walk(expression: Expression) -> Iterator[Expression]:
    """Every node, innermost first."""
    for child in children(expression):
        yield from walk(child)
    yield expression


def with_children(expression: Expression, parts: Sequence[Expression]) -> Expression:
    match expression:
        case Negative():
            return Negative(*parts)
        case Sum():
            return Sum(tuple(parts))
        case Call(function):
            return Call(function, tuple(parts))
        case Binary(operator) | Comparison(operator):
            return type(expression)(operator, *parts)
    return expression


def rewritten(expression: Expression, rewrite: Callable[[Expression], Expression]) -> Expression:
    """With `rewrite` applied to every node, innermost first."""
    return rewrite(with_children(expression, [rewritten(child, rewrite) for child in children(expression)]))


def negated(expression: Expression) -> Expression:
    return expression.operand if isinstance(expression, Negative) else Negative(expression)


def terms_of(expression: Expression) -> tuple[Expression, ...]:
    return expression.terms if isinstance(expression, Sum) else (expression,)


def difference(left: Expression, right: Expression) -> Sum:
    return Sum((*terms_of(left), *map(negated, terms_of(right))))
