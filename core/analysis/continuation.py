"""Follows a branch of steady states through a parameter's range, by pseudo-arclength continuation.

A point is the state followed by the parameter. Lengths are measured relative to the point itself, so that
0.004 infected among 200 people get as much care as the 200.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.analysis.disease_free import is_balanced
from core.analysis.dynamics import Array, Dynamics
from core.analysis.totals import Totals, freedom_of

_LONGEST_STEP, _SHORTEST_STEP, _FIRST_STEP = 0.2, 1e-9, 0.02
_STRAIGHT = 0.995  # the cosine of the largest turn in one step
_MOST_POINTS, _MOST_CORRECTIONS = 2500, 6
_LOST_IN_ROUNDING = 1e-7  # of the largest compartment
_FLOOR = 1e-5  # of a compartment's largest value: below this, steps no longer shrink with it


@dataclass(frozen=True)
class Range:
    name: str
    low: float
    high: float
    smallest: float  # the least size of the parameter at which something is known to happen

    @property
    def inset(self) -> tuple[float, float]:
        """Just inside the ends. At an end a rate is often 0, and a branch is singular or runs off to infinity."""
        low, high = (
            1e-3 * self.smallest if end == 0 else 1e-7 * min(abs(end), self.high - self.low)
            for end in (self.low, self.high)
        )
        return self.low + low, self.high - high


@dataclass(frozen=True, eq=False)
class Step:
    point: Array
    tangent: Array  # in the point's own units, of length 1 relative to it


class Follower:
    """For the branches on which the same compartments are empty as in `seed`."""

    def __init__(
        self, dynamics: Dynamics, totals: Totals, span: Range, seed: Array, sizes: Array, check: Callable[[], None]
    ) -> None:
        self._dynamics, self._span, self._check = dynamics, span, check
        size = len(seed)
        freedom = freedom_of(totals, size, tuple(np.flatnonzero(seed == 0).tolist()))
        self._free, self._rows = [*freedom.free, size], freedom.free
        self._basis = np.block([[freedom.basis, np.zeros((size, 1))], [np.zeros(len(freedom.free)), 1.0]])
        self._floors = _FLOOR * np.maximum(sizes, abs(seed))
        self._balanced = [column for column in range(size) if column not in totals.counters]

    def _dynamics_at(self, point: Array) -> Dynamics:
        return self._dynamics.with_values({self._span.name: float(point[-1])})

    def walk(self, start: Array, direction: float, shorten: Callable[[Step, Step], bool]) -> tuple[list[Step], bool]:
        """From `start` until the branch leaves the range or the physical states, or closes; and whether it did.

        `shorten` may ask for a shorter step between two points.
        """
        aim = np.zeros(len(start))
        aim[-1] = direction
        tangent = self._tangent(start, aim)
        if tangent is None:
            return [], False
        steps, length = [Step(start, tangent)], _FIRST_STEP
        while len(steps) < _MOST_POINTS:
            self._check()
            last = steps[-1]
            step = self._advance(last, length) if length >= _SHORTEST_STEP else self._round_corner(last)
            if step is None and length < _LONGEST_STEP / 64 and (beyond := self._past_emptying(last)):
                return [*steps, self._edge(last, beyond)], True
            if step is None and length < _SHORTEST_STEP:
                return steps, self._is_at_an_end(last.point)
            if step is None or (length > _LONGEST_STEP / 64 and self._is_inside(step.point) and shorten(last, step)):
                length /= 2
                continue
            if not self._is_inside(step.point):
                return [*steps, self._edge(last, step)], True
            if len(steps) > 8 and self._passes(last, length, start):
                return [*steps, steps[0]], True
            steps.append(step)
            length = min(max(1.5 * length, 4 * _SHORTEST_STEP), _LONGEST_STEP)
        return steps, False

    def between(self, first: Step, second: Step, share: float) -> Step | None:
        """The point of the branch at that share of the way from one to the other."""
        if share in (0.0, 1.0):
            return second if share else first
        chord = second.point - first.point
        point = self._correct(first.point + share * chord, chord)
        tangent = None if point is None else self._tangent(point, chord)
        return None if point is None or tangent is None else Step(point, tangent)

    def _weights(self, point: Array) -> Array:
        span = self._span
        parameter = min((span.high - span.low) / 12, max(abs(point[-1]), span.smallest))
        return np.append(np.maximum(abs(point[:-1]), self._floors), parameter)[self._free]

    def _linearised(self, point: Array, weights: Array) -> tuple[Array, Array]:
        """The residual, and its derivative by the relative moves."""
        dynamics, state = self._dynamics_at(point), point[:-1]
        change = dynamics.change(state)
        nudge = 1e-7 * max(weights[-1], 1e-3 * abs(point[-1]))
        further = self._dynamics.with_values({self._span.name: float(point[-1] + nudge)}).change(state)
        slopes = np.column_stack([dynamics.jacobian(state), (further - change) / nudge])
        slopes[:, ~self._basis.any(axis=1)] = 0.0  # by an empty compartment they may be infinite
        matrix = slopes[self._rows] @ self._basis * weights
        sizes = np.maximum(abs(matrix).max(axis=1), 1e-300)
        return change[self._rows] / sizes, matrix / sizes[:, None]

    def _solve(self, matrix: Array, across: Array, wanted: Array) -> Array | None:
        try:
            solution = np.linalg.solve(np.vstack([matrix, across / np.linalg.norm(across)]), wanted)
        except np.linalg.LinAlgError:
            return None
        return solution if np.isfinite(solution).all() else None

    def _tangent(self, point: Array, aim: Array) -> Array | None:
        weights = self._weights(point)
        _, matrix = self._linearised(point, weights)
        relative = self._solve(matrix, aim[self._free] / weights, np.append(np.zeros(len(matrix)), 1.0))
        return None if relative is None else self._basis @ (weights * relative / np.linalg.norm(relative))

    def _correct(self, point: Array, across: Array) -> Array | None:
        """Back onto the branch, at right angles to `across`."""
        weights = self._weights(point)
        for _ in range(_MOST_CORRECTIONS):
            residual, matrix = self._linearised(point, weights)
            move = self._solve(matrix, across[self._free] / weights, np.append(residual, 0.0))
            if move is None or abs(move).max() > 0.5:
                return None
            point = point - self._basis @ (weights * move)
            if abs(move).max() < 1e-7:
                return point if is_balanced(self._dynamics_at(point), point[:-1], self._balanced, 1e-7) else None
        return None

    def _advance(self, last: Step, length: float) -> Step | None:
        guess = last.point + length * last.tangent
        point = self._correct(guess, last.tangent)
        tangent = None if point is None else self._tangent(point, last.tangent)
        if point is None or tangent is None:
            return None
        weights = self._weights(last.point)
        before, after = last.tangent[self._free] / weights, tangent[self._free] / weights
        strays = np.linalg.norm((point - guess)[self._free] / weights) > 0.2 * length + 1e-9
        return None if strays or before @ after < _STRAIGHT * np.linalg.norm(after) else Step(point, tangent)

    def _round_corner(self, last: Step) -> Step | None:
        """Where `min`, `max` or `if` switches. The branch goes on with the same orientation, perhaps backwards."""
        beyond, weights = last.point + 20 * _SHORTEST_STEP * last.tangent, self._weights(last.point)
        tangent = self._tangent(beyond, last.tangent)
        if tangent is None:
            return None
        signs = [
            np.linalg.slogdet(np.vstack([self._linearised(point, weights)[1], aim[self._free] / weights])).sign
            for point, aim in ((last.point - 20 * _SHORTEST_STEP * last.tangent, last.tangent), (beyond, tangent))
        ]
        tangent = tangent * signs[0] * signs[1]
        point = self._correct(beyond + 200 * _SHORTEST_STEP * tangent, tangent) if tangent.any() else None
        is_corner = point is not None and np.linalg.norm((tangent - last.tangent)[self._free] / weights) > 0.05
        return Step(point, tangent) if point is not None and is_corner else None

    def _past_emptying(self, last: Step) -> Step | None:
        """Straight on, where a compartment is about to empty and the rounding of the larger ones bars the way."""
        state, heading = last.point[:-1], last.tangent[:-1]
        is_emptying = (heading < 0) & (state > 0) & (state < _LOST_IN_ROUNDING * state.max())
        if not is_emptying.any():
            return None
        move = 2 * (state / -heading)[is_emptying].min() * last.tangent
        is_short = abs(move[-1]) < 1e-3 * self._weights(last.point)[-1] and abs(move[:-1]).max() < 1e-3 * state.max()
        return Step(last.point + move, last.tangent) if is_short else None

    def _margins(self, point: Array) -> Array:
        low, high = self._span.inset
        return np.append(point[:-1], [point[-1] - low, high - point[-1]])

    def _is_inside(self, point: Array) -> bool:
        return bool(self._margins(point).min() >= 0)

    def _is_at_an_end(self, point: Array) -> bool:
        return bool(self._margins(point)[-2:].min() < 1e-3 * (self._span.high - self._span.low))

    def _edge(self, last: Step, outside: Step) -> Step:
        before, after = self._margins(last.point), self._margins(outside.point)
        shares = np.where(after < 0, before / np.where(after < 0, before - after, 1), np.inf)
        which = int(shares.argmin())
        point = last.point + shares[which] * (outside.point - last.point)
        if which < len(point) - 1:  # it meets another branch there, so Newton's method would be singular
            point[:-1] = np.where(shares[:-2] < shares[which] + 0.05, 0.0, point[:-1])
            return Step(point, last.tangent)
        side = which - (len(point) - 1)
        near = self._with_parameter(point, self._span.inset[side])
        if near is None:
            return last
        end = self._with_parameter(near, (self._span.low, self._span.high)[side])
        return Step(end if end is not None and np.allclose(end[:-1], near[:-1], 1e-2, 0) else near, outside.tangent)

    def _with_parameter(self, guess: Array, value: float) -> Array | None:
        point = self._correct(np.append(guess[:-1], value), np.eye(len(guess))[-1])
        return None if point is None or point[:-1].min() < 0 else np.append(point[:-1], value)

    def _passes(self, last: Step, length: float, start: Array) -> bool:
        weights = self._weights(last.point)
        offset, heading = (start - last.point)[self._free] / weights, last.tangent[self._free] / weights
        return bool(
            0 < offset @ heading <= length and np.linalg.norm(offset - (offset @ heading) * heading) < 0.1 * length
        )
