"""Sets of free values that fit the data about as well as the estimates, for projections and plans."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from core.data.series import Floats
from core.estimate.fit.descent import descend, start_at
from core.estimate.fit.result import Fit
from core.estimate.fit.search import residuals_of
from core.estimate.fit.space import Runner
from core.estimate.fit.uncertainty import Uncertainty, triangular
from core.progress import Progress, ignore_progress

_WIDEST = 1.5  # the s.d. of the logarithm of a value that the data leave open
_CLOSE = 0.1  # in squared standard errors
_ITERATIONS = 8


def draw_values(fit: Fit, uniforms: ArrayLike, progress: Progress = ignore_progress) -> Floats:
    """A row of free values, ordered as `fit.estimates`, for each row of as many numbers from 0 to 1.

    Each draw is within bounds and gives a valid run over the fitted dates. They are spread wider than the intervals
    by `fit.uncertainty.narrowness`, and shared among rival optima by likelihood. Each costs one run or more.
    """
    count, shares = len(fit.estimates), np.array(uniforms, dtype=float)
    if shares.ndim != 2 or shares.shape[1] != count or not ((shares >= 0) & (shares <= 1)).all():
        raise ValueError(f"Give rows of {count} numbers from 0 to 1.")
    widening = fit.uncertainty.narrowness * fit.uncertainty.critical / ndtri(0.975)
    optima = sorted([fit.uncertainty, *fit.rivals], key=lambda spread: spread.values[0])
    factors = [triangular(spread.root(_WIDEST, widening)) for spread in optima]
    weights = np.exp([-spread.excess / widening**2 / 2 for spread in optima])
    edges = np.append(0, np.cumsum(weights / weights.sum()))
    rows = np.empty(shares.shape)
    runner = Runner(fit.prepared, lambda _: progress(index / len(rows)))
    for index, row in enumerate(shares):
        # The first number picks the optimum, and is then stretched over it.
        chosen = int(edges[1:-1].searchsorted(row[0]))
        row[0] = (row[0] - edges[chosen]) / (edges[chosen + 1] - edges[chosen])
        spread, step = optima[chosen], factors[chosen] @ ndtri(row.clip(1e-9, 1 - 1e-9))
        rows[index] = spread.coordinates.values(_bent(runner, spread, step, widening))
    return rows


def _bent(runner: Runner, spread: Uncertainty, step: Floats, widening: float) -> Floats:
    """A straight step leaves a curved valley. This refits to a curve that is displaced as that step stands for."""
    box, aim, unit = spread.coordinates.box, spread.place + step, widening * np.sqrt(spread.dispersion)
    departure = residuals_of(runner, spread.coordinates, replace(spread.criterion, values=spread.expected.clip(0)))
    hoped = _displacement(spread, step, unit)

    def miss(place: Floats) -> Floats | None:
        found = departure(place)
        return None if found is None else np.concatenate([found / unit - hoped, (place - aim) / _WIDEST])

    straight = start_at(miss, box.clip(aim))
    if straight and straight.cost < _CLOSE:
        return straight.place
    starts = [start for start in (straight, start_at(miss, spread.place)) if start]
    if not starts:
        return spread.place
    return descend(miss, box, min(starts, key=lambda start: start.cost), _ITERATIONS, absolute=_CLOSE).place


def _displacement(spread: Uncertainty, step: Floats, unit: float) -> Floats:
    """Of the curve, in standard errors: the whole of it, even where `_WIDEST` has shortened the step.

    Near 0 the data seem to leave a value's logarithm open. Its slope there would move the curve too little, and hold
    the draws short of the larger values that fit as well.
    """
    left, sizes, right = spread.axes
    return np.asarray(left @ (np.hypot(sizes / unit, 1 / _WIDEST) * (sizes > 0) * (right @ step)))
