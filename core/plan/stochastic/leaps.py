"""Binomial leaps: many events in one draw, and never more leavers than a compartment holds.

A leap that holds its rates fixed slows an epidemic's growth and narrows its scatter, in proportion to its length.
So each is taken in two halves, and the second adds what the first turned out to have missed. The error that
remains, in means and in scatter, goes with the square of the length.
"""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from core.plan.stochastic.events import Events
from core.plan.stochastic.exact import Mask
from core.solve.accuracy import Array
from core.solve.codegen import has_state_switch

_JUMP = 0.15  # of a rate: far more than a smooth one changes in half a leap


class Leaper:
    def __init__(self, events: Events, random: Generator) -> None:
        self._events, self._random = events, random
        self._has_thresholds = has_state_switch(events.model)
        exits = [np.flatnonzero(row).tolist() for row in events.leaving]
        self._exits = [
            (source, own) for source, out in enumerate(exits) if (own := [e for e in out if e not in events.stopping])
        ]
        self._demands = [
            (source, [event for event in exits[source] if event in events.stopping])
            for source in map(list(events.model.compartments).index, events.model.exhaustible)
        ]

    def leap(self, state: Array, days: Array, allowed: Mask, settled: Array) -> None:
        """Moves each run of `state` on by its `days`, in place, with only its `allowed` events.

        Where `settled` is not 0, people may arrive and leave within the leap, and rates are read at that level.
        """
        events, half, fleeting = self._events, allowed * (days / 2), settled > 0

        def expectation() -> Array:
            return events.rates(np.where(fleeting, settled, state[: len(settled)])) * half

        assumed = self._draw(state, expectation(), settled)
        expected = expectation()
        if fleeting.any():
            assumed = np.where(events.leaving.T @ fleeting > 0, expected, assumed)
        if self._has_thresholds:  # carried forward, a jump would count twice
            assumed = np.where(abs(expected - assumed) > _JUMP * assumed, expected, assumed)
        self._draw(state, np.maximum(2 * expected - assumed, 0), settled)

    def _draw(self, state: Array, expected: Array, settled: Array) -> Array:
        """`expected` is each rate times the time. Gives what of it the next draw should take as allowed for."""
        events, random, fleeting = self._events, self._random, settled > 0
        events.spend(4 * state.shape[1])
        moved, assumed, passages = np.zeros_like(expected), expected.copy(), []
        arrivals = events.entering @ expected
        if len(events.inflows):
            moved[events.inflows] = random.poisson(expected[events.inflows])
        for source, exits in self._exits:
            people = np.where(fleeting[source], settled[source], np.maximum(state[source], 1))
            outflow = expected[exits].sum(axis=0)
            hazard = outflow / people
            # 1 - exp(-hazard) is exact while a compartment only drains. While it is refilled that lets too few leave,
            # which would tilt an outbreak near R = 1, and the hazard itself is right.
            refilled = np.fmin(arrivals[source] / outflow, 1) * ~fleeting[source]
            chance = refilled * np.minimum(hazard, 1) - (1 - refilled) * np.expm1(-hazard)
            leavers = random.binomial(state[source].astype(np.int64), np.minimum(chance, 1))
            moved[exits] = self._shared(leavers, expected[exits])
            assumed[exits] *= 1 + refilled * chance - leavers / people  # gives back the scatter that a binomial lacks
            if fleeting[source].any():
                passages.append((source, exits, hazard * fleeting[source], state[source] - leavers))
        state += events.changes @ moved
        for source, exits, hazard, stayers in passages:
            chance = np.where(hazard > 0, 1 + np.expm1(-hazard) / hazard, 0)  # for one who arrives at any moment
            passers = random.binomial((state[source] - stayers).astype(np.int64), chance.clip(0, 1))
            state += events.changes[:, exits] @ self._shared(passers, expected[exits])
        for source, exits in self._demands:  # last, so that they can take whoever has just arrived
            served = np.minimum(random.poisson(expected[exits].sum(axis=0)), state[source])
            state += events.changes[:, exits] @ self._shared(served, expected[exits])
        return assumed

    def _shared(self, people: NDArray[Any], weights: Array) -> Array:
        """A multinomial draw for each run."""
        shares, left = np.empty_like(weights), people.astype(np.int64)
        for row, weight in enumerate(weights[:-1]):
            chance = np.where(weight > 0, weight / weights[row:].sum(axis=0), 0)
            shares[row] = taken = self._random.binomial(left, chance)
            left -= taken
        shares[-1] = left
        return shares
