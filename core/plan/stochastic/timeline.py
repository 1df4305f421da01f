"""Cuts the horizon into slices, within each of which rates depend on the compartments alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from core.model.compiled import constants_of
from core.model.evaluate import evaluate
from core.model.expression import TIME, Expression, Name, children
from core.model.model import Model
from core.model.scenario import Scenario
from core.solve.accuracy import Array
from core.solve.breakpoints import breakpoints

_MOST_DRIFT = 0.02  # of a function of time, within a slice
_FLOOR = 0.05  # of its largest value: near zero, any change would be a large share
_SCANS_PER_DAY = 128
_MOST_SCANS = 500_000


@dataclass(frozen=True)
class Slice:
    start: float
    end: float
    constants: list[float]  # in the order of `constants_of`

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


def slices(scenario: Scenario, days: Array) -> Iterator[Slice]:
    """Each of `days` after the first ends a slice, as does every scheduled change."""
    edges = np.union1d(np.union1d(days, breakpoints(scenario)), _drift_cuts(scenario))
    values = scenario.values_at((edges[:-1] + edges[1:]) / 2)
    columns = [np.broadcast_to(values[key], len(edges) - 1) for key in constants_of(scenario.model)]
    for index, (start, end) in enumerate(pairwise(edges.tolist())):
        yield Slice(start, end, [float(column[index]) for column in columns])


def _drift_cuts(scenario: Scenario) -> Array:
    """The days by which some function of time in the rates has moved a further `_MOST_DRIFT`."""
    model, functions = scenario.model, _functions_of_time(scenario.model)
    if not functions:
        return np.empty(0)
    days = np.linspace(0, scenario.days, min(int(scenario.days * _SCANS_PER_DAY) + 2, _MOST_SCANS))
    drift = np.zeros(len(days) - 1)
    for values in evaluate(functions, model.definitions_for(functions), scenario.values_at(days)):
        values = np.broadcast_to(np.nan_to_num(values, posinf=0, neginf=0), days.shape)
        if largest := abs(values).max():
            drift = np.maximum(drift, abs(np.diff(values)) / (abs(values[1:]) + _FLOOR * largest))
    drift[days.searchsorted(breakpoints(scenario)[1:-1]) - 1] = 0  # a jump has its own cut
    return days[1:][np.diff(drift.cumsum() // _MOST_DRIFT, prepend=0) > 0]


@lru_cache(maxsize=64)
def _functions_of_time(model: Model) -> tuple[Expression, ...]:
    """The largest parts of the rates that read `t` and no compartment."""

    def parts(node: Expression) -> list[Expression]:
        if TIME.name not in model.reads(node):
            return []
        if not model.reads_state(node):
            return [node]
        inner = (model.definitions[node.name],) if isinstance(node, Name) else children(node)
        return [part for child in inner for part in parts(child)]

    return tuple(dict.fromkeys(part for rate in model.rates for part in parts(rate)))
