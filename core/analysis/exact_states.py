"""Every steady state of a model whose rates are ratios of polynomials, piece by piece if they switch."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np
from sympy import QQ
from sympy.polys.fields import field

from core.analysis.algebra import Algebra, exactly, net_changes
from core.analysis.disease_free import is_balanced
from core.analysis.dynamics import Array, Dynamics
from core.analysis.elimination import Budget, Chain, Point, TooHard, chains_of
from core.analysis.newton import is_same
from core.analysis.stability import SteadyState
from core.analysis.totals import Totals
from core.model.evaluate import evaluate
from core.model.expression import Binary, Call, Comparison, Expression, children

_MOST_PIECES = 32
_MOST_COMPARTMENTS = 40


def exact_states(
    dynamics: Dynamics, totals: Totals, disease_free: Array | None, check: Callable[[], None]
) -> list[SteadyState] | None:
    """None if the rates are of another kind, or the algebra too long. A family is given by one of its members."""
    model, budget = dynamics.model, Budget(check)
    switches = [node for node in dict.fromkeys(model.nodes(*model.rates)) if _sides(node) and model.reads_state(node)]
    pieces = [*map(_sides, switches), *([2] * len(model.exhaustible))]
    if np.prod(pieces, dtype=float) > _MOST_PIECES or len(dynamics.initial) > _MOST_COMPARTMENTS:
        return None
    chains: list[tuple[Chain, list[int]]] = []
    try:
        for sides in product(*map(range, pieces)):
            empty = [name for name, side in zip(model.exhaustible, sides[len(switches) :], strict=True) if side]
            piece = _Piece(dynamics, dict(zip(switches, sides, strict=False)), empty, budget)
            chains += [(chain, piece.empty) for chain in piece.chains(totals)]
    except (TooHard, ArithmeticError):
        return None
    return _distinct(dynamics, totals, chains, disease_free)


def _sides(node: Expression) -> int:
    match node:
        case Comparison() | Call("abs"):
            return 2
        case Call("min" | "max", arguments):
            return len(arguments)
    return 0


class _Piece(Algebra):
    """The rates with a side chosen at each switch. For an empty source, its variable is the share of demand met."""

    def __init__(self, dynamics: Dynamics, sides: dict[Expression, int], empty: list[str], budget: Budget) -> None:
        model = dynamics.model
        self._dynamics, self._sides, self._budget = dynamics, sides, budget
        self._field, *self._variables = field([f"x{index}" for index in range(len(dynamics.initial))], QQ)
        self._divisors: list[Any] = []
        self.empty = [[*model.compartments].index(name) for name in empty]
        self._levels = [self._field.zero if i in self.empty else each for i, each in enumerate(self._variables)]
        known = {key: self.number(value) for key, value in dynamics.values.items()}
        super().__init__(model, known | dict(zip(model.compartments, self._levels, strict=True)))

    def number(self, value: float) -> Any:
        return self._field(QQ(*exactly(value).as_integer_ratio()))

    def checked(self, value: Any) -> Any:
        self._budget.admit(value.numer)
        self._divisors.append(self._budget.admit(value.denom))
        return value

    def other(self, node: Expression) -> Any:
        if node in self._sides:
            side = self._sides[node]
            if isinstance(node, Comparison):
                return self.number(side)
            is_abs = isinstance(node, Call) and node.function == "abs"
            return self.value(children(node)[0]) * (1 - 2 * side) if is_abs else self.value(children(node)[side])
        if not self.model.reads_state(node):
            return self.number(self._constant(node))
        if isinstance(node, Binary) and not self.model.reads_state(node.right):
            exponent = self._constant(node.right)
            if exponent in range(-8, 9):
                power = self.power(node.left, abs(int(exponent))) if exponent else self.number(1)
                return power if exponent >= 0 else self.checked(1 / power)
        raise TooHard

    def chains(self, totals: Totals) -> list[Chain]:
        model, names = self.model, list(self.model.compartments)
        rates = [
            rate * self._variables[names.index(flow.source)]
            if flow.stop_when_empty and flow.source and names.index(flow.source) in self.empty
            else rate
            for flow, rate in zip(model.flows, self.rates(), strict=True)
        ]
        for rate in rates:  # adding them multiplies their denominators
            self._budget.spend(len(rate.denom) * len(rate.numer) * 10)
        if sum(len(each) > 1 for each in {rate.denom.monic() for rate in rates}) > 6:
            raise TooHard
        changes = net_changes(model, rates, self._field.zero)
        equations = [self._levels[i] if i in totals.counters else change for i, change in enumerate(changes)]
        for weights in totals.weights:
            parts = zip(weights, self._levels, self._dynamics.initial, strict=True)
            terms = ((level - self.number(start)) * QQ(*weight.as_integer_ratio()) for weight, level, start in parts)
            equations.append(sum(terms, self._field.zero))
        polynomials = [self._budget.admit(equation.numer) for equation in equations]
        return chains_of(polynomials, list(dict.fromkeys(self._divisors)), self._budget)

    def _constant(self, node: Expression) -> float:
        value = float(evaluate([node], self.model.definitions_for([node]), self._dynamics.values)[0])
        if not np.isfinite(value):
            raise TooHard
        return value


def _distinct(
    dynamics: Dynamics, totals: Totals, chains: list[tuple[Chain, list[int]]], disease_free: Array | None
) -> list[SteadyState]:
    """Largest families first, since the cases of an elimination may split a point or a line off from one."""
    balanced = [column for column in range(len(dynamics.initial)) if column not in totals.counters]
    found: list[SteadyState] = []
    families: list[tuple[Chain, list[int]]] = []
    for chain, empty in sorted(chains, key=lambda each: -len(each[0].free)):
        members = []
        for point in _members(chain, dynamics, disease_free):
            state = np.array([0.0 if i in empty else _as_float(point[i]) for i in range(chain.size)])
            if chain.free and disease_free is not None and is_same(state, disease_free):
                state = disease_free  # rounding in a total may have left a compartment just below zero
            if np.isfinite(state).all() and is_balanced(dynamics, state, balanced):
                members.append((state, point))
                if chain.free and state.min() >= 0:
                    break
        if chain.free:
            members = sorted(members, key=lambda member: member[0].min() < 0)[:1]
        for state, point in members:
            is_part = any(others == empty and family.contains(point) for family, others in families)
            if not is_part and not any(np.allclose(state, each.state, rtol=1e-12, atol=0) for each in found):
                found.append(SteadyState(state, len([each for each in chain.free if each not in empty])))
        if chain.free and members:
            families.append((chain, empty))
    return found


def _as_float(value: Any) -> float:
    try:
        return float(value.numerator / value.denominator)
    except OverflowError:
        return np.inf


def _members(chain: Chain, dynamics: Dynamics, disease_free: Array | None) -> Iterator[Point]:
    """A chain's points; or for a family, members that may stand for it, the most telling first."""
    if not chain.free:
        yield from chain.points({})
        return
    size, total = chain.size, sum(dynamics.initial) or 1.0
    uneven = 1 + np.arange(size) / (7 * size)
    tries = [*(uneven * total / (size * part) for part in (2, 20, 2000, 2e6)), uneven / 3, np.array(dynamics.initial)]
    if disease_free is not None:
        for point in chain.points(dict(enumerate(disease_free))):
            if is_same(np.array([_as_float(point[column]) for column in range(size)]), disease_free):
                yield point
    for levels in tries:
        yield from chain.points(dict(enumerate(levels)))
