"""The paths that the eigenvalues follow during a run."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from core.analysis.spectrum import spectra
from core.analysis.stability import Eigenvalues
from core.solve.breakpoints import breakpoints
from core.solve.trajectory import Array, Trajectory

# A point costs the cube of the model's size, so larger models get fewer.
_FULL_WORK, _MOST_POINTS = 3_000_000, 2000
_SKETCH_EIGENVALUES, _FEWEST_POINTS = 150, 20


def spectrum_trail(trajectory: Trajectory, through: int, sketch: bool = False) -> tuple[Array, Eigenvalues]:
    """Days, and a row of eigenvalues for each, ordered so that a column follows one eigenvalue.

    The days include the trajectory's point `through`. A day may repeat: its last row is the spectrum, and the
    one before is for drawing only. That row is NaN where a scheduled change makes the paths jump.
    """
    times, size = trajectory.times, len(trajectory.compartments)
    count = max(4, min(_MOST_POINTS, _FULL_WORK // size**3))
    if sketch:
        count = min(count, max(_FEWEST_POINTS, _SKETCH_EIGENVALUES // size))
    jumps = times.searchsorted([day for day in breakpoints(trajectory.scenario)[1:-1] if day <= times[-1]]).tolist()
    jumps = jumps[:: len(jumps) // count + 1]
    indexes = sorted({through, *_spread(trajectory, count), *jumps, *(jump - 1 for jump in jumps)})

    paths = _matched(spectra(trajectory, indexes))
    before, after = paths[:-1], paths[1:]
    # A complex pair leaves the real axis, and returns to it, at right angles.
    was_real, is_real = before.imag == 0, after.imag == 0
    turns = np.where(was_real == is_real, before, np.where(is_real, before.real, after.real))
    turns[np.searchsorted(indexes, jumps) - 1] = np.nan
    rows = np.empty((2 * len(paths) - 1, size), complex)
    rows[::2], rows[1::2] = paths, turns
    kept = np.ones(len(rows), bool)
    kept[1::2] = (turns != before).any(axis=1)
    return times[indexes].repeat(2)[1:][kept], rows[kept]


def _matched(rows: Eigenvalues) -> Eigenvalues:
    """Each row in the order that moves its eigenvalues least from those of the row before."""
    orders = [np.arange(rows.shape[1])]
    for between in np.fmin(abs(rows[:-1, :, None] - rows[1:, None, :]), 1e100) ** 2:
        orders.append(linear_sum_assignment(between)[1][orders[-1]])
    return rows[np.arange(len(rows))[:, None], orders]


def _spread(trajectory: Trajectory, count: int) -> list[int]:
    """Points evenly along the way that the state travels: most of a long run may be spent standing still."""
    times = trajectory.times
    if len(times) <= count:
        return list(range(len(times)))
    levels = np.array(list(trajectory.compartments.values()))
    moves = abs(levels[:, 1:] - levels[:, :-1])
    travelled = (moves / (moves.sum(axis=1, keepdims=True) + 1e-300)).sum(axis=0).cumsum() + 0.2 * times[1:] / times[-1]
    return [0, *(1 + travelled.searchsorted(np.arange(1, count) * (travelled[-1] / count))).tolist(), len(times) - 1]
