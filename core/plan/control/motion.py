"""An SIR path in time under a constant transmission rate, alone or with the observer that follows it.

I is carried as its logarithm, which keeps its relative accuracy however few are infected.
"""

import math
import warnings
from collections.abc import Callable, Sequence

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from core.errors import ComputationError
from core.i18n import msg
from core.plan.control.orbits import Array, Orbits, State

warnings.filterwarnings("ignore", category=ODEintWarning, module=__name__)  # the status is checked instead

_INSTANT = 1e-10  # days; the solver refuses a first step much shorter


def path(orbits: Orbits, state: State, days: Array) -> tuple[Array, Array]:
    """S and I, `days` after `state`."""
    if not state.i:
        return np.full(len(days), state.s), np.zeros(len(days))
    rows = course(orbits, [state.s, math.log(state.i)], days)
    return rows[:, 0].clip(0), np.exp(rows[:, 1])


def advanced(orbits: Orbits, state: State, days: float) -> State:
    return State(*(float(values[0]) for values in path(orbits, state, np.array([days])))) if days else state


def course(orbits: Orbits, first: Sequence[float], days: Array) -> Array:
    """Rows of S and ln I."""
    beta, gamma = orbits.beta, orbits.gamma

    def change(row: Array, _: float) -> tuple[float, ...]:
        s, log_i = row.tolist()
        return -beta * s * _share(log_i), beta * s - gamma

    return _solved(change, first, days)


def observed_course(orbits: Orbits, first: Sequence[float], days: Array, gains: tuple[float, float]) -> Array:
    """Rows of S, ln I and the observer's estimates of both. It sees only ln I (Castaños and Mondié 2021)."""
    beta, gamma, (a1, a2) = orbits.beta, orbits.gamma, gains

    def change(row: Array, _: float) -> tuple[float, ...]:
        s, log_i, x2, x1 = row.tolist()
        error = log_i - x1
        estimate = beta * (a2 * error - x2 * math.exp(min(x1, 50.0))), beta * (x2 + a1 * error) - gamma
        return -beta * s * _share(log_i), beta * s - gamma, *estimate

    return _solved(change, first, days)


def _share(log_i: float) -> float:
    """Bounded, since a trial step may overshoot far enough to overflow."""
    return math.exp(log_i) if log_i < 1 else math.e


def _solved(change: Callable[[Array, float], tuple[float, ...]], first: Sequence[float], days: Array) -> Array:
    times = np.append(0.0, np.where(days < _INSTANT, 0.0, days))
    if not times[-1]:
        return np.tile(first, (len(days), 1))
    rows, report = odeint(change, first, times, rtol=1e-11, atol=1e-13, mxstep=20_000, full_output=True)
    if report["message"] != "Integration successful." or not np.isfinite(rows).all():
        raise ComputationError(msg("The outbreak could not be followed. Check for extreme rates or gains."))
    return np.asarray(rows[1:])
