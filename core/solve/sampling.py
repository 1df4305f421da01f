"""Chooses the times at which a run is drawn, so that no spike falls between two of them."""

import math
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress
from core.solve.breakpoints import breakpoints
from core.solve.trajectory import Trajectory, regular_times, simulate

_FEWEST_POINTS = 180
_MOST_ADDED = 20_000
_LARGEST_JUMP = 0.12  # of a curve's height, between neighbouring points
_ROUNDS = 4


def simulate_for_drawing(scenario: Scenario, progress: Progress = ignore_progress) -> Trajectory:
    """Every whole day and breakpoint, and more points wherever a curve moves fast."""
    times = _first_times(breakpoints(scenario))
    trajectory = simulate(scenario, times, progress=progress)
    for _ in range(_ROUNDS):
        added = _points_to_add(trajectory)
        if not len(added):
            break
        times = np.union1d(times, added)
        trajectory = simulate(scenario, times, progress=progress)
    return trajectory


@lru_cache(maxsize=4)
def _first_times(corners: tuple[float, ...]) -> NDArray[np.float64]:
    days = corners[-1]
    step = min(1.0, 2.0 ** math.floor(math.log2(days / _FEWEST_POINTS)))
    # Most fast stretches are at the start, and points there cost less than a second solve.
    early = regular_times(min(days, 16 * step), step / 8)
    return np.unique(np.concatenate([regular_times(days, step), early, corners]))


def _points_to_add(trajectory: Trajectory) -> NDArray[np.float64]:
    times, stop = trajectory.times, trajectory.stop
    if stop:
        # Only a run that ends at once is worth repeating: the others may have used their whole budget.
        return np.linspace(0, stop.day, 100, endpoint=False) if len(times) < 20 and stop.day > 0 else np.empty(0)
    return points_where_fast(times, np.array([*trajectory.compartments.values(), *trajectory.cumulative.values()]))


def points_where_fast(times: NDArray[np.float64], curves: NDArray[np.float64]) -> NDArray[np.float64]:
    """More times, wherever a row of `curves` jumps."""
    highest, changes = curves.max(axis=1), abs(curves[:, 1:] - curves[:, :-1])
    heights = np.maximum(highest, 1e-9 * highest.max() + 1e-300)
    if (changes.max(axis=1) <= _LARGEST_JUMP * heights).all():
        return np.empty(0)
    jumps = (changes / heights[:, None]).max(axis=0)
    # The neighbours of a fast stretch hold its foot or its summit.
    jumps = sliding_window_view(np.pad(jumps, 3), 7).max(axis=1)
    fast = np.flatnonzero(jumps > _LARGEST_JUMP)
    parts = np.ceil(8 * jumps[fast] / _LARGEST_JUMP).astype(int)
    if not 0 < parts.sum() <= _MOST_ADDED:
        return np.empty(0)
    within = np.arange(parts.sum()) - np.repeat(parts.cumsum() - parts, parts)
    return np.repeat(times[fast], parts) + within * np.repeat(np.diff(times)[fast] / parts, parts)
