"""Where a function on a grid is zero, by marching squares."""

import numpy as np

from core.analysis.dynamics import Array

_ACROSS, _UP = np.array([0, 1, 1, 0, 0]), np.array([0, 0, 1, 1, 0])  # a cell's corners, and back to the first


def zero_segments(x: Array, y: Array, values: Array) -> tuple[Array, Array]:
    """Each two points are one stroke. `values` has a row for each `y`; a cell with a NaN corner is skipped."""
    above = values > 0
    corner = above[:-1, :-1]
    row, column = ((corner != above[:-1, 1:]) | (corner != above[1:, 1:]) | (corner != above[1:, :-1])).nonzero()
    corners = values[row[:, None] + _UP, column[:, None] + _ACROSS]
    above = corners > 0
    crossed = (above[:, :-1] != above[:, 1:]) & ~np.isnan(corners.sum(axis=1, keepdims=True))
    cell, side = crossed.nonzero()  # an even number of sides for each cell, in order
    row, column = row[cell], column[cell]
    first = corners[cell, side]
    share = first / (first - corners[cell, side + 1])
    across = _ACROSS[side] + share * (_ACROSS[side + 1] - _ACROSS[side])
    up = _UP[side] + share * (_UP[side + 1] - _UP[side])
    return x[column] + across * (x[column + 1] - x[column]), y[row] + up * (y[row + 1] - y[row])
