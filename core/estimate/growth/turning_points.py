"""Proposes where a series turns: the peaks and troughs of its centred mean that stand out from its noise."""

import numpy as np

from core.data.series import Floats
from core.estimate.rt.counts import Counts

FEWEST_IN_PHASE = 3
_SMOOTHING_DAYS = 21
_LEAST_SWING = np.log(1.35)
_NOISE_MULTIPLE = 5.0  # a long flat series offers many chances for a swing


def propose_breaks(counts: Counts) -> tuple[float, ...]:
    """The days that open the second and later phases. Each is the day of a value."""
    if len(counts) < 2 * FEWEST_IN_PHASE:
        return ()
    rates = counts.values / counts.widths
    reach = _reach(counts)
    first = np.searchsorted(counts.days, counts.days - reach)
    last = np.searchsorted(counts.days, counts.days + reach, side="right")

    def summed(values: Floats) -> Floats:
        running = np.concatenate([[0], np.cumsum(values)])
        return running[last] - running[first]

    cases, exposure = summed(counts.values).clip(0), summed(counts.widths)
    # Levels may be fractions of a population, where "one case" is not 1.
    unit = 1.0 if counts.values.max() >= 5 else counts.values[counts.values > 0].min()
    level = np.log((cases + unit / 2) / exposure)
    variance = unit / (cases + unit / 2) + _scatter(rates, counts.spacing, unit / counts.widths) / (last - first)
    breaks: list[int] = []
    for turn in _turns(level, variance):
        opening = breaks[-1] if breaks else 0
        if turn - opening >= FEWEST_IN_PHASE and len(counts) - turn >= FEWEST_IN_PHASE:
            breaks.append(turn)
    return tuple(counts.days[breaks].tolist())


def _reach(counts: Counts) -> float:
    """Days on each side of the mean's centre: whole weeks in all, so that the weekday pattern cancels."""
    length = counts.days[-1] - counts.days[0] + counts.spacing
    days = next((days for days in (_SMOOTHING_DAYS, 7) if length >= 4 * days), 3)
    return (days - 1) / 2


def _scatter(rates: Floats, spacing: float, one_case: Floats) -> float:
    """The variance of a value's logarithm beyond that of counting, from how it departs from its neighbours."""
    lag = 7 if spacing == 1 and len(rates) >= 28 else 1  # the same weekday
    padded = rates.clip(0) + one_case / 2
    logs, counting = np.log(padded), one_case / padded
    bends = logs[2 * lag :] - 2 * logs[lag:-lag] + logs[: -2 * lag]
    telling = counting[lag:-lag] < 0.5
    if telling.sum() < 4:
        return 0.0
    # Neighbouring bends share the curve's own shape, which their difference removes.
    spread = np.median(np.diff(bends[telling]) ** 2) / 0.455 / (12 if lag == 7 else 20)
    return max(0.0, float(spread - np.median(counting[lag:-lag][telling])))


def _turns(level: Floats, variance: Floats) -> list[int]:
    """Peaks and troughs in turn. One is confirmed when the curve has since moved clearly away from it."""

    def is_clear(high: int, low: int) -> bool:
        noise = _NOISE_MULTIPLE * np.sqrt(variance[high] + variance[low])
        return bool(level[high] - level[low] > max(_LEAST_SWING, noise))

    turns: list[int] = []
    highest = lowest = direction = 0
    for place in range(1, len(level)):
        highest = place if level[place] > level[highest] else highest
        lowest = place if level[place] <= level[lowest] else lowest  # a run of zeros ends the fall at its end
        if direction >= 0 and is_clear(highest, place):
            turns += [highest] * (direction > 0)
            direction, lowest = -1, place
        elif direction <= 0 and is_clear(place, lowest):
            turns += [lowest] * (direction < 0)
            direction, highest = 1, place
    return turns
