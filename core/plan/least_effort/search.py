"""Finds the first value that suffices along a line of efforts, where more effort need not be better."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from core.plan.least_effort.result import Trial

_HALVINGS = 16
_NARROWINGS = 16
_MOST_DIPS = 3
_GOLDEN = (3 - math.sqrt(5)) / 2
_FLAT = 1e-6


class Search:
    def __init__(self, attempt: Callable[[float], Trial], efforts: Sequence[float]) -> None:
        """`efforts` go from the least to the most, whether their values rise or fall."""
        self._attempt, self._least = attempt, efforts[0]
        self._tried: dict[float, Trial] = {}
        scan = [self.trial(value) for value in efforts]
        # A stretch that suffices may be narrower than the scan. It then shows as a dip before the first success.
        failing = scan[: next((index for index, trial in enumerate(scan) if trial.suffices), len(scan))]
        for low, high in _dips(failing, is_whole=len(failing) == len(scan)):
            self._descend(low, high)

    @property
    def trials(self) -> list[Trial]:
        """From the least effort to the most."""
        return sorted(self._tried.values(), key=lambda trial: abs(trial.value - self._least))

    def trial(self, value: float) -> Trial:
        if value not in self._tried:
            self._tried[value] = self._attempt(value)
        return self._tried[value]

    def first_success(self) -> float | None:
        if self.trials[0].suffices:
            return self._least
        for before, trial in pairwise(self.trials):
            if trial.suffices:
                return self._edge(trial.value, before.value)
        return None

    def last_success(self) -> float | None:
        """The end of the first stretch that suffices, if a run with more effort goes over capacity again."""
        for trial, after in pairwise(self.trials):
            if trial.suffices and not after.suffices:
                return self._edge(trial.value, after.value) if after.excess < math.inf else None
        return None

    def rounded(self, edge: float, inward: float, step: float) -> float:
        """The roundest value on the side of `edge` that `inward` is on, which a run shows to suffice."""
        direction = math.ceil if inward > edge else math.floor
        for size in (step, step / 10, step / 100):
            value = float(f"{direction(round(edge / size, 9)) * size:.12g}")
            if min(edge, inward) <= value <= max(edge, inward) and self.trial(value).suffices:
                return value
        return edge

    def _edge(self, good: float, bad: float) -> float:
        for _ in range(_HALVINGS):
            middle = (good + bad) / 2
            good, bad = (middle, bad) if self.trial(middle).suffices else (good, middle)
        return good

    def _descend(self, low: float, high: float) -> None:
        """Golden-section search for the least excess, as far as the first success."""
        best = self.trial(low + _GOLDEN * (high - low))
        for _ in range(_NARROWINGS):
            if best.suffices:
                return
            if abs(high - best.value) < abs(best.value - low):
                low, high = high, low
            other = self.trial(best.value + _GOLDEN * (high - best.value))
            low, high, best = (best.value, high, other) if other.excess < best.excess else (low, other.value, best)


def _dips(trials: list[Trial], is_whole: bool) -> list[tuple[float, float]]:
    """The neighbours of the lowest few trials that are lower than those beside them."""
    dips = []
    for index in range(len(trials) if is_whole else len(trials) - 1):
        before, trial, after = trials[max(index - 1, 0)], trials[index], trials[min(index + 1, len(trials) - 1)]
        sides = (before.excess, after.excess)
        if min(sides) >= trial.excess and max(sides) > trial.excess + _FLAT * abs(trial.peak):
            dips.append((trial.excess, before.value, after.value))
    return [(low, high) for _, low, high in sorted(dips)[:_MOST_DIPS]]
