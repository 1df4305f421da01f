"""Leaps where people are many, and exact events where they are few: an outbreak dies out among the few."""

import numpy as np
from numpy.random import Generator

from core.errors import ComputationError
from core.plan.stochastic.events import Events
from core.plan.stochastic.exact import Mask, fire
from core.plan.stochastic.leaps import Leaper
from core.plan.stochastic.limits import MOST_PEOPLE
from core.solve.accuracy import Array
from core.solve.codegen import has_state_switch
from core.solve.stops import Reason, Stop

FEW = 30  # events into or out of a compartment with fewer people are exact
_TURNOVER = 0.1  # the share of a compartment that may enter, or leave, in a step
_TURNOVER_WITH_THRESHOLDS = 0.025  # a rule such as if(I > 500, …) is noticed up to half a step late
_QUIET = 12  # so few events cost less than a leap
_BRIEF = 0.2  # days
_BURST = 60  # far more exact events than a step expects


class Hybrid:
    def __init__(self, events: Events, random: Generator) -> None:
        model = events.model
        self._events, self._random, self._leaper = events, random, Leaper(events, random)
        self._turnover = _TURNOVER_WITH_THRESHOLDS if has_state_switch(model) else _TURNOVER
        self._touches = (events.entering + events.leaving).T
        self._is_uninfected = np.array([[name not in model.infected] for name in model.compartments])

    def advance(self, state: Array, days: Array, allowed: Mask | None = None) -> None:
        """Moves each run of `state` on by its `days`, in place. Each run takes steps of its own length."""
        left = days.copy()
        while len(runs := (left > 0).nonzero()[0]):
            moving = state.take(runs, axis=1)
            usable = np.ones((len(self._touches), len(runs)), bool) if allowed is None else allowed.take(runs, axis=1)
            step, exact, fleeting = self._plan(moving, left[runs], usable)
            leaping = usable & ~exact
            leapers = np.flatnonzero(leaping.any(axis=0))
            # Half of the exact events come before the leap and half after, so that neither kind lags the other.
            before = step.copy()
            before[leapers] /= 2
            self._fire(moving, before, exact)
            if len(leapers):
                part = moving.take(leapers, axis=1)
                self._leaper.leap(part, step[leapers], leaping.take(leapers, axis=1), fleeting[:, leapers])
                self._fire(part, before[leapers], exact.take(leapers, axis=1))
                moving[:, leapers] = part
            state[:, runs] = moving
            left[runs] -= step

    def _plan(self, state: Array, left: Array, usable: Mask) -> tuple[Array, Mask, Mask]:
        """The length of each run's next step, which of its events are exact, and which compartments are fleeting."""
        events = self._events
        levels, rates = state[: len(events.leaving)], events.rates(state) * usable
        if levels.max() > MOST_PEOPLE:
            name = list(events.model.compartments)[levels.max(axis=1).argmax()]
            raise ComputationError(Stop(events.slice.start, Reason.UNBOUNDED, name).message)
        drained = self._ration(levels, rates) if events.stopping else False
        arrivals = events.entering @ rates
        is_crowded = (arrivals > _QUIET) & self._is_uninfected
        fleeting = self._fleeting(state, arrivals * is_crowded, usable, rates)
        # Where crowds only pass through, as when newborns are vaccinated at once, they would cost an event each.
        levels = np.where(fleeting | (drained & is_crowded), np.inf, levels)
        traffic = np.maximum(events.entering @ rates, events.leaving @ rates)
        speed = (traffic / np.maximum(levels, FEW / 2)).max(axis=0)
        is_quiet = rates.sum(axis=0) * left < _QUIET
        steps = np.where(is_quiet, 1, np.maximum(np.ceil(left * speed / self._turnover), 1))
        return left / steps, usable & (is_quiet | (self._touches @ (levels < FEW) > 0)), fleeting

    def _ration(self, levels: Array, rates: Array) -> Mask:
        """Cuts the demand on each empty compartment to what arrives there. Gives those that stay empty so."""
        events, stopping = self._events, self._events.stopping
        arrivals, demand = events.entering @ rates, events.leaving[:, stopping] @ rates[stopping]
        is_short = (levels == 0) & (demand > arrivals)
        rates[stopping] *= np.where(is_short, arrivals / demand, 1)[events.sources[stopping]]
        return np.asarray(is_short)

    def _fleeting(self, state: Array, arrivals: Array, usable: Mask, rates: Array) -> Mask:
        """The compartments that hold less than a brief spell's arrivals, and drain too fast ever to hold more.

        Raises the `rates` out of them to what arrives, since they are about to pass it on.
        """
        events, brim = self._events, arrivals * _BRIEF
        is_low = state[: len(brim)] < brim
        if not is_low.any():
            return is_low
        trial = state.copy()
        trial[: len(brim)][is_low] = brim[is_low]
        at_brim = np.nan_to_num(events.trial_rates(trial), posinf=0).clip(0) * usable
        at_brim[events.stopping] = 0
        outflow = events.leaving @ at_brim
        fleeting = is_low & (outflow > arrivals)
        np.maximum(rates, at_brim * (events.leaving.T @ np.where(fleeting, arrivals / outflow, 0)), out=rates)
        return np.asarray(fleeting)

    def _fire(self, state: Array, days: Array, exact: Mask) -> None:
        if len(runs := np.flatnonzero(exact.any(axis=0))):
            part, allowed = state.take(runs, axis=1), exact.take(runs, axis=1)
            # One event may set off a flood, such as a campaign that starts at the tenth case. That is planned anew.
            self.advance(part, fire(self._events, self._random, part, days[runs], allowed, _BURST), allowed)
            state[:, runs] = part
