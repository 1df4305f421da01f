"""A model's rates and their derivatives at a state, as formulas."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from core.analysis.algebra import Algebra
from core.analysis.dynamics import Dynamics
from core.analysis.elimination import Budget, TooHard
from core.analysis.symbolic.ratios import Ratio, Variables
from core.analysis.symbolic.tidy import tidy
from core.model.evaluate import evaluate
from core.model.expression import (
    PI,
    Binary,
    Call,
    Comparison,
    Delayed,
    Expression,
    Name,
    Number,
    children,
    rewritten,
    with_children,
)

Key = str | Delayed

_SPARE_VARIABLES = 16  # for parts that are no ratio of polynomials, such as exp(-mu * tau)
_WORK = 150_000


@dataclass(frozen=True, eq=False)
class Dual:
    """A value with its derivatives, which follow it through arithmetic."""

    value: Ratio
    slopes: Mapping[Key, Ratio]

    def __float__(self) -> float:
        """A hair inside, so that a switch at an empty compartment takes the side that the numbers take."""
        return float(self.value) + 1e-100 * sum(map(float, self.slopes.values()))

    def __bool__(self) -> bool:
        return bool(float(self))

    def __neg__(self) -> Dual:
        return Dual(-self.value, {key: -slope for key, slope in self.slopes.items()})

    def __add__(self, other: Dual) -> Dual:
        both = {key: slope + other.slopes[key] for key, slope in self.slopes.items() if key in other.slopes}
        return Dual(self.value + other.value, {**self.slopes, **other.slopes, **both})

    def __mul__(self, other: Dual) -> Dual:
        return Dual(self.value * other.value, (self.chained(other.value) + other.chained(self.value)).slopes)

    def __truediv__(self, other: Dual) -> Dual:
        inverse = self.value.variables.constant(1) / other.value
        return self * Dual(inverse, other.chained(-inverse * inverse).slopes)

    def chained(self, outer: Ratio) -> Dual:
        """The derivatives of a function of this one, whose own derivative is `outer`."""
        slopes = {key: slope * outer for key, slope in self.slopes.items()} if outer else {}
        return Dual(outer.variables.constant(0), slopes)

    def slope(self, key: Key) -> Ratio:
        return self.slopes.get(key) or self.value.variables.constant(0)


def new_variables(dynamics: Dynamics, check: Callable[[], None]) -> Variables:
    """The parameters come first, so that they lead each product."""
    model = dynamics.model
    variables = Variables(len(model.parameters) + 2 * len(model.compartments) + _SPARE_VARIABLES, Budget(check, _WORK))
    for name in model.parameters:
        variables.standing_for(Name(name), dynamics.values[name])
    return variables


class Linearisation(Algebra):
    """Each switch on the state takes its present side. Parameters in `zeros` are left out."""

    def __init__(
        self, dynamics: Dynamics, variables: Variables, state: Mapping[Key, Dual], zeros: Collection[str] = ()
    ) -> None:
        self._dynamics, self._variables = dynamics, variables
        super().__init__(dynamics.model, {**state, **dict.fromkeys(zeros, self.number(0))})

    def number(self, value: float) -> Dual:
        return Dual(self._variables.constant(value), {})

    def value(self, node: Expression) -> Dual:
        key, values = node.name if isinstance(node, Name) else node, self._dynamics.values
        if node == PI:
            return self._atom(PI, math.pi)
        if isinstance(node, Delayed) and node in values and values[node] == values[node.name]:
            return self.value(Name(node.name))
        if isinstance(key, str | Delayed) and key in values and key not in self._known:
            return self._atom(node, values[key])
        result: Dual = super().value(node)
        return result

    def other(self, node: Expression) -> Dual:
        parts = [self.value(child) for child in children(node)]
        numbers = [float(part) for part in parts]
        match node:
            case Comparison():
                return self.number(_number_of(node, numbers))
            case Call("abs") if self.model.reads_state(node):
                return -parts[0] if numbers[0] < 0 else parts[0]
            case Call("min" | "max") if self.model.reads_state(node):
                return parts[numbers.index(_number_of(node, numbers))]
        if not self.model.reads_state(node):
            return self._atom(self._spelt_out(node), _number_of(node, numbers))
        value = self._applied(node, [part.value for part in parts])
        result = Dual(value, {})
        for index, part in enumerate(parts):
            if part.slopes:
                result += part.chained(self._derivative(node, index, [part.value for part in parts], value))
        return result

    def _derivative(self, node: Expression, index: int, parts: list[Ratio], value: Ratio) -> Ratio:
        one, inner = self._variables.constant(1), parts[0]
        match node:
            case Call("exp"):
                return value
            case Call("log"):
                return one / inner
            case Call("sqrt"):
                return one / (value + value)
            case Call("sin" | "cos" as function):
                slope = self._applied(Call("cos" if function == "sin" else "sin", (node,)), parts)
                return slope if function == "sin" else -slope
            case Binary("^") if index:
                return value * self._applied(Call("log", (node,)), [inner])
            case Binary("^") if inner:
                return parts[1] * value / inner
            case Binary("^") if float(parts[1]) >= 1:
                return self._variables.constant(float(parts[1]) == 1)
        raise TooHard

    def _applied(self, node: Expression, parts: list[Ratio]) -> Ratio:
        """The function of `node` on other arguments."""
        number = _number_of(node, [float(part) for part in parts])
        is_plain = not any(part.powers for part in parts) or (isinstance(node, Binary) and not parts[0])
        if is_plain and number in (0.0, 1.0):
            return self._variables.constant(number)
        return self._atom(with_children(node, [tidy(part) for part in parts]), number).value

    def _spelt_out(self, expression: Expression) -> Expression:
        def spell(node: Expression) -> Expression:
            formula = self.model.definitions.get(node.name) if isinstance(node, Name) else None
            return self._spelt_out(formula) if formula else node

        return rewritten(expression, spell)

    def _atom(self, meaning: Expression, number: float) -> Dual:
        return Dual(self._variables.standing_for(meaning, number), {})


def _number_of(node: Expression, arguments: list[float]) -> float:
    return float(evaluate([with_children(node, [Number(argument) for argument in arguments])], {}, {})[0])
