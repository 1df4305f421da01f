"""The disease-free state: nobody infected, and the rest settled."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.analysis.dynamics import Array, Dynamics, infected_columns
from core.model import roles
from core.model.compiled import constants_of
from core.model.expression import Delayed
from core.model.model import Model

_BALANCED = 1e-11  # of the traffic through a compartment
_ROUNDING = 1e-13
_MOST_NEWTON_STEPS, _MOST_TIME_STEPS = 8, 300
_UNBOUNDED = 1e12


@lru_cache(maxsize=64)
def entrances(model: Model) -> dict[str, tuple[str, ...]]:
    """The compartment in which each population starts: its first that is, or leads to, a source of infections.

    One that the model file leaves empty, such as the vaccinated, gives way to a later source that it fills.
    """
    exposed = {flow.source for flow in model.flows if flow.infection}
    firsts = {}
    for population in roles.populations(model):
        healthy = [name for name in population if name not in model.infected]
        if candidates := [name for name in healthy if roles.downstream(model, {name}) & exposed] or healthy:
            filled = [name for name in candidates if model.compartments[name].value and name in exposed]
            is_entrance = not filled or filled[0] in roles.downstream(_without_infections(model), {candidates[0]})
            firsts[candidates[0] if is_entrance else filled[0]] = population
    return firsts


def _without_infections(model: Model) -> Model:
    return replace(model, flows=tuple(model.flows[index] for index in healthy_flows(model)))


@lru_cache(maxsize=64)
def healthy_flows(model: Model) -> list[int]:
    """Those that go on when nobody is infected."""
    return [index for index, flow in enumerate(model.flows) if not {flow.source, flow.target} & {*model.infected}]


@lru_cache(maxsize=64)
def settling(model: Model) -> list[str]:
    """The healthy compartments, without those that only count who has left."""
    in_use = model.reads(*model.rates) | {flow.source for flow in model.flows}
    return [name for name in model.compartments if name not in model.infected and name in in_use]


def settled_state(dynamics: Dynamics) -> Array | None:
    """Where everybody ends up without the infection. None if the population never settles.

    It need not be an equilibrium, since infections may also arrive from outside: see `is_balanced`.
    """
    is_read, pairs = _read_in_health(dynamics.model), zip(constants_of(dynamics.model), dynamics.constants, strict=True)
    state = _settled(replace(dynamics, constants=tuple(value if key in is_read else 1.0 for key, value in pairs)))
    return None if state is None else state.copy()


@lru_cache(maxsize=64)
def _read_in_health(model: Model) -> frozenset[str | Delayed]:
    """The constants on which the settled state depends. Rationing looks at every flow."""
    names = model.reads(*(model.rates if model.exhaustible else [model.rates[index] for index in healthy_flows(model)]))
    return frozenset(key for key in constants_of(model) if (key if isinstance(key, str) else key.name) in names)


@lru_cache(maxsize=16)  # a drag or a diagram mostly varies what only the infected feel
def _settled(dynamics: Dynamics) -> Array | None:
    model = dynamics.model
    initial, firsts = dict(zip(model.compartments, dynamics.initial, strict=True)), entrances(model)
    start = np.array([sum(initial[member] for member in firsts.get(name, ())) for name in initial], dtype=float)
    moving = [column for column, name in enumerate(initial) if name not in model.infected]
    state = _Settling(dynamics, moving, rationed=False).run(start)
    if state is None and len(settling(model)) < len(moving):  # a count of the dead grows for ever
        state = _Settling(dynamics, [[*initial].index(name) for name in settling(model)], rationed=False).run(start)
    for name in model.exhaustible:
        if state is None and name not in model.infected:
            start = _drained(dynamics, start, name)
            moving.remove([*initial].index(name))
            state = _Settling(dynamics, moving, rationed=True).run(start)
    return state


def disease_free_state(dynamics: Dynamics) -> Array | None:
    state = settled_state(dynamics) if dynamics.model.infected else None
    return state if state is not None and is_balanced(dynamics, state, infected_columns(dynamics.model)) else None


def is_extinct(model: Model, states: Array) -> bool:
    """A model of the infected shares alone has nobody in its compartments, and still has a population."""
    return bool(settling(model)) and not states.any()


def is_balanced(dynamics: Dynamics, state: Array, columns: list[int], tolerance: float = 1e-9) -> bool:
    """Whether as many enter each of `columns` as leave it."""
    flows, effects = dynamics.flows(state), dynamics.effects[columns]
    allowed = tolerance * abs(flows) + dynamics.rounding(state, range(len(flows)))
    return bool(np.isfinite(flows).all() and (abs(effects @ flows) <= abs(effects) @ allowed).all())


def _drained(dynamics: Dynamics, state: Array, source: str) -> Array:
    model = dynamics.model
    stopping = [i for i in healthy_flows(model) if model.flows[i].stop_when_empty and model.flows[i].source == source]
    rates, column = dynamics.flows(state, rationed=False)[stopping], [*model.compartments].index(source)
    if not rates.sum() > 0:
        return state
    drained = state + dynamics.effects[:, stopping] @ (rates / rates.sum()) * state[column]
    drained[column] = 0.0
    return np.asarray(drained)


class _Settling:
    def __init__(self, dynamics: Dynamics, moving: list[int], rationed: bool) -> None:
        self._dynamics, self._moving, self._rationed = dynamics, moving, rationed
        self._flows = healthy_flows(dynamics.model)
        self._effects = dynamics.effects[moving][:, self._flows]

    def run(self, start: Array) -> Array | None:
        if not self._flows:
            return start
        try:
            with np.errstate(all="ignore"):
                state, is_linear = self._by_newton(start)
                if state is None and not is_linear:
                    state, _ = self._by_newton(self._by_time_steps(start))
        except np.linalg.LinAlgError:  # a rate has no value
            return None
        return state

    def _change(self, state: Array) -> Array | None:
        """None once it is nil."""
        flows = self._dynamics.flows(state, self._rationed)[self._flows]
        change = self._effects @ flows
        allowed = _BALANCED * abs(flows) + self._dynamics.rounding(state, self._flows)
        return None if (abs(change) <= abs(self._effects) @ allowed).all() else change

    def _jacobian(self, state: Array) -> Array:
        return self._effects @ self._dynamics.gradients(state, self._moving)[self._flows]

    def _by_newton(self, start: Array) -> tuple[Array | None, bool]:
        """Steps stay within the Jacobian's range, so that every conserved total is kept."""
        state = start.copy()
        jacobians: list[Array] = []
        while (change := self._change(state)) is not None and len(jacobians) < _MOST_NEWTON_STEPS:
            jacobians.append(jacobian := self._jacobian(state))
            directions, sizes, _ = np.linalg.svd(jacobian)
            basis = directions[:, sizes > _ROUNDING * sizes.max(initial=0)]
            if not basis.size or np.linalg.matrix_rank(within := basis.T @ jacobian @ basis) < len(within):
                return None, True
            state[self._moving] -= basis @ np.linalg.solve(within, basis.T @ change)
            state[abs(state) < _ROUNDING * max(start.max(), state.max())] = 0.0
        if not jacobians:
            return state, True
        is_linear = np.array_equal(jacobians[0], last := self._jacobian(state))
        attracts = np.linalg.eigvals(last).real.max() <= 1e-12 * abs(last).max()
        # A nonlinear population may have several states, and only the nearest is known to be the one reached.
        is_reached = is_linear or abs(state - start).max() <= 0.01 * start.max()
        return state if change is None and attracts and is_reached and state.min() >= 0 else None, is_linear

    def _by_time_steps(self, start: Array) -> Array:
        """Implicit Euler steps that lengthen as far as stays true to the path."""
        state, step = start.copy(), 1e-3
        for _ in range(_MOST_TIME_STEPS):
            change = self._change(state)
            if change is None or step > 1e10 or state.max() > _UNBOUNDED * max(start.max(), 1.0):
                break
            jacobian = self._jacobian(state)
            step = min(2 * step, 0.3 / max(np.linalg.eigvals(jacobian).real.max(), 1e-30))
            move = np.linalg.solve(np.eye(len(change)) / step - jacobian, change)
            if abs(move).max() > 0.5 * max(state.max(), 1e-9):
                step /= 4
            else:
                state[self._moving] += move
        return state
