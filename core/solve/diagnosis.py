"""Finds out why the solver could not take its next step."""

import numpy as np

from core.i18n import Message, msg
from core.model.evaluate import evaluate
from core.model.model import route
from core.model.scenario import Scenario
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.codegen import Derivative
from core.solve.history import History
from core.solve.stops import Reason, Stop


class UndefinedRate(Exception):
    def __init__(self, day: float, state: Array) -> None:
        self.day, self.state = day, state


def guarded(derivative: Derivative, origin: float) -> Derivative:
    def call(elapsed: float, state: Array) -> Array:
        try:
            return derivative(elapsed, state)
        except (ArithmeticError, ValueError):
            pass
        try:
            # A trial state can lie a hair below zero, where `sqrt(I)` has no value. Only the rate is
            # taken at zero: the state itself is untouched, and is still checked for going negative.
            return derivative(elapsed, np.maximum(state, 0.0))
        except (ArithmeticError, ValueError):
            raise UndefinedRate(origin + elapsed, state.copy()) from None

    return call


def explosion(scenario: Scenario, scale: accuracy.Scale, day: float, levels: list[float]) -> Stop | None:
    """Close to a blow-up, the solver gives out before the values reach the limit."""
    largest = max(levels)
    if largest > 1e3 * scale.large:
        return Stop(day, Reason.UNBOUNDED, list(scenario.initial)[levels.index(largest)])
    return None


def undefined_flow(scenario: Scenario, history: History, day: float, levels: list[float]) -> Message:
    model, names = scenario.model, list(scenario.initial)
    values = scenario.values_at(day + accuracy.INSIDE)
    values.update(zip(names, levels, strict=False))
    for node in model.delayed_states:
        delay = scenario.delays[node]
        values[node] = history.value(names.index(node.name), day - delay) if delay else values[node.name]
    rates = evaluate(model.rates, model.rate_definitions, values)
    for number, (flow, rate) in enumerate(zip(model.flows, rates, strict=True), start=1):
        if not np.isfinite(rate):
            return msg("flow {number} ({route})", number=number, route=route(flow.source, flow.target))
    return msg("one of the rates")
