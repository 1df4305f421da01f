"""The paths that the eigenvalues follow during a run."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from core.analysis.spectrum import spectra
from core.solve.breakpoints import breakpoints
from core.solve.trajectory import Array, Trajectory

Eigenvalues = NDArray[np.complex128]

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

    rows = spectra(trajectory, indexes)
    order, days, paths = list(range(size)), [times[0]], [rows[0].tolist()]
    distances = np.fmin(abs(rows[:-1, :, None] - rows[1:, None, :]), 1e100) ** 2
    for index, row, between in zip(indexes[1:], rows[1:].tolist(), distances, strict=True):
        successors = linear_sum_assignment(between)[1].tolist()
        order = [successors[position] for position in order]
        before, after = paths[-1], [row[position] for position in order]
        turn = [np.nan] * size if index in jumps else list(map(_turning_point, before, after))
        new_rows = [after] if turn == before else [turn, after]
        paths += new_rows
        days += [times[index]] * len(new_rows)
    return np.array(days), np.array(paths, dtype=complex)


def _spread(trajectory: Trajectory, count: int) -> list[int]:
    """Points evenly along the way that the state travels: most of a long run may be spent standing still."""
    times = trajectory.times
    if len(times) <= count:
        return list(range(len(times)))
    levels = np.array(list(trajectory.compartments.values()))
    moves = abs(levels[:, 1:] - levels[:, :-1])
    travelled = (moves / (moves.sum(axis=1, keepdims=True) + 1e-300)).sum(axis=0).cumsum() + 0.2 * times[1:] / times[-1]
    return [0, *(1 + travelled.searchsorted(np.arange(1, count) * (travelled[-1] / count))).tolist(), len(times) - 1]


def _turning_point(before: complex, after: complex) -> complex:
    """A complex pair leaves the real axis, and returns to it, at right angles."""
    if bool(before.imag) == bool(after.imag):
        return before
    return complex(after.real if after.imag else before.real)
