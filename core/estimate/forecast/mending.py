"""Telling the epidemic from accidents of reporting: holidays, backlogs, corrections and late reports."""

import numpy as np

from core.data.daily import DailyCounts, period_days
from core.data.incomplete import TELLING_COUNT, incomplete_days
from core.data.series import Floats, Series

_PROFILE_WEEKS = 6
_USUAL_DEVIATIONS = 2.0
_MOST_ODD_DAYS = 0.3
_LEAST_LEVEL = 35
_LEAST_SHARE = 0.04
"""A weekday with less of the week's cases says little about the week."""


def without_incomplete_end(series: Series, counts: DailyCounts, drop_last: int | None) -> DailyCounts:
    days = incomplete_days(series, counts) if drop_last is None else drop_last * period_days(series)
    return counts.until(counts.end - days)


def weekly_levels(days: Floats) -> Floats:
    """For each row of seven days, the total that regular reporting would have given. NaN if it cannot be told."""
    days = _with_gaps_filled(days)
    totals = days.sum(axis=1)
    levels = totals.copy()
    known = ~np.isnan(totals)
    levels[known] = _without_outliers(days[known])
    levels[levels < -1e-6] = np.nan
    # An epidemic does not stop from one week to the next, but its reports do.
    busy = (totals[:-2] >= TELLING_COUNT) & (totals[1:-1] >= TELLING_COUNT)
    levels[2:][busy & (totals[2:] == 0)] = np.nan
    return levels.clip(min=0)


def _with_gaps_filled(days: Floats) -> Floats:
    """A week with most of its cases known gets the rest from the usual share of each weekday."""
    absent = np.isnan(days)
    shares = days[~absent.any(axis=1)][-2 * _PROFILE_WEEKS :].clip(min=0).sum(axis=0) + 5
    shares /= shares.sum()
    known_share = ~absent @ shares
    totals = np.nansum(days, axis=1) / np.where(known_share >= 0.5, known_share, np.nan)
    return np.where(absent, totals[:, None] * shares, days)


def _without_outliers(days: Floats) -> Floats:
    """Each day is held near what the rest of its week and the usual weekday pattern give.

    The limits are equal above and below, so a day reported with the next leaves the total as it is.
    Where reports are erratic or few, no day is a guide to the others, and the plain total stands.
    """
    totals = days.sum(axis=1)
    positive = days.clip(min=0) + 0.5
    shares = positive / positive.sum(axis=1, keepdims=True)
    weeks = np.arange(3, len(days))[:, None]
    past = shares[weeks - 1 - np.arange(_PROFILE_WEEKS) % weeks]
    usual = np.median(past, axis=1)
    usual /= usual.sum(axis=1, keepdims=True)
    telling = usual > _LEAST_SHARE
    deviations = np.abs(past / usual[:, None] - 1).reshape(-1, 7 * _PROFILE_WEEKS)
    scatter = 1.48 * _median_where(deviations, np.tile(telling, _PROFILE_WEEKS))
    level = _median_where(days[3:] / usual, telling).clip(min=0)
    expected = level * usual
    limit = _USUAL_DEVIATIONS * np.hypot(np.sqrt(expected), scatter * np.maximum(expected, level / 7))
    mended = days[3:].clip(expected - limit, expected + limit).sum(axis=1)
    odd_days = np.abs(past - usual[:, None]) > np.maximum(usual, 1 / 7)[:, None] / 2
    regular = (odd_days.mean(axis=(1, 2)) <= _MOST_ODD_DAYS) & (telling.sum(axis=1) >= 4)
    regular &= ((telling & (days[3:] <= 0)).sum(axis=1) <= 2) & (level[:, 0] >= _LEAST_LEVEL)
    totals[3:] = np.where(regular, mended, totals[3:])
    return totals


def _median_where(rows: Floats, chosen: np.ndarray) -> Floats:
    """A column of medians. Many times faster than `nanmedian` on so few values."""
    ordered = np.sort(np.where(chosen, rows, np.inf), axis=1)
    count = chosen.sum(axis=1, keepdims=True)
    return (np.take_along_axis(ordered, (count - 1) // 2, 1) + np.take_along_axis(ordered, count // 2, 1)) / 2
