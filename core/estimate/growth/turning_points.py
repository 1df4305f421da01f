"""Proposes where a series turns: the peaks and troughs of its centred mean that stand out from its noise."""

from collections.abc import Iterable

import numpy as np

from core.data.series import Floats
from core.estimate.counts import Counts
from core.estimate.rt.reporting import extra_variance

FEWEST_IN_PHASE = 3
_SMOOTHING_DAYS = 21
_LEAST_SWING = np.log(1.35)
_NOISE_MULTIPLE = 5.0  # a long flat series offers many chances for a swing


def propose_breaks(counts: Counts) -> tuple[float, ...]:
    """The days that open the second and later phases. Each is the day of a value."""
    if len(counts) < 2 * FEWEST_IN_PHASE:
        return ()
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
    variance = unit / (cases + unit / 2) + extra_variance(counts, unit) / (last - first)
    return fitting_breaks(counts, counts.days[_turns(level, variance)])


def fitting_breaks(counts: Counts, days: Iterable[float]) -> tuple[float, ...]:
    """Each of `days`, in order, moved on to the day of a value. One that would leave a phase too short is dropped."""
    breaks: list[int] = []
    for place in counts.days.searchsorted(list(days)):
        opening = breaks[-1] if breaks else 0
        if place - opening >= FEWEST_IN_PHASE and len(counts) - place >= FEWEST_IN_PHASE:
            breaks.append(place)
    return tuple(counts.days[breaks].tolist())


def _reach(counts: Counts) -> float:
    """Days on each side of the mean's centre: whole weeks in all, so that the weekday pattern cancels."""
    length = counts.days[-1] - counts.days[0] + counts.spacing
    days = next((days for days in (_SMOOTHING_DAYS, 7) if length >= 4 * days), 3)
    return (days - 1) / 2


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
