"""What one count says about the number that was to be expected."""

import numpy as np
from scipy.special import gammaln

from core.data.series import Floats

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(9)
_STRAY_SHARE = 0.01  # of counts that are backlogs or holidays, and say nothing of transmission
_STRAY_SIZE = np.array(0.5)


def weigh_count(
    count: float, mean: Floats, variance: Floats, size: Floats, may_stray: np.ndarray
) -> tuple[Floats, Floats, Floats, Floats]:
    """Bayes' rule for the logarithm of an expected count, which is normal with `mean` and `variance` beforehand.

    The count is negative binomial with that `size`. Gives the new mean and variance, the chance that the count is
    a stray one, and its log likelihood. Taking the count's own logarithm instead would fail at zero and near it.
    """
    precision = 1 / (1 / (count + 0.5) + 1 / size)
    mode = (mean / variance + np.log(count + 0.5) * precision) / (1 / variance + precision)
    for _ in range(8):
        share = 1 / (1 + size * np.exp(-mode))
        curvature = 1 / variance + (count + size) * share * (1 - share)
        mode = mode + ((count - (count + size) * share - (mode - mean) / variance) / curvature).clip(-1, 1)
    places = mode + _NODES[:, None] / np.sqrt(curvature)
    logs = _log_chance(count, places, size) - (places - mean) ** 2 / (2 * variance) + _NODES[:, None] ** 2 / 2
    weights = _WEIGHTS[:, None] * np.exp(logs - logs.max(axis=0))
    total = weights.sum(axis=0)
    new_mean = (weights * places).sum(axis=0) / total
    new_variance = (weights * (places - new_mean) ** 2).sum(axis=0) / total

    usual = np.log(total * (1 - _STRAY_SHARE)) + logs.max(axis=0) - np.log(2 * np.pi * variance * curvature) / 2
    stray = np.log(_STRAY_SHARE) + _log_chance(count, np.logaddexp(mean, 0), _STRAY_SIZE)
    likelihood = np.logaddexp(usual, stray)
    chance = np.exp(stray - likelihood) * may_stray
    blended = (1 - chance) * new_variance + chance * variance
    return new_mean + chance * (mean - new_mean), blended, chance, likelihood


def _log_chance(count: float, log_mean: Floats, size: Floats) -> Floats:
    log_size = np.log(size)
    ways = gammaln(count + size) - gammaln(size) - gammaln(count + 1)
    return np.asarray(ways + count * log_mean + size * log_size - (count + size) * np.logaddexp(log_mean, log_size))
