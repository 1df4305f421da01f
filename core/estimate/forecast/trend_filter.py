"""A blend of Kalman filters over the level and growth of log(weekly cases + 1).

Each week, growth = persistence · growth − pull · (level − log of the half year's mean) + noise, and
level = level + growth. The filters differ in those two constants and in their noises. Each is weighted by how
well it foresaw the recent weeks. docs/forecasting.md says how the constants were chosen.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from core.data.series import Floats

HISTORY_WEEKS = 78
"""Earlier weeks no longer count, as each week multiplies their evidence by `_MEMORY`."""
_MEMORY = 0.85
_MEAN_WEEKS = 26
_PULL_RANGE = (-0.2, 3.0)
"""A wave above the usual level must pass, but a lull need not end."""
_FIRST_PULL, _PULL_WEEKS = 0.1, 52
"""The pull starts at a share of itself and builds up, since a new outbreak has no usual level to return to."""
_FAST_GROWTH, _FAST_LOSS = 0.35, 0.65
"""Most of any growth beyond 42% a week is lost each week: explosions are short."""
_FIRST_GROWTH_SD = 0.36
_FREEDOM = 5
"""Of Student's t, which errors are taken to follow: reports stray far more often than a normal law allows."""

# The last number of each is its prior weight.
_TRENDS = (
    (0.95, 0.13, 0.685),  # a wave, which slows as it rises
    (0.75, 0.0, 0.28),  # a trend that fades
    (0.0, 0.0, 0.03),  # no trend
    (0.98, 0.0, 0.005),  # steady growth or decline
)
_GROWTH_SDS = ((0.01, 0.27), (0.1, 0.13), (0.15, 0.44), (0.35, 0.16))
_REPORT_SDS = ((0.04, 0.32), (0.12, 0.54), (0.8, 0.14))

_PERSISTENCE, _PULL, _GROWTH_VARIANCE, _REPORT_VARIANCE, _LOG_PRIOR = np.array(
    [
        (persistence, pull, growth_sd**2, report_sd**2, np.log(first * second * third))
        for (persistence, pull, first), (growth_sd, second), (report_sd, third) in product(
            _TRENDS, _GROWTH_SDS, _REPORT_SDS
        )
    ]
).T


@dataclass(frozen=True, eq=False)
class _State:
    """Each array has a value for each filter."""

    level: Floats
    growth: Floats
    level_variance: Floats
    covariance: Floats
    growth_variance: Floats

    def a_week_later(self, usual_level: float, age: int) -> "_State":
        lasting = self.growth - _FAST_LOSS * np.maximum(self.growth - _FAST_GROWTH, 0)
        pull = _PULL * min(1.0, _FIRST_PULL + age / _PULL_WEEKS)
        growth = _PERSISTENCE * lasting - pull * (self.level - usual_level).clip(*_PULL_RANGE)
        carried = _PERSISTENCE * self.covariance
        variance = _PERSISTENCE**2 * self.growth_variance + _GROWTH_VARIANCE
        level_variance = self.level_variance + 2 * carried + variance
        return _State(self.level + growth, growth, level_variance, carried + variance, variance)

    def corrected(self, error: Floats, error_variance: Floats) -> "_State":
        level_gain, growth_gain = self.level_variance / error_variance, self.covariance / error_variance
        return _State(
            self.level + level_gain * error,
            self.growth + growth_gain * error,
            self.level_variance * (1 - level_gain),
            self.covariance * (1 - level_gain),
            self.growth_variance - growth_gain * self.covariance,
        )


def project(levels: Floats, offsets: Floats, weeks: int) -> tuple[Floats, Floats]:
    """The mean and variance of the logarithm, for the last week of `levels` and each of the `weeks` after it.

    `levels` may hold NaN. `offsets` is the season's part of the logarithm, for its weeks and those to come.
    """
    logs = np.log1p(levels) - offsets[: len(levels)]
    usual = _usual_levels(logs)
    first = int(np.flatnonzero(~np.isnan(logs))[0])
    zeros = np.zeros(len(_LOG_PRIOR))
    first_variance = _REPORT_VARIANCE + 1 / (1 + levels[first])
    state = _State(zeros + logs[first], zeros, first_variance, zeros, zeros + _FIRST_GROWTH_SD**2)
    evidence = zeros
    for week in range(first + 1, len(logs)):
        state = state.a_week_later(usual[week - 1], week)
        evidence = _MEMORY * evidence
        if not np.isnan(logs[week]):
            expected = np.exp((state.level + offsets[week]).clip(0, 100))
            chance = 2 / (expected + levels[week] + 1)  # the variance of the logarithm of a Poisson count
            error, variance = logs[week] - state.level, state.level_variance + _REPORT_VARIANCE + chance
            evidence -= (np.log(variance) + (_FREEDOM + 1) * np.log1p(error**2 / variance / _FREEDOM)) / 2
            state = state.corrected(error, variance)
    weights = np.exp(evidence + _LOG_PRIOR - (evidence + _LOG_PRIOR).max())
    weights /= weights.sum()
    means, variances = np.zeros((2, weeks + 1))
    for ahead in range(weeks + 1):
        means[ahead] = weights @ state.level
        variances[ahead] = weights @ (state.level_variance + _REPORT_VARIANCE + (state.level - means[ahead]) ** 2)
        state = state.a_week_later(usual[-1], len(logs))
    return means + offsets[len(levels) - 1 :][: weeks + 1], variances


def _usual_levels(logs: Floats) -> Floats:
    """For each week, the logarithm of the mean of the half year that ends with it."""
    known, window = ~np.isnan(logs), np.ones(_MEAN_WEEKS)
    sums = np.convolve(np.where(known, np.exp(logs), 0), window)[: len(logs)]
    counts = np.convolve(known, window)[: len(logs)]
    return np.log(np.where(counts > 0, sums / np.maximum(counts, 1), 1))
