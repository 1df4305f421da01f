"""The covariance of the estimates, from the curve's slopes at the optimum and the scatter about it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import ndtri, stdtrit

from core.data.series import Floats
from core.estimate.fit.descent import DIFFERENCE, slopes_of
from core.estimate.fit.losses import LEAST_MEAN, Criterion
from core.estimate.fit.problem import Loss
from core.estimate.fit.scatter import Scatter, narrowness, scatter_of
from core.estimate.fit.search import Optimum
from core.estimate.fit.space import Coordinates, Runner

TAILS = np.array([0.025, 0.975])
_MOST_RIVALS = 3
_LEAST_FREEDOM = 3.0
_NOISE = 1e-6  # a slope this far below the steepest is the solver's error
_UNDETERMINED = 30.0  # the s.d., in coordinates, of what the data say nothing about
_OPEN_SHARE = 0.9  # of a variance


@dataclass(frozen=True, eq=False)
class Uncertainty:
    coordinates: Coordinates
    place: Floats
    criterion: Criterion
    expected: Floats
    slopes: Floats  # of `expected`, by coordinate
    scatters: tuple[Scatter, ...]
    variances: Floats  # of each report
    freedom: float  # the degrees with which the scatter is known
    narrowness: float  # how many times too narrow correlated residuals make the intervals
    excess: float = 0.0  # at a rival optimum: its cost above the best one's, in squared standard errors

    @classmethod
    def at(cls, runner: Runner, optimum: Optimum) -> Self:
        found = cls._in(optimum.coordinates.eased(optimum.values), runner, optimum)
        # A value that ends near 0 on a level ridge would seem not to move the others along it.
        farther = found.coordinates.eased(optimum.values, found.is_open)
        return found if (farther.origins == found.coordinates.origins).all() else cls._in(farther, runner, optimum)

    @classmethod
    def _in(cls, coordinates: Coordinates, runner: Runner, optimum: Optimum) -> Self:
        criterion, expected, split = optimum.criterion, optimum.expected, runner.expectation.split
        place = coordinates.place(optimum.values)
        slopes = slopes_of(lambda there: runner.expected(coordinates.values(there)), coordinates.box, place, expected)
        left, sizes, _ = _decomposed(slopes, criterion.variance(expected))
        leverage = (left[:, sizes > 0] ** 2).sum(axis=1)
        parts = zip(split(criterion.values), split(expected), split(leverage), strict=True)
        scatters = tuple(scatter_of(criterion.loss, *part) for part in parts)
        variances = np.concatenate([one.variance(part) for one, part in zip(scatters, split(expected), strict=True)])
        errors = criterion.values - expected
        is_exact = abs(errors).max() < 1e-5 * abs(criterion.values).max()  # then they are the solver's
        factor = 1.0 if is_exact else max(map(narrowness, split(errors / np.sqrt(variances))))
        freedom = float(len(expected) - len(place))
        if any(one.is_count and one.factor for one in scatters):
            freedom = min(freedom, _freedom_of_counts(expected, variances, leverage))
        return cls(coordinates, place, criterion, expected, slopes, scatters, variances, freedom, factor)

    @cached_property
    def critical(self) -> float:
        """Standard errors on each side of a 95% interval. Student's t, where the scatter had to be estimated."""
        if self.criterion.loss is Loss.POISSON and not self.is_overdispersed:
            return float(ndtri(TAILS[1]))
        return float(stdtrit(self.freedom, TAILS[1]))

    @property
    def is_overdispersed(self) -> bool:
        return self.criterion.loss is Loss.POISSON and any(scatter.factor for scatter in self.scatters)

    @cached_property
    def dispersions(self) -> Floats:
        """Each report's variance over the one that the loss assumes."""
        return self.variances / self.criterion.variance(self.expected)

    @cached_property
    def dispersion(self) -> float:
        """The rise in cost that one standard error brings, as a rule."""
        return float(self.dispersions.mean())

    @cached_property
    def axes(self) -> tuple[Floats, Floats, Floats]:
        """The singular value decomposition of the slopes, weighted as the loss weighs the points."""
        return _decomposed(self.slopes, self.criterion.variance(self.expected))

    def root(self, widest: float = _UNDETERMINED, widening: float = 1.0, assumed: bool = False) -> Floats:
        """Times its transpose it is the sandwich covariance, which holds where the loss weighs the points wrongly.

        `widest` caps each s.d., `widening` multiplies the scatter, and `assumed` takes the loss's weights as right.
        """
        left, sizes, right = self.axes
        ridge = self.dispersion * (widening / widest) ** 2
        deviations = widening * np.sqrt(self.dispersion if assumed else self.dispersions)
        from_data = (right.T * (sizes / (sizes**2 + ridge))) @ (left.T * deviations)
        return np.hstack([from_data, right.T * (widest * ridge / (sizes**2 + ridge))])

    @cached_property
    def _compact_root(self) -> Floats:
        return triangular(self.root())

    def error_of(self, gradients: Floats) -> Floats:
        """The standard error of whatever has these slopes by coordinate, in the last axis."""
        return np.asarray(np.linalg.norm(gradients @ self._compact_root, axis=-1))

    @property
    def errors(self) -> Floats:
        return self.error_of(np.eye(len(self.place)))

    @property
    def is_open(self) -> np.ndarray:
        """For each value, whether its error is set by the cap in `root`, and not by the data."""
        from_cap = self.root()[:, len(self.expected) :]
        return np.asarray((from_cap**2).sum(axis=1) > _OPEN_SHARE * self.errors**2)

    @property
    def values(self) -> Floats:
        return self.coordinates.values(self.place)

    @property
    def reach(self) -> float:
        """Standard errors on each side within which the fit is as good as the best, at 95%."""
        return math.sqrt(max(self.critical**2 - self.excess, 0.0))

    def holds(self, values: Floats) -> bool:
        return bool(
            (abs(self.coordinates.place(values) - self.place) <= self.critical * self.errors + DIFFERENCE).all()
        )

    @property
    def correlations(self) -> Floats:
        unit = self._compact_root / self.errors[:, None]
        return unit @ unit.T


def _freedom_of_counts(expected: Floats, variances: Floats, leverage: Floats) -> float:
    """Satterthwaite's: only the counts that are large enough to scatter beyond Poisson tell by how much."""
    beyond = (1 - (expected.clip(0) + LEAST_MEAN) / variances).clip(1e-12)
    pull = np.average(beyond, weights=leverage + 1e-12)
    return max(_LEAST_FREEDOM, float(beyond**2 @ (1 - leverage) / pull**2))


def rivals_of(runner: Runner, optimum: Optimum, best: Uncertainty) -> list[Uncertainty]:
    """At the other optima that fit about as well, yet lie outside the intervals. New cases often have two."""
    criterion, found = optimum.criterion, [best]
    for values in optimum.rivals:
        expected = runner.expected(values)
        if expected is None or any(one.holds(values) for one in found):
            continue
        excess = (criterion.cost(expected) - criterion.cost(best.expected)) / best.dispersion
        if excess < best.critical**2 and len(found) <= _MOST_RIVALS:
            there = replace(optimum, place=optimum.coordinates.place(values), expected=expected)
            found.append(replace(Uncertainty.at(runner, there), excess=max(excess, 0.0)))
    return found[1:]


def triangular(root: Floats) -> Floats:
    """The Cholesky factor of `root @ root.T`, without forming a product that may be singular to rounding."""
    factor = np.linalg.qr(root.T).R.T
    return np.asarray(factor * np.where(np.diag(factor) < 0, -1, 1))


def _decomposed(slopes: Floats, variances: Floats) -> tuple[Floats, Floats, Floats]:
    left, sizes, right = np.linalg.svd(slopes / np.sqrt(variances)[:, None], full_matrices=False)
    return left, np.where(sizes > _NOISE * sizes[0], sizes, 0.0), right
