"""Gillespie's direct method, one event at a time in every run."""

from itertools import count

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from core.plan.stochastic.events import Events
from core.solve.accuracy import Array

Mask = NDArray[np.bool_]


def fire(
    events: Events, random: Generator, state: Array, days: Array, allowed: Mask | None = None, most: int | None = None
) -> Array:
    """Moves each run of `state` on by its `days`, in place, with only its `allowed` events.

    Gives the days that are left to runs which had `most` events before their time was up.
    """
    unspent, runs = np.zeros(len(days)), np.arange(len(days))
    moving, left = state, days
    for _ in count() if most is None else range(most):
        ladder = events.rates(moving)
        for event in events.stopping:
            ladder[event] *= moving[events.sources[event]] > 0
        if allowed is not None:
            ladder *= allowed.take(runs, axis=1)
        for event in range(1, len(ladder)):  # several times faster than cumsum down a short axis
            ladder[event] += ladder[event - 1]
        # Waits have no memory, so one that overshoots is simply dropped.
        left = left - random.standard_exponential(len(runs)) / ladder[-1]
        in_time = left > 0
        if not in_time.all():
            ended, kept = (~in_time).nonzero()[0], in_time.nonzero()[0]
            state[:, runs[ended]] = moving.take(ended, axis=1)
            if not len(kept):
                return unspent
            runs, left, moving, ladder = runs[kept], left[kept], moving.take(kept, axis=1), ladder.take(kept, axis=1)
        chosen = (ladder[:-1] <= random.random(len(runs)) * ladder[-1]).sum(axis=0)
        moving += events.changes.take(chosen, axis=1)
    state[:, runs], unspent[runs] = moving, left
    return unspent
