"""How long each run's next step may be, and which of its events must be exact."""

from dataclasses import dataclass

import numpy as np

from core.model.expression import Binary, Call, Expression, Negative
from core.model.model import Model
from core.plan.stochastic.events import Events
from core.plan.stochastic.exact import Mask
from core.solve.accuracy import Array
from core.solve.codegen import has_state_switch

_FEW = 30  # events into or out of a compartment with fewer people are exact
_TURNOVER = 0.1  # the share of a compartment that may enter, or leave, in a step
_TURNOVER_WITH_THRESHOLDS = 0.025  # a rule such as if(I > 500, …) is noticed up to half a step late
_QUIET = 12  # so few events cost less than a leap
_BRIEF = 0.2  # days
_RELAXATION = 0.25  # the share of a disturbance that a steep rate may undo in a step
_MOST_CUT = 16  # of a step that heads for a corner or a jump in some rate


@dataclass(frozen=True, eq=False)
class Step:
    days: Array  # by run
    exact: Mask  # by event and run
    settled: Array  # by compartment and run: its usual level where people stay for less than a leap; elsewhere 0


class Planner:
    def __init__(self, events: Events) -> None:
        model = events.model
        self._events, self._net = events, events.entering - events.leaving
        self._has_thresholds = has_state_switch(model)
        self._steep = _read_steeply(model)
        self._is_uninfected = np.array([[name not in model.infected] for name in model.compartments])

    def plan(self, state: Array, left: Array, usable: Mask) -> Step:
        """For runs that have `left` days to go, with only their `usable` events."""
        events = self._events
        levels, rates = state[: len(self._net)], events.rates(state) * usable
        drained = self._ration(levels, rates) if events.stopping else False
        arrivals = events.entering @ rates
        is_crowded = (arrivals > _QUIET) & self._is_uninfected
        settled = self._settled(state, arrivals * is_crowded, usable, rates)
        # Where crowds only pass through, as when newborns are vaccinated at once, they would cost an event each.
        is_held = ~((settled > 0) | (drained & is_crowded))
        traffic = is_held * np.maximum(events.entering @ rates, events.leaving @ rates)
        speed = (traffic / np.maximum(levels, _FEW / 2)).max(axis=0)
        steps = np.maximum(left * speed / (_TURNOVER_WITH_THRESHOLDS if self._has_thresholds else _TURNOVER), 1)
        exact = abs(self._net.T) @ (is_held & (levels < _FEW)) > 0
        if self._steep:
            steps *= self._steepness(state, is_held * (self._net @ rates), left / steps, is_held, usable & ~exact)
        is_quiet = rates.sum(axis=0) * left < _QUIET
        return Step(left / np.where(is_quiet, 1, np.ceil(steps)), usable & (is_quiet | exact), settled)

    def _steepness(self, state: Array, drift: Array, days: Array, is_held: Mask, leaping: Mask) -> Array:
        """How many times too long `days` is for a rate that outruns its compartments, such as k * (beds - H)."""
        events, ahead = self._events, state.copy()
        ahead[: len(drift)] += drift * days
        now = events.trial_rates(state)

        def change_at(trial: Array) -> Array:
            return np.asarray(np.nan_to_num(events.trial_rates(trial) - now, posinf=0, neginf=0) * leaping)

        change = (abs(change_at(ahead.clip(0))) / np.fmax(now, _QUIET / days)).max(axis=0)
        cut = np.clip(change / _TURNOVER, 1, 2 if self._has_thresholds else _MOST_CUT)  # a jump outruns any step
        for row in self._steep:
            nudged = state.copy()
            nudged[row] += 1e-3 + 1e-9 * state[row]
            slope = self._net[row] @ change_at(nudged) / (nudged[row] - state[row])
            cut = np.maximum(cut, is_held[row] * np.minimum(abs(slope) * days / _RELAXATION, _MOST_CUT**2))
        return np.asarray(cut)

    def _ration(self, levels: Array, rates: Array) -> Mask:
        """Cuts the demand on each empty compartment to what arrives there. Gives those that stay empty so."""
        events, stopping = self._events, self._events.stopping
        arrivals, demand = events.entering @ rates, events.leaving[:, stopping] @ rates[stopping]
        is_short = (levels == 0) & (demand > arrivals)
        rates[stopping] *= np.where(is_short, arrivals / demand, 1)[events.sources[stopping]]
        return np.asarray(is_short)

    def _settled(self, state: Array, arrivals: Array, usable: Mask, rates: Array) -> Array:
        """The level at which as many leave as arrive, where that is under a brief spell's arrivals; elsewhere 0.

        Raises the `rates` out of such compartments to what arrives, since they are about to pass it on.
        """
        events, brim = self._events, arrivals * _BRIEF
        level = np.maximum(state[: len(brim)], 1)
        is_low = level < brim
        if not is_low.any():
            return np.zeros_like(brim)

        def rates_with(people: Array) -> Array:
            trial = state.copy()
            trial[: len(brim)][is_low] = people[is_low]
            found = np.nan_to_num(events.trial_rates(trial), posinf=0).clip(0) * usable
            found[events.stopping] *= events.leaving[:, events.stopping].T @ is_low == 0
            return np.asarray(found)

        # The outflow is taken for a power of the level, and the answer is then checked.
        outflow = events.leaving @ rates_with(level)
        power = np.log(events.leaving @ rates_with(1.1 * level) / outflow) / np.log(1.1)
        level = np.maximum(level * (arrivals / outflow) ** (1 / power), 1)
        is_low &= (power > 0.5) & (level < brim)
        if is_low.any():
            there = rates_with(level)
            excess = events.leaving @ there / arrivals
            is_low &= (abs(excess - 1) < _TURNOVER) | ((level == 1) & (excess > 1))
            is_low &= abs(events.entering @ there / arrivals - 1) < _TURNOVER
            np.maximum(rates, there * (events.leaving.T @ np.where(is_low, 1 / excess, 0)), out=rates)
        return np.where(is_low, level, 0)


def _read_steeply(model: Model) -> list[int]:
    """Compartments within a difference, power or function. Elsewhere, rates change no faster than they do."""
    names = model.reads(*filter(_is_steep, model.nodes(*model.rates)))
    return [row for row, name in enumerate(model.compartments) if name in names]


def _is_steep(node: Expression) -> bool:
    match node:
        case Negative() | Binary("^"):
            return True
    return isinstance(node, Call) and node.function != "if"
