"""An equilibrium, and what its eigenvalues say of it."""

import math
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from core.analysis.dynamics import Array, Dynamics, infected_columns
from core.analysis.totals import Totals, freedom_of

Eigenvalues = NDArray[np.complex128]

# Of the largest rate. A delay equation's neutral zeros may be double, and are then less exact.
_ZERO, _DOUBLE_ZERO = 1e-14, 1e-7
_REAL = 1e-6  # of an eigenvalue: rounding splits a repeated real one into a pair about this far apart


class Kind(StrEnum):
    NODE = "node"
    FOCUS = "focus"
    SADDLE = "saddle"
    CENTRE = "centre"
    UNKNOWN = "unknown"  # a rate has no derivative there


@dataclass(frozen=True, eq=False)
class SteadyState:
    state: Array
    family: int = 0  # the dimension of the line, plane… of steady states that this one stands for


@dataclass(frozen=True, eq=False)
class Equilibrium(SteadyState):
    """`eigenvalues` are rightmost first, and leave out `neutral` zeros: those of totals and along a family."""

    disease_free: bool = False
    growing: tuple[int, ...] = ()  # counters that keep filling while all else stands still
    eigenvalues: Eigenvalues = field(default_factory=lambda: np.empty(0, complex))
    neutral: int = 0
    kind: Kind = Kind.UNKNOWN
    stable: bool | None = None  # None where the eigenvalues do not decide

    @property
    def physical(self) -> bool:
        return bool(self.state.min() >= 0)

    def spectrum(self, with_neutral: bool) -> Eigenvalues:
        return np.sort(np.append(self.eigenvalues, np.zeros(self.neutral * with_neutral, complex)))[::-1]

    @property
    def oscillation(self) -> complex | None:
        """The pair that sets the spiral of a focus or a centre."""
        pairs = self.eigenvalues[self.eigenvalues.imag > 0]
        return complex(pairs[0]) if len(pairs) and self.kind in (Kind.FOCUS, Kind.CENTRE) else None

    @property
    def period(self) -> float | None:
        return None if self.oscillation is None else 2 * math.pi / self.oscillation.imag

    @property
    def damping_time(self) -> float | None:
        """The days in which the swings shrink by a factor of e; negative if they grow."""
        return -1 / self.oscillation.real if self.oscillation is not None and self.oscillation.real else None


def spectrum_at(
    dynamics: Dynamics, totals: Totals, steady: SteadyState, near: Eigenvalues | None = None
) -> tuple[Eigenvalues, int] | None:
    """The eigenvalues or characteristic roots that decide stability, and the count of neutral ones.

    With `near`, a delay equation's roots are only followed from those, which is faster but finds no new one.
    """
    freedom = freedom_of(totals, len(steady.state), tuple(dynamics.held(steady.state)))
    slopes, effects = dynamics.gradients(steady.state), dynamics.effects
    # At R0 = 1 the rates in and out cancel, and what is left is their rounding.
    gross = abs(slopes[(effects.T != 0) & np.isfinite(slopes)]).max(initial=0)
    neutral = _neutral_count(dynamics, totals, steady, slopes)
    if dynamics.has_delays:
        from core.analysis.delay_roots import characteristic_roots  # brings SciPy, which an ODE does not need here

        found = characteristic_roots(dynamics, steady.state, freedom, near)
        if found is None:
            return None
        values, noise = found, _ZERO * gross
        if neutral:
            noise = _DOUBLE_ZERO * min(gross or math.inf, 1 / max(dynamics.lags))
    else:
        with np.errstate(all="ignore"):
            matrix = freedom.restrict(effects @ slopes)
        if not np.isfinite(matrix).all():
            return None
        values = np.linalg.eigvals(matrix).astype(complex)
        noise = _ZERO * max(abs(values).max(initial=0), abs(matrix.diagonal()).max(initial=0), 0.1 * gross)
    values.imag[abs(values.imag) <= _REAL * abs(values) + noise] = 0.0
    values.real[abs(values.real) <= noise] = 0.0
    structural = np.flatnonzero(values == 0)[:neutral]
    values = np.delete(values, structural) if len(structural) else values
    return np.sort(values)[::-1], totals.count + len(structural)


def _neutral_count(dynamics: Dynamics, totals: Totals, steady: SteadyState, slopes: Array) -> int:
    """A move along a family that changes a hidden total is that total's zero, and not another."""
    infected, size = infected_columns(dynamics.model), len(steady.state)
    if not (totals.hidden and steady.family) or steady.state[infected].any():
        return max(steady.family, len(totals.hidden))
    healthy = freedom_of(totals, size, tuple(infected)).basis
    moves = np.vstack([dynamics.effects @ slopes, np.array(totals.hidden, dtype=float)]) @ healthy
    return len(totals.hidden) + (healthy.shape[1] - int(np.linalg.matrix_rank(moves)) if moves.size else 0)


def described(dynamics: Dynamics, totals: Totals, steady: SteadyState, near: Eigenvalues | None = None) -> Equilibrium:
    state, infected = steady.state, infected_columns(dynamics.model)
    is_free = bool(infected) and not state[infected].any()
    growing = tuple(column for column in totals.counters if dynamics.change(state)[column])
    spectrum = spectrum_at(dynamics, totals, steady, near)
    if spectrum is None:
        return Equilibrium(state, steady.family, is_free, growing)
    values, neutral = spectrum
    rightmost = values[0].real if len(values) else -1.0
    kind = _kind(values, dynamics.has_delays)
    return Equilibrium(
        state, steady.family, is_free, growing, values, neutral, kind, bool(rightmost < 0) if rightmost else None
    )


def _kind(values: Eigenvalues, has_delays: bool) -> Kind:
    if not len(values):
        return Kind.NODE
    if values[0].imag and values[0].real >= 0:
        return Kind.FOCUS if values[0].real else Kind.CENTRE
    if values[0].real > 0 > values[-1].real:
        return Kind.SADDLE
    # A delay equation always has complex roots somewhere, so only its slowest tells.
    return Kind.FOCUS if (values[:1] if has_delays else values).imag.any() else Kind.NODE
