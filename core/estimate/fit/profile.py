"""Profile likelihood: how far a quantity can be pulled, with all else refitted, before the fit is plainly worse."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.data.series import Floats
from core.estimate.fit.descent import descend, start_at
from core.estimate.fit.search import residuals_of
from core.estimate.fit.space import Runner
from core.estimate.fit.uncertainty import Uncertainty

Level = Callable[[Floats], float | None]

_MOST_PULLS = 16
_ITERATIONS = 12
_CLOSE = 0.01
_LONGEST_PULL = 3.0


@dataclass(frozen=True, eq=False)
class _Point:
    place: Floats
    level: float  # signed so that it rises outwards
    misfit: float  # 0 at the optimum and 1 at the interval's end; about linear in the level


class Profile:
    def __init__(self, runner: Runner, spread: Uncertainty, rivals: Sequence[Floats]) -> None:
        """`rivals` are the values at other optima, which a walk from the best one might never reach."""
        self._spread, self._box = spread, spread.coordinates.box
        self._residuals = residuals_of(runner, spread.coordinates, spread.criterion)
        self._least = spread.criterion.cost(spread.expected)
        self._rivals = [one for v in rivals if (one := start_at(self._residuals, spread.coordinates.place(v)))]

    def interval(self, level: Level, gradient: Floats) -> tuple[float, float]:
        """An end is infinite where the fit never gets worse."""
        spread, root = self._spread, self._spread.root()
        error = float(spread.error_of(gradient))
        # Scaled as the covariance is, so that it too holds where the loss weighs the points wrongly.
        ratio = error / float(np.linalg.norm(gradient @ spread.root(assumed=True)))
        allowed = spread.dispersion * (spread.critical * ratio) ** 2
        heading, reach = root @ (gradient @ root) / error**2, spread.critical * error
        low, high = (sign * self._end(level, sign, sign * heading, reach, allowed) for sign in (-1, 1))
        return low, high

    def _end(self, level: Level, sign: int, heading: Floats, reach: float, allowed: float) -> float:
        def point(place: Floats, cost: float) -> _Point:
            found = level(place)
            misfit = math.sqrt(max(cost - self._least, 0) / allowed)
            return _Point(place, -math.inf if found is None else sign * found, misfit)

        known = [point(self._spread.place, self._least), *(point(one.place, one.cost) for one in self._rivals)]
        inside = max((one for one in known if one.misfit < 1), key=lambda one: one.level)
        outside, pull = None, min(reach, 0.5)
        for _ in range(_MOST_PULLS):
            found = point(*self._pulled(level, sign, inside, heading, pull, allowed))
            moved = found.level - inside.level
            if moved < _CLOSE * pull:  # a bound, or the edge of the valid runs
                return inside.level
            if abs(found.misfit - 1) < _CLOSE:
                return inside.level + moved * (1 - inside.misfit) / max(found.misfit - inside.misfit, 1 - found.misfit)
            heading, slope = (found.place - inside.place) / moved, (found.misfit - inside.misfit) / moved
            inside, outside = (found, outside) if found.misfit < 1 else (inside, found)
            if outside and outside.level <= inside.level:  # that refit had not finished
                outside = None
            if outside:
                share = (1 - inside.misfit) / (outside.misfit - inside.misfit)
                pull = (outside.level - inside.level) * max(share, 0.1)
            else:
                pull = min((1 - inside.misfit) / max(slope, 1e-12), 2.5 * pull, _LONGEST_PULL)
        return outside.level if outside else math.inf

    def _pulled(
        self, level: Level, sign: int, start: _Point, heading: Floats, pull: float, allowed: float
    ) -> tuple[Floats, float]:
        """A stiff spring holds the level. Wherever it comes to rest is a point of the profile."""
        target, stiffness = start.level + pull, 20 * math.sqrt(allowed) / pull

        def held(place: Floats) -> Floats | None:
            if (residuals := self._residuals(place)) is None or (found := level(place)) is None:
                return None
            return np.append(residuals, stiffness * (sign * found - target))

        places = (self._box.clip(start.place + pull * heading), start.place)
        starts = [one for place in places if (one := start_at(held, place))]
        if not starts:
            return start.place, math.inf
        best = descend(held, self._box, min(starts, key=lambda one: one.cost), _ITERATIONS, absolute=2e-3 * allowed)
        return best.place, float(best.residuals[:-1] @ best.residuals[:-1])
