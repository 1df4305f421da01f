"""Levenberg–Marquardt within bounds, for residuals that may not exist everywhere.

SciPy's solvers cannot be told that a run stopped, and crawl along the curved valleys of epidemic models. Here a step
that misses the valley is bent back to it with the derivatives already known, at the cost of one run each time.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from core.data.series import Floats

Residuals = Callable[[Floats], Floats | None]

_ROUGH_DIFFERENCE = 1e-6
DIFFERENCE = 1e-4
_COST_NOISE = 1e-6  # the solver's error moves a cost by less than this share
_POLISH_ITERATIONS, _POLISH_TOLERANCE = 60, 1e-8
_LAST_STEPS, _LAST_RADIUS, _ARRIVED = 6, 1e-2, 1e-6
_LONGEST_STEP = 1.5
_TRIALS = 8
_BENDS = 3


@dataclass(frozen=True, eq=False)
class Box:
    low: Floats
    high: Floats

    def clip(self, place: Floats) -> Floats:
        return np.clip(place, self.low, self.high)


@dataclass(frozen=True, eq=False)
class Descent:
    place: Floats
    residuals: Floats
    settled: bool = False
    radius: float = 0.5  # of the next step

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)


def start_at(residuals: Residuals, place: Floats) -> Descent | None:
    return None if (found := residuals(place)) is None else Descent(place, found)


def slopes_of(function: Residuals, box: Box, place: Floats, here: Floats) -> Floats:
    """By central differences, or on one side where the other is out of bounds or has no value."""
    columns = np.zeros((len(here), len(place)))
    for index, step in enumerate(DIFFERENCE * np.eye(len(place))):
        ends = []
        for moved in (box.clip(place - step), box.clip(place + step)):
            there = function(moved)
            ends.append((place[index], here) if there is None else (moved[index], there))
        (start, before), (end, after) = ends
        if end > start:
            columns[:, index] = (after - before) / (end - start)
    return columns


def _rough_slopes(residuals: Residuals, box: Box, place: Floats, here: Floats) -> Floats:
    """For half the runs. The solver's error leaves them only about three digits."""
    columns = np.zeros((len(here), len(place)))
    for index in range(len(place)):
        for step in (_ROUGH_DIFFERENCE, -_ROUGH_DIFFERENCE):
            moved = place.copy()
            moved[index] += step
            if box.low[index] <= moved[index] <= box.high[index] and (there := residuals(moved)) is not None:
                columns[:, index] = (there - here) / step
                break
    return columns


def descend(
    residuals: Residuals,
    box: Box,
    start: Descent,
    iterations: int,
    relative: float = 0.0,
    absolute: float = 0.0,
    slopes: Callable[[Residuals, Box, Floats, Floats], Floats] = _rough_slopes,
) -> Descent:
    """Settles when what is left to gain is below `relative` of the cost plus `absolute`."""
    current, slow = start, 0
    for _ in range(iterations):
        tolerance = relative * current.cost + absolute
        model = _Linear(slopes(residuals, box, current.place, current.residuals), current, box)
        better = _step(residuals, box, current, model) if model.gain(_LONGEST_STEP) > tolerance else None
        if better is None:
            return Descent(current.place, current.residuals, True)
        slow = slow + 1 if current.cost - better.cost <= tolerance else 0
        if slow == 2:
            return Descent(better.place, better.residuals, True)
        current = better
    return current


def polish(residuals: Residuals, box: Box, start: Descent) -> Descent:
    """To the same digits on every computer.

    At the bottom the solver's error hides any fall in the cost, so the last steps go by the slopes alone, for as
    long as they shrink.
    """
    current = descend(residuals, box, start, _POLISH_ITERATIONS, _POLISH_TOLERANCE, slopes=slopes_of)
    highest, last_gain = (1 + _COST_NOISE) * current.cost, math.inf
    for _ in range(_LAST_STEPS if current.settled else 0):
        model = _Linear(slopes_of(residuals, box, current.place, current.residuals), current, box)
        step = model.cancelling(current.residuals, model.damping(_LAST_RADIUS))
        gain = float(np.linalg.norm(model.slopes @ step))
        moved = start_at(residuals, box.clip(current.place + step)) if gain < last_gain else None
        if moved is None or moved.cost > highest:
            break
        current, last_gain = replace(moved, settled=True), gain
        if abs(step).max() < _ARRIVED:
            break
    return current


class _Linear:
    """The residuals as a linear function of the coordinates that are not pressed against a bound."""

    def __init__(self, slopes: Floats, at: Descent, box: Box) -> None:
        self.slopes, self._residuals = slopes, at.residuals
        at_low, at_high, gradient = at.place <= box.low, at.place >= box.high, slopes.T @ at.residuals
        self._use(~((at_low & (gradient > 0)) | (at_high & (gradient < 0))))
        step = self.cancelling(at.residuals, self.damping(at.radius))
        if (outward := (at_low & (step < 0)) | (at_high & (step > 0))).any():
            self._use(self._moving & ~outward)

    def _use(self, moving: np.ndarray) -> None:
        self._moving = moving
        self._left, self._sizes, self._right = np.linalg.svd(self.slopes * moving, full_matrices=False)

    def cancelling(self, residuals: Floats, damping: float) -> Floats:
        along = self._sizes * (self._left.T @ residuals) / (self._sizes**2 + damping)
        return np.asarray(-(self._right.T @ along) * self._moving)

    def damping(self, radius: float) -> float:
        """The least that keeps the step within `radius`."""
        dampings = max(self._sizes[0] ** 2, 1e-200) * np.logspace(-16, 8, 193)
        pulls = self._sizes * (self._left.T @ self._residuals)
        lengths = np.linalg.norm(pulls / (self._sizes**2 + dampings[:, None]), axis=1)
        return float(dampings[min(int((lengths > radius).sum()), len(dampings) - 1)])

    def gain(self, radius: float) -> float:
        after = self._residuals + self.slopes @ self.cancelling(self._residuals, self.damping(radius))
        return float(self._residuals @ self._residuals - after @ after)


def _step(residuals: Residuals, box: Box, current: Descent, model: _Linear) -> Descent | None:
    radius = current.radius
    for _ in range(_TRIALS):
        damping = model.damping(radius)
        step = model.cancelling(current.residuals, damping)
        length, place = float(np.linalg.norm(step)), box.clip(current.place + step)
        hoped = current.residuals + model.slopes @ step
        promised = current.cost - float(hoped @ hoped)
        best, least = None, math.inf
        for _ in range(_BENDS + 1):
            found = residuals(place)
            if found is None or not (cost := float(found @ found)) < least:
                break
            best, least = (place, found), cost
            bend = model.cancelling(found - hoped, damping)
            bent = found + model.slopes @ bend
            if current.cost - cost > 0.7 * promised or cost - float(bent @ bent) < 0.1 * promised:
                break
            place = box.clip(place + bend * min(1.0, length / max(float(np.linalg.norm(bend)), 1e-300)))
        if best and least < current.cost:
            kept = (current.cost - least) / max(promised, 1e-300)
            radius = max(radius, 2.5 * length) if kept > 0.6 else length if kept > 0.25 else length / 2
            return Descent(*best, radius=min(radius, _LONGEST_STEP))
        radius = length / 4
    return None
