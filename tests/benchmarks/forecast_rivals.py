"""The simpler methods that the forecast was chosen over. Each gives log(total + 1) for four weeks, from each week."""

import numpy as np
from scipy.special import gammainc

from core.estimate.forecast.result import QUANTILES

WEEKS = 4


def damped_trend(daily, damping=0.6):
    logs = np.log1p(daily.reshape(-1, 7).sum(axis=1))
    growth = np.diff(logs, prepend=logs[0])
    return logs[:, None] + growth[:, None] * np.cumsum(damping ** np.arange(1, WEEKS + 1))


def renewal(daily, daily_damping=0.93, mean=4.7, deviation=2.9):
    """Cori's R over the last week, fading to 1, carried forward through the serial interval of COVID-19."""
    weights = np.diff(gammainc((mean / deviation) ** 2, (np.arange(22) + 0.5) * mean / deviation**2))
    weights /= weights.sum()
    smooth = np.convolve(daily + 1 / 7, np.ones(7) / 7)[: len(daily)]  # without the weekday pattern, 3 days late
    paths = np.lib.stride_tricks.sliding_window_view(np.pad(smooth, (21, 0), "edge"), 22)[6::7]
    reproduction = paths[:, -1] / (paths[:, -2::-1] @ weights)
    for day in range(1, 7 * WEEKS + 1):
        paths = np.column_stack([paths, reproduction ** (daily_damping**day) * (paths[:, :-22:-1] @ weights)])
    return np.log(7 * paths[:, 28::7])


def blend(daily):
    return (damped_trend(daily) + renewal(daily)) / 2


def quantiles_of(method, daily):
    """For the weeks after `daily`, from the method's last 20 errors and their negatives."""
    daily = daily[len(daily) % 7 :]
    logs, points = np.log1p(daily.reshape(-1, 7).sum(axis=1)), method(daily)
    errors = [(logs[ahead:] - points[:-ahead, ahead - 1])[1:][-20:] for ahead in range(1, WEEKS + 1)]
    spreads = [np.quantile(np.concatenate([past, -past]), QUANTILES) for past in errors]
    return np.expm1(points[-1][:, None] + spreads).clip(min=0)
