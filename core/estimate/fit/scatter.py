"""How far reports stray from the fitted curve. It is measured, since a loss may assume too little."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.special import gammaincinv, ndtri

from core.data.series import Floats
from core.estimate.fit.losses import LEAST_MEAN, Criterion
from core.estimate.fit.problem import Loss

_POWERS, _FLOORS = np.arange(1, 9) / 4, (1e-3, 1e-2, 1e-1)
_EVIDENCE = 2.0  # the gain in log-likelihood that one more parameter must bring
_SOLVER_ERROR = 1e-8
_LEAST_CORRELATION = 0.3


@dataclass(frozen=True)
class Scatter:
    """The variance is `factor · (mean + floor)^power`, plus the mean itself for a count."""

    is_count: bool
    factor: float = 0.0
    power: float = 2.0
    floor: float = 0.0
    lowest: float = 0.0  # of a report

    def variance(self, expected: Floats) -> Floats:
        mean = np.maximum(expected, 0.0) + LEAST_MEAN
        return np.asarray(self.is_count * mean + self.factor * (mean + self.floor) ** self.power)

    def quantile(self, shares: Floats, expected: Floats, added_variance: Floats | float = 0.0) -> Floats:
        """Of a report. A count is given the gamma distribution of its mean and variance."""
        variance = self.variance(expected) + added_variance
        if not self.is_count:
            return np.asarray(np.maximum(expected + ndtri(shares) * np.sqrt(variance), self.lowest))
        mean = np.maximum(expected, 0.0) + LEAST_MEAN
        return np.asarray(gammaincinv(mean**2 / variance, shares) * variance / mean)

    def whole(self, band: Floats) -> Floats:
        """A band of counts ends on counts. The gamma's lower tail is the shorter, so that end is rounded down."""
        return np.array([np.floor(band[0]), band[1].round()]) if self.is_count else band


def scatter_of(loss: Loss, values: Floats, expected: Floats, leverage: Floats) -> Scatter:
    """`leverage` is each value's pull on the curve, which makes its residual smaller than its error."""
    if loss is Loss.SQUARES:
        return _power_law(values, expected, leverage)
    wide = Criterion.of(Loss.NEGBIN, [values]).tuned(expected)
    gain = wide.log_likelihood(expected) - Criterion.of(Loss.POISSON, [values]).log_likelihood(expected)
    if loss is Loss.POISSON and gain < _EVIDENCE:
        return Scatter(True)
    size = float(wide.sizes[0])
    telling = (expected.clip(LEAST_MEAN) / (expected.clip(LEAST_MEAN) + size)) ** 2  # small counts say little of k
    return Scatter(True, 1 / size / max(1 - float(np.average(leverage, weights=telling)), 0.25))


def _power_law(values: Floats, expected: Floats, leverage: Floats) -> Scatter:
    """The likeliest for the residuals: constant, unless they plainly grow with the curve."""
    top = float(abs(values).max())
    squares = (values - expected) ** 2 / (1 - leverage).clip(0.05) + (_SOLVER_ERROR * top) ** 2
    candidates = []
    for power, floor in [(0.0, 1.0), *product(_POWERS.tolist(), _FLOORS)]:
        shape = Scatter(False, 1.0, power, floor * top).variance(expected)
        factor = float(np.mean(squares / shape))
        misfit = float(np.log(factor * shape).sum()) / 2 + _EVIDENCE * (power > 0)
        candidates.append((misfit, Scatter(False, factor, power, floor * top, 0.0 if values.min() >= 0 else -math.inf)))
    return min(candidates, key=lambda candidate: candidate[0])[1]


def narrowness(standardized: Floats) -> float:
    """How many times too narrow an interval is for taking these residuals as independent; 1 if they may be.

    It is the root of the integrated autocorrelation time, summed while pairs of lags stay positive (Geyer's rule).
    """
    errors, count = standardized.clip(-4, 4), len(standardized)
    if count < 4 or not errors.any():
        return 1.0
    correlations = np.correlate(errors, errors, "full")[count - 1 :] / (errors @ errors)
    if correlations[1] < max(_LEAST_CORRELATION, 2 / math.sqrt(count)):
        return 1.0
    pairs = correlations[: count // 2 * 2].reshape(-1, 2).sum(axis=1)
    return math.sqrt(2 * pairs[np.logical_and.accumulate(pairs > 0)].sum() - 1)
