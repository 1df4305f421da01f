"""The yearly pattern of a long series, as far as its years agree on one."""

import numpy as np

from core.data.series import Floats

_WEEKS_IN_YEAR = 365.25 / 7
_YEARS = range(3, 9)
_KERNEL = (1, 2, 3, 4, 3, 2, 1)
_LEAST_AGREEMENT = 0.2
"""The mean correlation between years below which a pattern is put down to chance."""

HISTORY_WEEKS = round(_YEARS[-1] * _WEEKS_IN_YEAR) + 1


def yearly_pattern(levels: Floats) -> Floats | None:
    """52 offsets of the logarithm of the level. The first is for the week after the last of `levels`."""
    known = np.flatnonzero(~np.isnan(levels))
    years = min(int((len(levels) - known[0] - 2) / _WEEKS_IN_YEAR), _YEARS[-1])
    if years not in _YEARS or len(known) < 0.8 * years * _WEEKS_IN_YEAR:
        return None
    growth = np.diff(np.interp(np.arange(len(levels)), known, np.log1p(levels[known])))
    firsts = len(growth) - np.round(np.arange(1, years + 1) * _WEEKS_IN_YEAR).astype(int)
    by_year = growth[firsts[:, None] + np.arange(52)]
    by_year = np.average([np.roll(by_year, shift, axis=1) for shift in range(-3, 4)], axis=0, weights=_KERNEL)
    by_year -= by_year.mean(axis=1, keepdims=True)
    products = by_year @ by_year.T
    shared = (products.sum() - products.trace()) / (years * (years - 1))
    if shared <= _LEAST_AGREEMENT * products.trace() / years:
        return None
    # The mean of a few years also holds their accidents: keep the share of its variance that they have in common.
    offsets = np.cumsum(by_year.mean(axis=0)) * shared / products.mean()
    return offsets - offsets.mean()
