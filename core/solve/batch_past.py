"""What delays read in a batch: the polynomials of each member's latest steps."""

import numpy as np
from numpy.polynomial.polynomial import polyval

from core.solve.accuracy import Array
from core.solve.batch_members import Indexes, Members
from core.solve.batch_step import SHARES, TERMS, Step

_KEPT = 128  # steps, in a ring


class Past:
    """No step is longer than its member's shortest delay."""

    def __init__(self, members: Members) -> None:
        scenario, count = members.scenario, len(members)
        nodes = scenario.model.delayed_states
        self._rows = [list(scenario.initial).index(node.name) for node in nodes]
        self._delays = [np.broadcast_to(members.delays[node], count) for node in nodes]
        # The first piece is the time before day 0, when everything stays at its initial value.
        self._starts, self._ends, self._lengths = (
            np.zeros((_KEPT, count)),
            np.zeros((_KEPT, count)),
            np.ones((_KEPT, count)),
        )
        self._polynomials = np.zeros((len(nodes), TERMS, _KEPT, count))
        self._polynomials[:, 0, 0] = members.initial[self._rows]
        self._newest, self._oldest = np.zeros(count, dtype=np.intp), np.zeros((len(nodes), count), dtype=np.intp)

    def at_stages(self, members: Indexes, days: Array, lengths: Array) -> Array:
        """By stage of the coming step, delayed compartment and member."""
        values, newest = np.empty((len(SHARES), len(self._rows), len(members))), self._newest[members]
        for node, delay in enumerate(self._delays):
            then = days + SHARES[:, None] * lengths - delay[members]
            pieces = np.tile(self._oldest[node, members], (len(SHARES), 1))
            while True:
                places = pieces % _KEPT * len(self._newest) + members
                if not (is_later := (self._ends.take(places) < then) & (pieces < newest)).any():
                    break
                pieces += is_later
            self._oldest[node, members] = pieces[0]
            shares = (then - self._starts.take(places)) / self._lengths.take(places)
            polynomials = self._polynomials[node].reshape(TERMS, -1).take(places, axis=1)
            values[:, node] = polyval(shares, polynomials, tensor=False)
        return values

    def add(self, members: Indexes, step: Step, reached: Array) -> Indexes:
        """Keeps the steps that moved. Returns the members whose ring is now too small."""
        days, lengths = step.days, step.lengths
        moved = np.flatnonzero(reached > days)
        members = members[moved]
        self._newest[members] += 1
        place = (self._newest[members] % _KEPT, members)
        self._starts[place], self._lengths[place], self._ends[place] = days[moved], lengths[moved], reached[moved]
        for polynomials, row in zip(self._polynomials, self._rows, strict=True):
            polynomials[:, place[0], members] = step.polynomials(row)[:, moved]
        return members[self._newest[members] - self._oldest[:, members].min(axis=0) >= _KEPT]
