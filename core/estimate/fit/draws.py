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
from core.estimate.fit.uncertainty import triangular
from core.progress import Progress, ignore_progress

_WIDEST = 1.5  # the s.d. of the logarithm of a value that the data leave open
_CLOSE = 0.1  # in squared standard errors
_ITERATIONS = 8


def draw_values(fit: Fit, uniforms: ArrayLike, progress: Progress = ignore_progress) -> Floats:
    """A row of free values, ordered as `fit.estimates`, for each row of as many numbers from 0 to 1.

    A row of 0.5 gives the estimates. Each draw is within bounds and gives a valid run over the fitted dates. They
    are spread wider than the intervals by `fit.uncertainty.narrowness`. Each costs one run of the model or more.
    """
    spread = fit.uncertainty
    shares = np.asarray(uniforms, dtype=float)
    if shares.ndim != 2 or shares.shape[1] != len(spread.place) or not ((shares >= 0) & (shares <= 1)).all():
        raise ValueError(f"Give rows of {len(spread.place)} numbers from 0 to 1.")
    widening = spread.narrowness * spread.critical / ndtri(0.975)
    steps = ndtri(shares.clip(1e-9, 1 - 1e-9)) @ triangular(spread.root(_WIDEST, widening)).T
    rows = np.empty(shares.shape)
    runner = Runner(fit.prepared, lambda _: progress(index / len(steps)))
    for index, step in enumerate(steps):
        rows[index] = spread.coordinates.values(_bent(runner, fit, step, widening))
    return rows


def _bent(runner: Runner, fit: Fit, step: Floats, widening: float) -> Floats:
    """A straight step leaves a curved valley. This is the place whose curve is what that step should have given."""
    spread = fit.uncertainty
    box, aim, unit = spread.coordinates.box, spread.place + step, widening * np.sqrt(spread.dispersion)
    departure = residuals_of(runner, spread.coordinates, replace(spread.criterion, values=spread.expected.clip(0)))
    hoped = spread.slopes @ step / np.sqrt(spread.criterion.variance(spread.expected))

    def miss(place: Floats) -> Floats | None:
        found = departure(place)
        return None if found is None else np.concatenate([(found - hoped) / unit, (place - aim) / _WIDEST])

    straight = start_at(miss, box.clip(aim))
    if straight and straight.cost < _CLOSE:
        return straight.place
    starts = [start for start in (straight, start_at(miss, spread.place)) if start]
    if not starts:
        return spread.place
    return descend(miss, box, min(starts, key=lambda start: start.cost), _ITERATIONS, absolute=_CLOSE).place
