"""Many members' highest values and a few of their states, at a fraction of the cost of their daily curves."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from core.progress import Progress
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.batch_explicit import Diary
from core.solve.batch_members import Flags, Indexes, Members
from core.solve.batch_race import race
from core.solve.batch_step import TERMS, Step
from core.solve.batch_tolerance import Tolerance

RELATIVE = 1e-7
_DOUBT = 10.0  # within this factor of the limit below zero, only a single run can say whether a member stops
_PARTS = 8
_ORDERS = np.arange(TERMS)[:, None]
_GRID = np.linspace(0, 1, _PARTS + 1)
_VALUES = _GRID[:, None] ** _ORDERS.T
_SLOPES = _VALUES[:, :-1] * _ORDERS[1:].T


@dataclass(frozen=True, eq=False)
class Summary:
    """A member that is neither solved nor stopped needs another method."""

    highest: Array
    states: Array  # by member, day and variable
    is_solved: Flags
    has_stopped: Flags


def summarise(members: Members, summed: Collection[str], days: Array, progress: Progress) -> Summary:
    """The highest sum of the compartments `summed`, and the states on `days`, which start with 0."""
    watch = _Watch(members, summed, days)
    # With a delayed removal, an error never leaves its compartment, and infects for the rest of the run.
    relative = accuracy.RELATIVE if members.scenario.model.delayed_states else RELATIVE
    is_solved = race(members, Tolerance(members, relative), watch.record, progress)
    return Summary(watch.highest, watch.states, is_solved & (watch.depths < 1 / _DOUBT), watch.depths > _DOUBT)


class _Watch:
    def __init__(self, members: Members, summed: Collection[str], days: Array) -> None:
        names, self._scale = members.scenario.initial, members.scale
        self._summed = [row for row, name in enumerate(names) if name in summed]
        self._tops = members.initial[: len(names)].copy()
        self.highest = self._tops[self._summed].sum(axis=0)
        self.depths = np.zeros(len(members))  # the furthest below zero, as a share of the limit
        self.states = np.full((len(members), len(days), len(members.initial)), np.nan)
        self._diary = Diary(members, days, self.states)

    def record(self, running: Indexes, step: Step, reached: Array) -> Indexes:
        self._diary.record(running, step, reached)
        kept = (reached - step.days) / step.lengths
        polynomials = step.polynomials(slice(len(self._tops)))
        for order in range(1, TERMS) if (kept[kept > 0] < 1 - 1e-9).any() else ():
            polynomials[order:] *= kept  # a source ran out, and the rest of the step does not count
        polynomials[1:, :, kept == 0] = 0.0
        levels = np.tensordot(_VALUES[2::2], polynomials, axes=1)
        self._tops[:, running] = tops = np.maximum(self._tops.take(running, axis=1), levels.max(axis=0))
        depths = (levels.min(axis=0) / self._scale.lowest(tops)).max(axis=0)
        self.depths[running] = np.maximum(self.depths[running], depths)
        self.highest[running] = np.maximum(self.highest[running], _highest(polynomials[:, self._summed].sum(axis=1)))
        return running[(depths > _DOUBT) | ~(tops.max(axis=0) < self._scale.unbounded)]


def _highest(polynomials: Array) -> Array:
    """Of each column, from 0 to 1."""
    highest, slopes = (_VALUES @ polynomials).max(axis=0), _SLOPES @ polynomials[1:]
    part, column = ((slopes[:-1] > 0) & (slopes[1:] <= 0)).nonzero()
    if len(part):
        turning, rise = polynomials[:, column], slopes[part, column]
        bend = _PARTS * (slopes[part + 1, column] - rise)
        share = _GRID[part] - rise / bend
        share -= polyval(share, (_ORDERS * turning)[1:], tensor=False) / bend
        np.maximum.at(highest, column, polyval(share.clip(0, 1), turning, tensor=False))
    return np.asarray(highest)
