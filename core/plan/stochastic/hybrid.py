"""Leaps where people are many, and exact events where they are few: an outbreak dies out among the few."""

import numpy as np
from numpy.random import Generator

from core.plan.stochastic.events import Events
from core.plan.stochastic.exact import Mask, fire
from core.plan.stochastic.leaps import Leaper
from core.plan.stochastic.limits import check_bounded
from core.plan.stochastic.steps import Planner
from core.solve.accuracy import Array

_BURST = 60  # far more exact events than a step expects


class Hybrid:
    def __init__(self, events: Events, random: Generator) -> None:
        self._events, self._random = events, random
        self._planner, self._leaper = Planner(events), Leaper(events, random)

    def advance(self, state: Array, days: Array, allowed: Mask | None = None) -> None:
        """Moves each run of `state` on by its `days`, in place. Each run takes steps of its own length."""
        events, left = self._events, days.copy()
        while len(runs := (left > 0).nonzero()[0]):
            moving = state.take(runs, axis=1)
            check_bounded(events.model, moving, events.slice.start)
            usable = np.ones((len(events.sources), len(runs)), bool) if allowed is None else allowed.take(runs, axis=1)
            step = self._planner.plan(moving, left[runs], usable)
            leaping = usable & ~step.exact
            leapers = np.flatnonzero(leaping.any(axis=0))
            # Half of the exact events come before the leap and half after, so that neither kind lags the other.
            before = step.days.copy()
            before[leapers] /= 2
            self._fire(moving, before, step.exact)
            if len(leapers):
                part = moving.take(leapers, axis=1)
                self._leaper.leap(part, step.days[leapers], leaping.take(leapers, axis=1), step.settled[:, leapers])
                self._fire(part, before[leapers], step.exact.take(leapers, axis=1))
                moving[:, leapers] = part
            state[:, runs] = moving
            left[runs] -= step.days

    def _fire(self, state: Array, days: Array, exact: Mask) -> None:
        if len(runs := np.flatnonzero(exact.any(axis=0))):
            part, allowed = state.take(runs, axis=1), exact.take(runs, axis=1)
            # One event may set off a flood, such as a campaign that starts at the tenth case. That is planned anew.
            self.advance(part, fire(self._events, self._random, part, days[runs], allowed, _BURST), allowed)
            state[:, runs] = part
