"""The direction field and nullclines in the plane of two compartments."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.analysis.algebra import row_reduced
from core.analysis.contours import zero_segments
from core.analysis.dynamics import Array, Dynamics, infected_columns
from core.analysis.totals import Totals
from core.model.model import Model

Span = tuple[float, float]

_FINER = 3  # grid points for each arrow


@dataclass(frozen=True, eq=False)
class PhaseField:
    places: Array  # x and y of each arrow
    changes: Array
    nullclines: tuple[tuple[Array, Array], tuple[Array, Array]]  # strokes where x, and where y, stands still


@dataclass(frozen=True, eq=False)
class Plane:
    """States through a given one: two compartments move, some give way to keep the totals, and the rest are held."""

    axes: tuple[int, int]
    basis: Array  # a row for each compartment, and a column for each axis and then each held compartment
    held: tuple[int, ...]

    def states(self, through: Array, x: Array, y: Array) -> Array:
        moves = np.array([x - through[self.axes[0]], y - through[self.axes[1]]])
        return np.asarray(through[:, None] + self.basis[:, :2] @ moves)

    def nearest_state(self, through: Array, x: float, y: float) -> Array:
        """The one at that place, or where the population does not stretch so far, as near as it does."""
        state = self.states(through, np.array([max(x, 0.0)]), np.array([max(y, 0.0)]))[:, 0]
        for axis, move in zip(self.axes, self.basis.T, strict=False):
            short = (state < 0) & (move < 0)
            state -= move * min((state[short] / move[short]).max(initial=0), state[axis])
        return state.clip(0)

    def deciding(self, dynamics: Dynamics, through: Array) -> list[int]:
        """The held compartments on which the field depends. Without any, it is the whole truth and no slice."""
        if not self.held:
            return []
        general = through + abs(through).max() / (10 + np.arange(len(through)))
        rows = dynamics.jacobian(general)[list(self.axes)]
        depends = abs(rows @ self.basis[:, 2:]) > 1e-12 * (abs(rows) @ abs(self.basis[:, 2:]))
        return [column for column, matters in zip(self.held, depends.T, strict=True) if matters.any()]


@lru_cache(maxsize=64)
def plane_of(model: Model, totals: Totals, axes: tuple[int, int]) -> Plane:
    size, infected = len(model.compartments), infected_columns(model)
    in_use = model.reads(*model.rates)
    names = list(model.compartments)
    # Those that give way first: the uninfected that rates read, such as R in N, from the last.
    order = sorted(range(size), key=lambda c: (c in axes, c in infected, names[c] not in in_use, -c))
    pivots = row_reduced([[row[column] for column in order] for row in totals.weights])
    bound = {
        order[pivot]: dict(zip(order, row, strict=True)) for pivot, row in pivots.items() if order[pivot] not in axes
    }
    held = tuple(column for column in range(size) if column not in axes and column not in bound)
    basis = np.eye(size)[:, [*axes, *held]]
    for column, row in bound.items():
        basis[column] = [-float(row[other]) for other in (*axes, *held)]
    return Plane(axes, basis, held)


@lru_cache(maxsize=4)  # a drag holds the axes
def _grid(spans: tuple[Span, Span], arrows: tuple[int, int]) -> tuple[Array, Array, Array]:
    """The places across, those up, and the x and y of every pair."""
    x, y = (
        np.linspace(max(low, 1e-9 * high), high, _FINER * count + 1)
        for (low, high), count in zip(spans, arrows, strict=True)
    )
    return x, y, np.array([np.tile(x, len(y)), np.repeat(y, len(x))])


def phase_field(
    dynamics: Dynamics, plane: Plane, through: Array, spans: tuple[Span, Span], arrows: tuple[int, int]
) -> PhaseField:
    """Over the physical part of `spans`, with about so many `arrows` across and up."""
    x, y, grid = _grid(spans, arrows)
    states = plane.states(through, *grid)
    changes = dynamics.change(states)[list(plane.axes)]
    changes[:, (states.min(axis=0) < -1e-9 * abs(through).max()) | ~np.isfinite(changes.sum(axis=0))] = np.nan
    grid, changes = grid.reshape(2, len(y), len(x)), changes.reshape(2, len(y), len(x))
    picked = (slice(None), slice(1, None, _FINER), slice(1, None, _FINER))
    nullclines = (zero_segments(x, y, changes[0]), zero_segments(x, y, changes[1]))
    return PhaseField(grid[picked].reshape(2, -1), changes[picked].reshape(2, -1), nullclines)
