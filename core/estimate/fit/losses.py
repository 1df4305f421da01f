"""Each loss as residuals whose squares add up to its deviance, so that one search serves them all."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import betaln, gammaln, xlog1py, xlogy

from core.data.series import Floats
from core.estimate.fit.problem import Loss

LEAST_MEAN = 1e-6  # keeps a reported case possible where the model expects none
_FIRST_SIZE = 5.0
_SIZES = (1e-3, 1e8)


@dataclass(frozen=True, eq=False)
class Criterion:
    loss: Loss
    values: Floats  # all the series end to end
    counts: tuple[int, ...]  # of each series
    sizes: Floats  # the negative binomial's k at each point: its variance is mean + mean² / k

    @classmethod
    def of(cls, loss: Loss, series: Sequence[Floats]) -> Self:
        values = np.concatenate(series)
        return cls(loss, values, tuple(map(len, series)), np.full(len(values), _FIRST_SIZE))

    def residuals(self, expected: Floats) -> Floats:
        values, size = self.values, self.sizes
        if self.loss is Loss.SQUARES:
            return expected - values
        mean = _positive(expected)
        excess = values - mean
        if self.loss is Loss.POISSON:
            half = _times_log_ratio(values, mean) - excess
        else:
            half = _times_log_ratio(values, mean) - _times_log_ratio(values + size, mean + size)
        # Close to a match the two terms cancel, and rounding would swamp the derivative.
        close = -excess / np.sqrt(self.variance(expected + excess / 3))
        return np.where(abs(excess) < 1e-3 * mean, close, -np.sign(excess) * np.sqrt(2 * half.clip(0)))

    def cost(self, expected: Floats) -> float:
        return float(np.sum(self.residuals(expected) ** 2))

    def variance(self, expected: Floats) -> Floats:
        """What the loss assumes, up to a factor."""
        if self.loss is Loss.SQUARES:
            return np.ones(len(expected))
        mean = _positive(expected)
        return mean if self.loss is Loss.POISSON else mean + mean**2 / self.sizes

    def tuned(self, expected: Floats) -> Self:
        """With the likeliest k for each series."""
        if self.loss is not Loss.NEGBIN:
            return self
        edges = np.cumsum(self.counts)[:-1]
        parts = zip(np.split(self.values, edges), np.split(_positive(expected), edges), strict=True)
        return replace(self, sizes=np.repeat([_likeliest_size(*part) for part in parts], self.counts))

    def log_likelihood(self, expected: Floats) -> float:
        values, mean = self.values, _positive(expected)
        if self.loss is Loss.SQUARES:
            variance = max(float(np.mean((values - expected) ** 2)), 1e-300)
            return -len(values) / 2 * (math.log(2 * math.pi * variance) + 1)
        if self.loss is Loss.POISSON:
            return float(np.sum(xlogy(values, mean) - mean - gammaln(values + 1)))
        return _negative_binomial(values, mean, self.sizes)

    @property
    def scatter_parameters(self) -> int:
        """How many the likelihood estimates besides the model's own."""
        return {Loss.SQUARES: 1, Loss.POISSON: 0, Loss.NEGBIN: len(self.counts)}[self.loss]


def _positive(expected: Floats) -> Floats:
    return np.maximum(expected, 0.0) + LEAST_MEAN


def _times_log_ratio(top: Floats, bottom: Floats) -> Floats:
    return np.asarray(xlog1py(top, ((top - bottom) / bottom).clip(-1 + 1e-16)))


def _negative_binomial(values: Floats, mean: Floats, size: Floats | float) -> float:
    ways = -betaln(size, values + 1) - np.log(size + values)
    return float(np.sum(ways - size * np.log1p(mean / size) + xlogy(values, mean / (mean + size))))


def _likeliest_size(values: Floats, mean: Floats) -> float:
    found = minimize_scalar(
        lambda log_size: -_negative_binomial(values, mean, math.exp(log_size)),
        bounds=(math.log(_SIZES[0]), math.log(_SIZES[1])),
        method="bounded",
        options={"xatol": 1e-3},
    )
    return math.exp(found.x)
