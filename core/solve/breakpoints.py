"""The days on which the solver must restart. Left alone, it can step over a whole pulse without noticing."""

from functools import lru_cache, partial
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from core.errors import ComputationError
from core.i18n import msg
from core.model.evaluate import evaluate
from core.model.expression import TIME, Call, Comparison, Expression, difference
from core.model.model import Model
from core.model.scenario import Scenario

_SCANS_PER_DAY = 16
_ECHOES = 2  # each echo is one order smoother; error control copes with later ones
_MOST_ECHOES = 300
_MOST_SWITCHES = 20_000
_SAME_DAY = 1e-9


@lru_cache(maxsize=64)
def switches_of(model: Model) -> tuple[Expression, ...]:
    """Functions whose change of sign is a jump or a corner in some rate; innermost first."""
    switches: list[Expression] = []
    for node in model.nodes(*model.rates):
        match node:
            case Comparison(_, left, right):
                switches.append(difference(left, right))
            case Call("min" | "max", arguments):
                switches += [difference(a, b) for a, b in combinations(arguments, 2)]
            case Call("abs", (argument,)):
                switches.append(argument)
    return tuple(dict.fromkeys(switches))


@lru_cache(maxsize=64)
def time_switches(model: Model) -> tuple[Expression, ...]:
    """Those that are functions of time alone."""
    return tuple(s for s in switches_of(model) if TIME.name in model.reads(s) and not model.reads_state(s))


@lru_cache(maxsize=8)
def breakpoints(scenario: Scenario) -> tuple[float, ...]:
    """In order, from day 0 to the horizon."""
    jumps = {0.0, *(change.day for change in scenario.changes)}
    for node, delay in scenario.delays.items():
        jumps.update(change.day + delay for change in scenario.changes if change.parameter == node.name)
    jumps = {day for day in jumps if day < scenario.days}
    for switch in time_switches(scenario.model):
        jumps.update(_sign_changes(scenario, switch, jumps))
    if len(jumps) > _MOST_SWITCHES:
        raise ComputationError(
            msg("The rates switch more than {most} times. Shorten the horizon.", most=_MOST_SWITCHES)
        )

    echoes = jumps
    for order in range(_ECHOES):
        echoes = {day + delay for day in echoes for delay in scenario.state_delays if day + delay < scenario.days}
        if order and len(echoes) > _MOST_ECHOES:
            break
        jumps = jumps | echoes

    days = [0.0]
    for day in sorted(jumps):
        if days[-1] + _SAME_DAY < day < scenario.days - _SAME_DAY:
            days.append(day)
    return (*days, scenario.days)


def _sign_changes(scenario: Scenario, switch: Expression, known: set[float]) -> list[float]:
    value = partial(_values, scenario, switch, scenario.model.definitions_for([switch]))
    # Both sides of the known breakpoints are scanned too: a narrow pulse is centred on one.
    beside = np.add.outer(list(known), [-_SAME_DAY, _SAME_DAY]).ravel().clip(0, scenario.days)
    days = np.union1d(np.linspace(0, scenario.days, int(scenario.days * _SCANS_PER_DAY) + 2), beside)
    signs = np.sign(value(days))
    changed = np.flatnonzero((signs[:-1] != signs[1:]) & ~np.isnan(signs[:-1] * signs[1:]))
    before, width, sign_before = days[changed], np.diff(days)[changed], signs[changed]
    # Bisection, 64 parts at a time: it costs by the call, not by the point.
    for _ in range(7):
        width = width / 64
        trials = before[:, None] + width[:, None] * np.arange(1, 64)
        before = before + width * (np.sign(value(trials)) == sign_before[:, None]).cumprod(axis=1).sum(axis=1)
    return [round(day, 11) for day in (before + width).tolist()]


def _values(
    scenario: Scenario, switch: Expression, definitions: dict[str, Expression], days: NDArray[np.float64]
) -> NDArray[np.float64]:
    return np.broadcast_to(evaluate([switch], definitions, scenario.values_at(days))[0], days.shape)
