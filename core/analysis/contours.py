"""Where a function on a grid is zero, by marching squares."""

import numpy as np

from core.analysis.dynamics import Array


def zero_segments(x: Array, y: Array, values: Array) -> tuple[Array, Array]:
    """Each two points are one stroke. `values` has a row for each `y`; a cell with a NaN corner is skipped."""
    corners = np.stack([values[:-1, :-1], values[:-1, 1:], values[1:, 1:], values[1:, :-1], values[:-1, :-1]], axis=-1)
    above = corners > 0
    crossed = (above[..., :-1] != above[..., 1:]) & ~np.isnan(corners.sum(axis=-1, keepdims=True))
    row, column, side = crossed.nonzero()  # an even number of sides for each cell, in order
    first = corners[row, column, side]
    share = first / (first - corners[row, column, side + 1])
    across = _ACROSS[side] + share * (_ACROSS[side + 1] - _ACROSS[side])
    up = _UP[side] + share * (_UP[side + 1] - _UP[side])
    return x[column] + across * (x[column + 1] - x[column]), y[row] + up * (y[row + 1] - y[row])


_ACROSS, _UP = np.array([0.0, 1, 1, 0, 0]), np.array([0.0, 0, 1, 1, 0])
