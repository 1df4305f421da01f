"""Every real solution of a system of polynomials, by exact elimination.

One variable at a time is removed by pseudo-division. Wherever a coefficient or a factor may or may not be zero,
both cases are followed, so nothing is lost. What is left is a chain of equations, solved from its end.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from sympy import QQ
from sympy.polys.densebasic import dup_strip
from sympy.polys.rootisolation import dup_isolate_real_roots_sqf
from sympy.polys.sqfreetools import dup_sqf_part

Polynomial = Any  # of a SymPy ring over the rationals
Rational = Any
Point = dict[int, Rational]

_ROOT_ERROR = QQ(1, 10**70)
_NEGLIGIBLE = QQ(1, 10**32)  # of a sum's terms: what is left of an exact zero after rounded roots went in
_MOST_TERMS, _HIGHEST_DEGREE, _MOST_BITS = 400, 24, 12_000
_LONGEST_GCD = 5000
_MOST_WORK = 400_000  # products of two terms


class TooHard(Exception):
    """The work would exceed its budget, which is a count, so every computer gives up alike."""


class Budget:
    def __init__(self, check: Callable[[], None], work: int = _MOST_WORK) -> None:
        self._check, self._left = check, work

    def spend(self, work: int) -> None:
        self._check()
        self._left -= work
        if self._left < 0:
            raise TooHard

    def admit(self, polynomial: Polynomial) -> Polynomial:
        bits = max((c.numerator.bit_length() + c.denominator.bit_length() for c in polynomial.values()), default=0)
        if len(polynomial) > _MOST_TERMS or bits > _MOST_BITS or max(polynomial.degrees()) > _HIGHEST_DEGREE:
            raise TooHard
        self.spend(len(polynomial) * (1 + bits // 64))
        return polynomial


@dataclass(frozen=True)
class Chain:
    """Each link fixes its variable from those of later links and the free ones. No `nonzero` may vanish."""

    links: tuple[tuple[int, Polynomial], ...]
    nonzero: tuple[Polynomial, ...]
    size: int

    @property
    def free(self) -> list[int]:
        bound = {variable for variable, _ in self.links}
        return [variable for variable in range(self.size) if variable not in bound]

    def points(self, free: Mapping[int, float]) -> list[Point]:
        points = [{variable: QQ(*float(free[variable]).as_integer_ratio()) for variable in self.free}]
        for variable, polynomial in reversed(self.links):
            points = [{**point, variable: root} for point in points for root in _roots(polynomial, variable, point)]
        return [point for point in points if all(_value(polynomial, point) for polynomial in self.nonzero)]

    def contains(self, point: Point) -> bool:
        return not any(_value(polynomial, point) for _, polynomial in self.links)


def chains_of(equations: list[Polynomial], nonzero: list[Polynomial], budget: Budget) -> list[Chain]:
    size = equations[0].ring.ngens
    return [Chain(links, kept, size) for links, kept in _eliminate(equations, nonzero, (), budget)]


Links = tuple[tuple[int, Polynomial], ...]


def _eliminate(
    equations: list[Polynomial], nonzero: list[Polynomial], links: Links, budget: Budget
) -> Iterator[tuple[Links, tuple[Polynomial, ...]]]:
    budget.spend(20)
    if not all(nonzero):
        return
    nonzero = list(dict.fromkeys(part for whole in nonzero for part in monomial_split(whole) if not part.is_ground))
    equations = list(dict.fromkeys(_without(nonzero, equation, budget) for equation in equations if equation))
    if any(equation.is_ground for equation in equations):
        return
    if not equations:
        yield links, tuple(nonzero)
        return

    variable, pivot = min(
        (
            (variable, equation)
            for equation in equations
            for variable, degree in enumerate(equation.degrees())
            if degree
        ),
        key=lambda choice: _cost(*choice),
    )
    others = [equation for equation in equations if equation is not pivot]
    lead = pivot.coeff_wrt(variable, pivot.degree(variable))
    if not lead.is_ground:
        # An equation such as I·(…) = 0 splits more cheaply than a coefficient.
        for equation in equations:
            if len(parts := monomial_split(equation)) > 1:
                rest = [other for other in equations if other is not equation]
                yield from _eliminate([*rest, parts[0]], nonzero, links, budget)
                yield from _eliminate(equations, [*nonzero, parts[0]], links, budget)
                return
        tail = pivot - lead * pivot.ring.gens[variable] ** pivot.degree(variable)
        yield from _eliminate([*others, lead, tail], nonzero, links, budget)
        nonzero = [*nonzero, lead]

    others = [_remainder(other, pivot, variable, budget) for other in others]
    if any(other.degree(variable) > 0 for other in others):
        yield from _eliminate([*others, pivot], nonzero, links, budget)
    else:
        kept = [_remainder(polynomial, pivot, variable, budget) for polynomial in nonzero]
        yield from _eliminate(others, kept, (*links, (variable, pivot)), budget)


def _cost(variable: int, equation: Polynomial) -> tuple[int, ...]:
    degree = equation.degree(variable)
    lead = equation.coeff_wrt(variable, degree)
    return (degree, 0 if lead.is_ground else len(lead), max(map(sum, equation)), len(equation), -variable)


def monomial_split(polynomial: Polynomial) -> list[Polynomial]:
    """The variables that divide it, then what is left if that is no constant."""
    ring, powers = polynomial.ring, polynomial.tail_degrees()
    rest = polynomial.quo_term((powers, QQ(1))).monic()
    return [symbol for symbol, power in zip(ring.gens, powers, strict=True) if power] + [rest] * (not rest.is_ground)


def _without(nonzero: list[Polynomial], equation: Polynomial, budget: Budget) -> Polynomial:
    """Without the factors that cannot vanish, and with each variable factor only once."""
    parts = [part for part in monomial_split(equation) if part not in nonzero]
    result = equation.ring.one
    for part in parts:
        for other in nonzero:
            while len(part) > 1 < len(other) and any(map(min, part.degrees(), other.degrees())):
                if (rest := _divided(part, other, budget)) == part:
                    break
                part = rest
        result *= part
    return result.monic()


def _divided(part: Polynomial, other: Polynomial, budget: Budget) -> Polynomial:
    """By whatever factor it shares with `other`. Where that would cost too much to find, only by the whole of it."""
    budget.spend(len(part) * len(other))
    # A greatest common divisor works on numbers whose length is about this.
    if (
        other.is_linear
        or math.prod(1 + max(pair) for pair in zip(part.degrees(), other.degrees(), strict=True)) > _LONGEST_GCD
    ):
        quotient, remainder = part.div(other)
        return part if remainder else quotient
    common, rest, _ = part.cofactors(other)
    return part if common.is_ground else rest


def _remainder(polynomial: Polynomial, pivot: Polynomial, variable: int, budget: Budget) -> Polynomial:
    degree, symbol = pivot.degree(variable), pivot.ring.gens[variable]
    lead = pivot.coeff_wrt(variable, degree)
    while (excess := polynomial.degree(variable) - degree) >= 0:
        budget.spend(len(polynomial) * len(pivot))
        top = polynomial.coeff_wrt(variable, degree + excess)
        polynomial = budget.admit(polynomial * lead - top * pivot * symbol**excess)
    return polynomial


def _value(polynomial: Polynomial, point: Point) -> Rational:
    total = size = QQ(0)
    for powers, coefficient in polynomial.items():
        for variable, power in enumerate(powers):
            if power:
                coefficient *= point[variable] ** power
        total, size = total + coefficient, size + abs(coefficient)
    return total if abs(total) > _NEGLIGIBLE * size else QQ(0)


def _roots(polynomial: Polynomial, variable: int, point: Point) -> list[Rational]:
    degrees = range(polynomial.degree(variable), -1, -1)
    coefficients = [_value(polynomial.coeff_wrt(variable, degree), point) for degree in degrees]
    if not coefficients[0]:  # that case is another chain's
        return []
    if len(coefficients) == 2:
        return [_rounded(-coefficients[1] / coefficients[0])]
    simple = dup_sqf_part(dup_strip(coefficients), QQ)
    return [_rounded((low + high) / 2) for low, high in dup_isolate_real_roots_sqf(simple, QQ, _ROOT_ERROR, fast=True)]


def _rounded(value: Rational) -> Rational:
    """To some 75 digits, so that the fractions stay short."""
    spare = min(value.numerator.bit_length(), value.denominator.bit_length()) - 250
    return QQ(value.numerator >> spare, value.denominator >> spare) if spare > 0 else value
