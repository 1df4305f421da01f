"""Spreads totals over their days, and fills gaps, as the renewal equation needs a value for each day."""

import numpy as np

from core.data.series import Floats
from core.estimate.counts import Counts

_ROUNDS = 12


def daily_cases(counts: Counts) -> tuple[Floats, Floats, Floats]:
    """Three ways to give a value to each day from the first period's start. Each keeps every total exactly.

    The first, the best, is the exponential of a broken line through the periods' middles, so steady growth comes
    out exactly. An even spread would not do: with a serial interval of a few days, most of a week's cases are
    caused within it, and only the slope inside the week says how many each caused.

    The others give each period the slope from the period before, or to the one after. Where the trend turns
    sharply they differ, which measures what the totals leave unknown.
    """
    widths = counts.widths.astype(np.int64)
    starts = (counts.starts - counts.starts[0]).astype(np.int64)
    owners = np.repeat(np.arange(len(counts)), widths)
    covered = starts[owners] + np.arange(len(owners)) - (np.cumsum(widths) - widths)[owners]
    days, middles = np.arange(covered[-1] + 1.0), starts + (widths - 1) / 2

    def spread(logs: Floats) -> Floats:
        cases = np.interp(days, middles, counts.values / widths)
        shape = np.exp(logs)
        cases[covered] = shape * (counts.values / np.bincount(owners, shape))[owners]
        return cases

    wanted = np.log(counts.values.clip(0.5))  # an empty period still lends its neighbours a slope
    knots = wanted - np.log(widths)
    slopes = np.pad(np.diff(knots) / np.diff(middles), 1, mode="edge")
    for _ in range(_ROUNDS):
        logs = _broken_line(days, middles, knots)[covered]
        knots += wanted - np.log(np.bincount(owners, np.exp(logs)))
    offsets = covered - middles[owners]
    backward, forward = ((offsets * side[owners]).clip(-30, 30) for side in (slopes[:-1], slopes[1:]))
    return spread(logs), spread(backward), spread(forward)


def _broken_line(days: Floats, middles: Floats, knots: Floats) -> Floats:
    """Its first and last pieces carry on to the ends."""
    first, last = (np.diff(knots) / np.diff(middles))[[0, -1]]
    beyond = first * (days - middles[0]).clip(max=0) + last * (days - middles[-1]).clip(0)
    return np.asarray(np.interp(days, middles, knots) + beyond.clip(-5, 5))
