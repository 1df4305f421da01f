"""Ratios of polynomials, kept as products of the factors that they were built from.

That is the tidy form, and it needs no greatest common divisor, whose cost with many variables has no bound.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from sympy import QQ
from sympy.polys.rings import ring

from core.analysis.algebra import exactly
from core.analysis.elimination import Budget, Polynomial, Rational, TooHard, monomial_split
from core.model.expression import Expression


class Variables:
    """Each stands for a name or a whole expression, and has a present value."""

    def __init__(self, most: int, budget: Budget) -> None:
        self.ring, self.budget = ring([f"x{index}" for index in range(most)], QQ)[0], budget
        self.numbers: dict[Expression, float] = {}
        self._factors: list[Polynomial] = []

    def standing_for(self, meaning: Expression, number: float) -> Ratio:
        self.numbers.setdefault(meaning, number)
        if len(self.numbers) > self.ring.ngens or not math.isfinite(number):
            raise TooHard
        return Ratio(self, QQ(1), {self.ring.gens[[*self.numbers].index(meaning)]: 1})

    def constant(self, value: float) -> Ratio:
        return Ratio(self, QQ(*exactly(value).as_integer_ratio()), {})

    def number_of(self, polynomial: Polynomial) -> float:
        numbers = list(self.numbers.values())
        return math.fsum(float(size) * math.prod(map(pow, numbers, powers)) for powers, size in polynomial.items())

    def factored(self, polynomial: Polynomial) -> Ratio:
        """Into variables, factors that were met before, and what is left."""
        if not polynomial:
            return self.constant(0)
        powers = {each: power for each, power in zip(self.ring.gens, polynomial.tail_degrees(), strict=True) if power}
        rest = next((part for part in monomial_split(polynomial) if len(part) > 1), self.ring.one)
        for factor in self._factors:
            while all(a <= b for a, b in zip(factor.degrees(), rest.degrees(), strict=True)):
                self.budget.spend(len(rest) * len(factor))
                quotient, remainder = rest.div(factor)
                if remainder:
                    break
                rest, powers[factor] = quotient, powers.get(factor, 0) + 1
        if not rest.is_ground:
            self._factors.append(rest)
            powers[rest] = 1
        return Ratio(self, polynomial.LC, powers)


@dataclass(frozen=True, eq=False)
class Ratio:
    variables: Variables
    coefficient: Rational
    powers: dict[Polynomial, int]  # of monic factors

    def __bool__(self) -> bool:
        return bool(self.coefficient)

    def __float__(self) -> float:
        factors = (self.variables.number_of(factor) ** power for factor, power in self.powers.items())
        return float(self.coefficient) * float(math.prod(factors))

    def __neg__(self) -> Ratio:
        return Ratio(self.variables, -self.coefficient, self.powers)

    def __mul__(self, other: Ratio) -> Ratio:
        self.variables.budget.spend(1)
        if not (self and other):
            return self.variables.constant(0)
        powers = {f: self.powers.get(f, 0) + other.powers.get(f, 0) for f in self.powers | other.powers}
        return Ratio(self.variables, self.coefficient * other.coefficient, {f: n for f, n in powers.items() if n})

    def __truediv__(self, other: Ratio) -> Ratio:
        return self * Ratio(self.variables, 1 / other.coefficient, {f: -n for f, n in other.powers.items()})

    def __add__(self, other: Ratio) -> Ratio:
        if not (self and other):
            return self or other
        least = {f: min(self.powers.get(f, 0), other.powers.get(f, 0)) for f in self.powers | other.powers}
        common = Ratio(self.variables, QQ(1), {f: n for f, n in least.items() if n})
        return common * self.variables.factored((self / common)._expanded() + (other / common)._expanded())

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def depends_on(self, variable: Ratio) -> bool:
        return any(factor.degree(*variable.powers) > 0 for factor in self.powers)

    def without(self, variable: Ratio) -> Ratio:
        """The limit as `variable` tends to 0."""
        result = Ratio(self.variables, self.coefficient, {})
        for factor, power in self.powers.items():
            rest = self.variables.factored(factor.subs(*variable.powers, 0))
            for _ in range(abs(power)):
                result = result * rest if power > 0 else result / rest
        return result

    def _expanded(self) -> Polynomial:
        budget, product = self.variables.budget, self.variables.ring(self.coefficient)
        for factor, power in self.powers.items():
            for _ in range(power):
                budget.spend(len(product) * len(factor))
                product = budget.admit(product * factor)
        return product


def shared_factor(terms: Sequence[Ratio]) -> Ratio:
    powers = {}
    for factor in terms[0].powers:
        each = [term.powers.get(factor, 0) for term in terms]
        if min(each) > 0 or max(each) < 0:
            powers[factor] = min(each, key=abs)
    return Ratio(terms[0].variables, QQ(1), powers)
