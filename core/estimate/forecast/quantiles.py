"""From weekly levels to the quantiles of the weeks to come."""

import numpy as np

from core.data.series import Floats
from core.estimate.forecast import season, trend_filter
from core.estimate.forecast.result import MEDIAN

_STUDENT_QUANTILES = np.array([-2.776445, -1.533206, -0.740697, 0.0, 0.740697, 1.533206, 2.776445])
"""Of Student's t with four degrees of freedom, at the levels of `QUANTILES`."""

# What each variance adds to the squared scale of that law, whose own variance is twice that.
_TREND_SHARE, _ACCIDENT_SHARE, _CHANCE_SHARE = 0.42, 0.6, 1.0
_ACCIDENT_WEEKS = 12
_LARGEST_SCALE = 1.3
"""The filters' variance grows without limit, but waves turn, and the errors of distant weeks level off."""


def weekly_quantiles(levels: Floats, totals: Floats, leads: Floats) -> tuple[Floats, bool]:
    """A row for each of `leads`, the weeks by which a week ends after the last level; and whether a season was used.

    `totals` are the weeks as reported, and `levels` the same after mending.
    """
    started = np.flatnonzero(levels > 0)
    from_first_case = levels[started[0] if len(started) else 0 :]
    pattern = season.yearly_pattern(from_first_case)
    known = np.flatnonzero(~np.isnan(from_first_case))
    recent = from_first_case[max(0, known[-1] + 1 - trend_filter.HISTORY_WEEKS) :]
    furthest = int(np.ceil(leads[-1]))
    weeks = np.arange(-len(recent), furthest)
    offsets = np.zeros(len(weeks)) if pattern is None else pattern[weeks % len(pattern)]
    mean, variance = (
        np.interp(leads, np.arange(furthest + 1), values) for values in trend_filter.project(recent, offsets, furthest)
    )
    # The weeks to come will have their own holidays and backlogs.
    accidents = np.nan_to_num(np.log1p(totals.clip(min=0)) - np.log1p(levels))[-_ACCIDENT_WEEKS:].clip(-1, 1)
    scale = np.sqrt(
        _TREND_SHARE * variance + _ACCIDENT_SHARE * np.mean(accidents**2) + _CHANCE_SHARE * np.exp(-mean.clip(min=0))
    )
    scale /= np.hypot(1, scale / _LARGEST_SCALE)
    return np.expm1((mean[:, None] + scale[:, None] * _STUDENT_QUANTILES).clip(0, 100)), pattern is not None


def within_population(quantiles: Floats, spared: float) -> Floats:
    """Cases slow as they use up the `spared` people, and no week's exceed those left by the medians before it."""
    limited, left = np.zeros_like(quantiles), spared
    for week, row in enumerate(quantiles):
        limited[week] = left * -np.expm1(-row / spared)
        left -= limited[week, MEDIAN]
    return limited
