"""Steady states by Newton's method: one from a good guess, or as many as can be found from many."""

import math
from collections.abc import Callable

import numpy as np

from core.analysis.disease_free import is_balanced
from core.analysis.dynamics import Array, Dynamics, infected_columns
from core.analysis.stability import SteadyState
from core.analysis.totals import Freedom, Totals, freedom_of

_MOST_STEPS = 12
_STARTS, _FEWEST_STARTS, _SEARCH_STEPS = 240, 24, 60
_SEARCH_WORK = 4_000_000  # starts times the cube of the model's size
_SAME = 1e-6


def polished(dynamics: Dynamics, totals: Totals, guess: Array) -> Array | None:
    """The steady state near `guess` that has the scenario's totals, or None."""
    size = len(guess)
    freedom = freedom_of(totals, size, tuple(dynamics.held(guess)))
    state = _with_totals(dynamics, totals, freedom, guess)
    balanced = [column for column in range(size) if column not in totals.counters]
    effects = dynamics.effects[freedom.free]
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            change = effects @ dynamics.flows(state)
            if not np.count_nonzero(change):
                break
            matrix = effects @ dynamics.gradients(state) @ freedom.basis
            if not math.isfinite(matrix.sum() + change.sum()):
                return None
            try:
                move = freedom.basis @ np.linalg.solve(matrix, change)
            except np.linalg.LinAlgError:  # on a line of steady states
                move = freedom.basis @ np.linalg.lstsq(matrix, change)[0]
            state = state - move
            sizes = abs(state)
            rounding = 1e-15 * sizes.max()
            state[sizes < rounding] = 0.0
            if (abs(move) - 1e-7 * sizes).max() <= rounding:
                break
    if is_balanced(dynamics, state, balanced):
        return state
    state[abs(state) < 1e-11 * abs(state).max()] = 0.0
    return state if is_balanced(dynamics, state, balanced) else None


def _with_totals(dynamics: Dynamics, totals: Totals, freedom: Freedom, guess: Array) -> Array:
    state = guess.copy()
    if totals.counters:
        state[list(totals.counters)] = 0.0
    if totals.weights:
        weights = np.array(totals.weights, dtype=float)
        missing = weights @ (np.array(dynamics.initial) - state)
        if (abs(missing) > 1e-14 * (abs(weights) @ abs(state))).any():
            bound = [column for column in range(len(state)) if column not in (*freedom.free, *dynamics.held(guess))]
            state[bound] += np.linalg.lstsq(weights[:, bound], missing)[0]
    return state


def searched_states(
    dynamics: Dynamics, totals: Totals, disease_free: Array | None, check: Callable[[], None]
) -> list[SteadyState]:
    """From seeded starts over twelve decades of infection. It cannot prove that there are no more."""
    size = len(dynamics.initial)
    starts = _starts(dynamics, disease_free, max(_FEWEST_STARTS, min(_STARTS, _SEARCH_WORK // size**3)))
    ends = [_descend(dynamics, totals, starts, check, positive) for positive in (True, False)]
    guesses = [] if disease_free is None else [disease_free]
    for guess in np.concatenate(ends, axis=1).T:
        if not any(is_same(guess, other, 1e-4) for other in guesses):
            guesses.append(guess)

    found: list[SteadyState] = []
    for guess in guesses:
        check()
        state = guess if guess is disease_free else polished(dynamics, totals, guess)
        if state is None or any(is_same(state, other.state) or _on_family(dynamics, other, state) for other in found):
            continue
        found.append(SteadyState(state, spare_directions(dynamics, totals, state)))
    return found


def is_same(state: Array, other: Array, tolerance: float = _SAME) -> bool:
    return bool((abs(state - other) <= tolerance * (abs(other) + 1e-9 * abs(other).max())).all())


def spare_directions(dynamics: Dynamics, totals: Totals, state: Array) -> int:
    """How many ways the state can move and stay steady. At a disease-free state, none of them infects anybody."""
    infected = infected_columns(dynamics.model)
    held = {*dynamics.held(state), *(infected if not state[infected].any() else ())}
    freedom = freedom_of(totals, len(state), tuple(sorted(held)))
    jacobian = dynamics.jacobian(state)
    jacobian[:, sorted(held)] = 0.0  # they may be infinite, and take no part
    matrix = freedom.restrict(jacobian)
    if not matrix.size or not np.isfinite(matrix).all():
        return 0
    matrix = matrix / np.maximum(abs(matrix).max(axis=1, keepdims=True), 1e-300)
    matrix = matrix / np.maximum(abs(matrix).max(axis=0), 1e-300)
    return int(len(matrix) - np.linalg.matrix_rank(matrix, rtol=1e-12))


def _on_family(dynamics: Dynamics, family: SteadyState, state: Array) -> bool:
    infected = infected_columns(dynamics.model)
    return family.family > 0 and bool(((state[infected] == 0) == (family.state[infected] == 0)).all())


def _starts(dynamics: Dynamics, disease_free: Array | None, count: int) -> Array:
    chance, size = np.random.default_rng(0), len(dynamics.initial)
    total = max(sum(dynamics.initial), 0.0 if disease_free is None else disease_free.sum()) or 1.0
    starts = total * 10 ** chance.uniform(-3, 0.3, (size, count))
    infected = infected_columns(dynamics.model)
    if disease_free is not None:
        near = disease_free[:, None] * chance.uniform(0.05, 1, (size, count // 2))
        starts[:, ::2][:, : count // 2] = np.where(near > 0, near, starts[:, ::2][:, : count // 2])
    levels = total * np.logspace(-12, 0, count)
    starts[infected] = levels * 10 ** chance.uniform(-1.5, 0, (len(infected), count))
    if len(infected) > 1:  # so that one strain or group may be found without another
        starts[infected] *= np.where(
            (chance.random((len(infected), count)) < 0.4) & (np.arange(count) % 3 == 0), 1e-6, 1
        )
    return np.asarray(starts)


def _descend(dynamics: Dynamics, totals: Totals, starts: Array, check: Callable[[], None], positive: bool) -> Array:
    """The ends of the runs that converge.

    If `positive`, no step crosses zero, and the rows of the infected are taken per case, so that the disease-free
    state is no solution and draws no run to it.
    """
    size, infected = len(starts), infected_columns(dynamics.model) if positive else []
    freedom = freedom_of(totals, size)
    bound = [column for column in range(size) if column not in freedom.free]
    rows = np.concatenate(
        [np.array(totals.weights, dtype=float).reshape(-1, size), np.eye(size)[list(totals.counters)]]
    )
    targets = np.append(rows[: len(totals.weights)] @ dynamics.initial, np.zeros(len(totals.counters)))
    states, ends = starts, [np.empty((size, 0))]
    with np.errstate(all="ignore"):
        for _ in range(_SEARCH_STEPS):
            check()
            change, jacobian = dynamics.change(states), dynamics.jacobian(states)
            if infected:
                jacobian[np.ix_(infected, infected)] -= (change[infected] / states[infected].sum(axis=0))[:, None]
            change[bound], jacobian[bound] = rows @ states - targets[:, None], rows[:, :, None]
            scale = abs(states) + 1e-300 if positive else np.ones_like(states)
            scaled = (jacobian * scale).transpose(2, 0, 1)
            sizes = np.maximum(abs(scaled).max(axis=2, keepdims=True), 1e-300)
            scaled, wanted = scaled / sizes, change.T[:, :, None] / sizes
            alive = np.isfinite(scaled).all(axis=(1, 2)) & np.isfinite(wanted).all(axis=(1, 2))
            if not alive.any():
                break
            states = states[:, alive]
            move = -(np.linalg.pinv(scaled[alive], rtol=1e-14) @ wanted[alive])[:, :, 0].T * scale[:, alive]
            done = (abs(move) <= 1e-8 * abs(states) + 1e-14 * abs(states).max(axis=0)).all(axis=0)
            states = (states + move).clip(states / 8, states * 8) if positive else states + move
            ends.append(states[:, done])
            states = states[:, ~done]
            if not states.size:
                break
    return np.concatenate(ends, axis=1)
