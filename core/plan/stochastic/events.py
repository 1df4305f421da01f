"""A model's flows as events that move one person each, and their rates in many runs at once.

A state has a column for each run. Its rows are the compartments, the flow totals, and the count of new infections.
"""

from collections.abc import Callable

import numpy as np

from core.errors import ComputationError
from core.i18n import Message, msg
from core.model.compiled import compiled_rates
from core.model.expression import Binary, Expression, Name
from core.model.model import Model, route
from core.plan.stochastic.infection import infecting_flows
from core.plan.stochastic.timeline import Slice
from core.solve.accuracy import Array
from core.solve.stops import Reason, Stop

_ROUNDING = 1e-9  # people a day: a rate such as (1 - p - q) * I may fall this far below zero


class TurnedNegative(Exception):
    """These flows need a backward event too."""

    def __init__(self, flows: list[int]) -> None:
        self.flows = flows


def flow_name(model: Model, index: int) -> Message:
    flow = model.flows[index]
    return msg("flow {number} ({route})", number=index + 1, route=route(flow.source, flow.target))


class Events:
    """An event for each flow, and then one for each of `backward`, which happens while that flow's rate is negative."""

    def __init__(self, model: Model, backward: list[int], spend: Callable[[int], None]) -> None:
        """`spend` is told how many rates are worked out, each time."""
        self.model, self.backward, self.spend = model, backward, spend
        self.slice = Slice(0.0, 0.0, [])
        self.starved: set[int] = set()  # flows that asked an empty compartment for people
        names, infecting = list(model.compartments), infecting_flows(model)
        forward = np.vstack([model.stoichiometry.T, [flow in infecting for flow in model.flows]])
        self.changes = np.hstack([forward, -forward[:, backward]])
        self.entering = 1.0 * (self.changes[: len(names)] > 0)
        self.leaving = 1.0 * (self.changes[: len(names)] < 0)
        self.sources = self.leaving.argmax(axis=0)
        self.inflows = np.flatnonzero(~self.leaving.any(axis=0))
        self.stopping = [index for index, flow in enumerate(model.flows) if flow.stop_when_empty]
        self._flows = [*range(len(model.flows)), *backward]
        self._unguarded = [
            event
            for event, flow in enumerate(self._flows)
            if event not in (*self.inflows, *self.stopping)
            and not _has_factor(model.rates[flow], names[self.sources[event]])
        ]
        self._delayed = [names.index(node.name) for node in model.delayed_states]  # by zero days
        self._rates = compiled_rates(model)

    def trial_rates(self, state: Array) -> Array:
        """Unchecked, since a state that no run has reached must raise no alarm."""
        levels, count = list(state[: len(self.leaving)]), len(self.model.flows)
        rates = np.empty((len(self._flows), state.shape[1]))
        self.spend(state.shape[1])
        values = self._rates(self.slice.middle, levels, [levels[row] for row in self._delayed], self.slice.constants)
        for event, value in enumerate(values):
            rates[event] = value
        for event, flow in enumerate(self.backward, start=count):
            rates[event] = np.maximum(-rates[flow], 0)
            rates[flow] = np.maximum(rates[flow], 0)
        return rates

    def rates(self, state: Array) -> Array:
        """Never negative, and zero out of an empty compartment, except for the demand of `stopping` flows."""
        rates = self.trial_rates(state)
        if not (rates.min() >= 0 and rates.max() < np.inf):
            self._mend(rates, state)
        for event in self._unguarded:
            empty = state[self.sources[event]] == 0
            if rates[event, empty].any():
                self.starved.add(self._flows[event])
                rates[event, empty] = 0
        return rates

    def _mend(self, rates: Array, state: Array) -> None:
        empty = self.leaving.T @ (state[: len(self.leaving)] == 0) > 0
        rates[empty & ~np.isfinite(rates)] = 0  # S * I / N, once everybody has gone
        if undefined := np.flatnonzero(~np.isfinite(rates).all(axis=1)).tolist():
            subject = flow_name(self.model, self._flows[undefined[0]])
            raise ComputationError(Stop(self.slice.start, Reason.UNDEFINED, subject).message)
        if negative := np.flatnonzero(rates.min(axis=1) < -_ROUNDING).tolist():
            raise TurnedNegative(negative)
        np.maximum(rates, 0, out=rates)


def _has_factor(rate: Expression, name: str) -> bool:
    match rate:
        case Binary("*", left, right):
            return _has_factor(left, name) or _has_factor(right, name)
        case Binary("/", left, _):
            return _has_factor(left, name)
    return rate == Name(name)
