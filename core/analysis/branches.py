"""A branch of equilibria with its stability, and the points at which that changes."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from core.analysis.delay_roots import WANTED
from core.analysis.dynamics import Array, Dynamics
from core.analysis.stability import Eigenvalues, Equilibrium, SteadyState, described
from core.analysis.totals import Totals

_MOST_FOLLOWED = 12  # points in a row, before the roots are searched for afresh


class PointType(StrEnum):
    FOLD = "fold"
    HOPF = "hopf"
    TRANSCRITICAL = "transcritical"


@dataclass(frozen=True, eq=False)
class Station:
    """One point of a branch."""

    value: float
    equilibrium: Equilibrium
    heading: float = 1.0  # how fast the parameter changes along the branch

    @property
    def unstable(self) -> int:
        return int((self.equilibrium.eigenvalues.real > 0).sum())


@dataclass(frozen=True, eq=False)
class SpecialPoint:
    type: PointType
    value: float
    state: Array
    period: float | None = None  # of the oscillations that are born at a Hopf point
    backward: bool = False  # the infection persists on the side where the disease-free state is stable
    threshold: bool = False  # R0 is 1 there


@dataclass(frozen=True, eq=False)
class Branch:
    """Its special points are among its own."""

    values: Array
    states: Array  # a row for each of `values`
    stable: NDArray[np.bool_]
    eigenvalues: tuple[Eigenvalues, ...]
    disease_free: bool

    @classmethod
    def of(cls, stations: list[Station]) -> "Branch":
        return cls(
            np.array([station.value for station in stations]),
            np.array([station.equilibrium.state for station in stations]),
            np.array([bool(station.equilibrium.stable) for station in stations]),
            tuple(station.equilibrium.eigenvalues for station in stations),
            all(station.equilibrium.disease_free for station in stations),
        )

    def passes_through(self, value: float, state: Array) -> bool:
        offsets = self.values - value
        for index in np.flatnonzero(offsets[:-1] * offsets[1:] <= 0):
            first, second = self.states[index], self.states[index + 1]
            gap = offsets[index] - offsets[index + 1]
            between = first + (second - first) * (offsets[index] / gap if gap else 0.0)
            if (abs(between - state) <= 0.01 * abs(state) + 0.5 * abs(second - first)).all():
                return True
        return False

    def takes_in(self, other: "Branch") -> bool:
        """Whether `other` is a stretch of this disease-free branch."""
        inner = zip(other.values[1:-1], other.states[1:-1], strict=True)
        is_comparable = self.disease_free and other.disease_free and len(other.values) > 2
        return is_comparable and all(self.passes_through(value, state) for value, state in inner)

    @property
    def stable_stretches(self) -> NDArray[np.bool_]:
        """Between each point and the next. At a special point itself the eigenvalues do not decide."""
        rightmost = np.array([values[0].real if len(values) else -1.0 for values in self.eigenvalues])
        return np.asarray(rightmost[:-1] + rightmost[1:] < 0)


class Describer:
    """For the points of one branch in turn. A delay equation's roots are followed over short steps, which is faster."""

    def __init__(self, totals: Totals) -> None:
        self._totals, self._followed = totals, 0
        self._last: tuple[Dynamics, Equilibrium] | None = None

    def __call__(self, dynamics: Dynamics, steady: SteadyState) -> Equilibrium:
        near = self._roots_near(dynamics, steady) if dynamics.has_delays else None
        self._followed = 0 if near is None else self._followed + 1
        self._last = dynamics, described(dynamics, self._totals, steady, near)
        return self._last[1]

    def _roots_near(self, dynamics: Dynamics, steady: SteadyState) -> Eigenvalues | None:
        # A root that passes a neutral one may be lost to it.
        if self._last is None or self._followed >= _MOST_FOLLOWED or self._totals.hidden or steady.family:
            return None
        before, known = self._last
        numbers = [np.append(each.constants, at.state) for each, at in ((before, known), (dynamics, steady))]
        is_near = (abs(numbers[0] - numbers[1]) <= 0.3 * abs(numbers[0])).all()
        return known.eigenvalues if is_near and len(known.eigenvalues) >= WANTED else None


Between = Callable[[int, float], Station | None]
"""The station at a share of the way from the one of that index to the next."""


def with_special_points(stations: list[Station], between: Between) -> tuple[list[Station], list[SpecialPoint]]:
    every, points = stations[:1], []
    for index, (first, second) in enumerate(pairwise(stations)):
        found = _special_stations(first, second, lambda share, index=index: between(index, share))  # type: ignore[misc]
        for _, station, point in sorted(found, key=lambda each: each[0]):
            every.append(station)
            points.append(point)
        every.append(second)
    return every, points


def _special_stations(
    first: Station, second: Station, at: Callable[[float], Station | None]
) -> list[tuple[float, Station, SpecialPoint]]:
    found = []
    turns = first.heading * second.heading < 0
    if turns:
        share, station = _locate(first, second, at, lambda station: station.heading)
        found.append((share, station, SpecialPoint(PointType.FOLD, station.value, station.equilibrium.state)))
    rank, last = sorted((first.unstable, second.unstable))
    is_known = len(first.equilibrium.eigenvalues) and len(second.equilibrium.eigenvalues)
    while is_known and rank < last:
        share, station = _locate(first, second, at, lambda station, rank=rank: _ranked(station, rank).real)  # type: ignore[misc]
        crossing, state = _ranked(station, rank), station.equilibrium.state
        rank += 2 if crossing.imag else 1
        # At a corner of a rate, or where the model's structure changes, the eigenvalues jump instead of crossing.
        ends = abs(_ranked(first, rank - 1).real) + abs(_ranked(second, rank - 1).real)
        if abs(crossing.real) > 1e-4 * ends:
            continue
        if crossing.imag:
            found.append(
                (share, station, SpecialPoint(PointType.HOPF, station.value, state, 2 * np.pi / abs(crossing.imag)))
            )
        elif not turns:
            found.append((share, station, SpecialPoint(PointType.TRANSCRITICAL, station.value, state)))
    return found


def _ranked(station: Station, rank: int) -> complex:
    values = station.equilibrium.eigenvalues
    return complex(values[rank]) if rank < len(values) else 0j


def _locate(
    first: Station, second: Station, at: Callable[[float], Station | None], test: Callable[[Station], float]
) -> tuple[float, Station]:
    seen = {0.0: first, 1.0: second}

    def value(share: float) -> float:
        if share not in seen and (station := at(share)):
            seen[share] = station
        return test(seen[share]) if share in seen else 0.0  # only the singular point itself cannot be reached

    share = brentq(value, 0.0, 1.0, xtol=1e-13, maxiter=60, disp=False)
    nearest = min(seen, key=lambda each: abs(each - share))
    return nearest, seen[nearest]
