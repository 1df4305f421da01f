"""The totals that a model conserves, and the freedom that they leave."""

import random
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from core.analysis.algebra import Algebra, exactly, row_reduced
from core.analysis.dynamics import Array, Dynamics
from core.model.expression import Call, Comparison, Delayed
from core.model.model import Model

Weights = tuple[Fraction, ...]

_SPARE_SAMPLES, _MORE_WITH_SWITCHES = 2, 30
_PRIME = 2**31 - 1  # products of two residues fit in 64 bits


@dataclass(frozen=True)
class Totals:
    weights: tuple[Weights, ...]  # a weighted sum of the compartments for each total
    counters: tuple[int, ...]  # compartments that only fill up, and that nothing reads: deaths, say
    hidden: tuple[Weights, ...]  # further totals, which a delay model keeps once those still on their way are counted

    @property
    def count(self) -> int:
        return len(self.weights) + len(self.counters)


@dataclass(frozen=True, eq=False)
class Freedom:
    """The states that keep the totals: `state[free]` may be anything, and `basis` carries a change to the rest."""

    free: list[int]
    basis: Array

    def restrict(self, jacobian: Array) -> Array:
        return jacobian[self.free] @ self.basis


@lru_cache(maxsize=32)
def totals_of(dynamics: Dynamics) -> Totals:
    """Found from the rates and not from the flows alone, since births at `mu * N` also balance deaths."""
    model = dynamics.model
    weights = _conserved(dynamics, steady=False)
    in_use = model.reads(*model.rates) | {flow.source for flow in model.flows}
    counters = [
        column
        for column, name in enumerate(model.compartments)
        if name not in in_use and not any(row[column] for row in weights)
    ]
    hidden: list[Weights] = []
    for row in _conserved(dynamics, steady=True) if dynamics.has_delays else ():
        if len(row_reduced([[*each] for each in (*weights, *hidden, row)])) > len(weights) + len(hidden):
            hidden.append(row)
    return Totals(weights, tuple(counters), tuple(hidden))


@lru_cache(maxsize=256)
def freedom_of(totals: Totals, size: int, held: tuple[int, ...] = ()) -> Freedom:
    """The last compartments give way to the totals, since the infected, whose zeros matter, come before them."""
    fixed = [tuple(Fraction(column == each) for column in range(size)) for each in (*totals.counters, *held)]
    pivots = row_reduced([list(row[::-1]) for row in (*fixed, *totals.weights)])
    bound = {size - 1 - pivot: row[::-1] for pivot, row in pivots.items()}
    free = [column for column in range(size) if column not in bound]
    basis = np.eye(size)[:, free]
    for column, row in bound.items():
        basis[column] = [-float(row[other]) for other in free]
    return Freedom(free, basis)


def _conserved(dynamics: Dynamics, steady: bool) -> tuple[Weights, ...]:
    """The weights under which the changes cancel exactly, at more states than there are compartments."""
    model, size = dynamics.model, len(dynamics.initial)
    chance = random.Random(0)
    constants = {key: exactly(value) for key, value in dynamics.values.items()}
    # Of all sizes, so that each side of a threshold is met.
    sizes = [10**4 + round(100 * sum(dynamics.initial)), 10**4, 10**2]
    needed = size + _SPARE_SAMPLES + _MORE_WITH_SWITCHES * _has_switches(model)
    varied = (*model.compartments, *(() if steady or not dynamics.has_delays else _lagging(dynamics)))
    samples: list[list[Fraction]] = []
    for attempt in range(3 * needed):
        levels = {key: Fraction(chance.randint(1, sizes[attempt % 3]), 97) for key in varied}
        try:
            samples.append(Algebra(model, constants | levels).changes())
        except ArithmeticError:
            continue
        if len(samples) == needed:
            break
    else:
        samples = _each_flow(model)
    pivots = _whole_pivots(samples) or row_reduced(samples)
    return tuple(
        tuple(Fraction(column == spare) - (pivots[column][spare] if column in pivots else 0) for column in range(size))
        for spare in range(size)
        if spare not in pivots
    )


def _whole_pivots(samples: list[list[Fraction]]) -> dict[int, list[Fraction]] | None:
    """`row_reduced` if that gives small whole numbers, as it mostly does: found modulo a prime, then checked exactly.

    On fractions, a hundred compartments would take many seconds.
    """
    if any(value.denominator % _PRIME == 0 for row in samples for value in row):
        return None
    rows = np.array([[v.numerator * pow(v.denominator, -1, _PRIME) % _PRIME for v in row] for row in samples])
    columns: list[int] = []
    for column in range(rows.shape[1]):
        rank = len(columns)
        if len(below := rank + np.flatnonzero(rows[rank:, column])):
            pivot = rows[below[0]] * pow(int(rows[below[0], column]), -1, _PRIME) % _PRIME
            rows[below[0]] = rows[rank]
            rows = (rows - rows[:, [column]] * pivot) % _PRIME
            rows[rank] = pivot
            columns.append(column)
    whole = np.where(rows > _PRIME // 2, rows - _PRIME, rows).tolist()
    pivots = {column: [Fraction(value) for value in row] for column, row in zip(columns, whole, strict=False)}
    spares = [column for column in range(rows.shape[1]) if column not in pivots]
    holds = (
        sample[s] == sum(sample[c] * row[s] for c, row in pivots.items() if row[s])
        for s in spares
        for sample in samples
    )
    return pivots if all(holds) else None


@lru_cache(maxsize=64)
def _has_switches(model: Model) -> bool:
    nodes = model.nodes(*model.rates)
    return any(isinstance(node, Comparison | Call) and model.reads_state(node) for node in nodes)


def _lagging(dynamics: Dynamics) -> list[Delayed]:
    return [node for node, lag in zip(dynamics.model.delayed_states, dynamics.lags, strict=True) if lag]


def _each_flow(model: Model) -> list[list[Fraction]]:
    return [[Fraction(int(effect)) for effect in row[: len(model.compartments)]] for row in model.stoichiometry]
