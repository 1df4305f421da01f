"""The top of a curve, which lies between the points at which it is known."""

from bisect import bisect
from collections.abc import Sequence

import numpy as np

from core.solve.accuracy import Array

_SIDE = 3  # points
_CLOSEST = 1e-5  # of the span of the points; the difference of closer ones is mostly noise
_POWERS = np.vander(np.linspace(0, 1, 1001), 2 * _SIDE + 1)


def summit(times: Array, values: Array, corners: Sequence[float]) -> tuple[float, float]:
    """The highest value and its day. The curve is smooth between `corners`, which include both of its ends."""
    top = int(values.argmax())
    near = slice(max(top - _SIDE, 0), top + _SIDE + 1)
    day, points = float(times[top]), list(zip(times[near].tolist(), values[near].tolist(), strict=True))
    best = (float(values[top]), day)
    # The same leg on both sides, unless the top is at a corner.
    for leg in {bisect(corners, side) for side in (day - 1e-9, day + 1e-9) if corners[0] < side < corners[-1]}:
        inside = [point for point in points if corners[leg - 1] <= point[0] <= corners[leg]]
        if len(inside) > 2:
            best = max(best, _beside(inside, day, float(values[top])), key=lambda found: found[0])
    return best


def _beside(points: list[tuple[float, float]], day: float, value: float) -> tuple[float, float]:
    """By a polynomial through `points`, as far as the neighbours of that on `day`."""
    least = _CLOSEST * (points[-1][0] - points[0][0])
    apart = [(day, value)]
    for point in points:
        if all(abs(point[0] - other) > least for other, _ in apart):
            apart.append(point)
    days = [each for each, _ in apart]
    start, end = max((d for d in days if d < day), default=day), min((d for d in days if d > day), default=day)
    polynomial = _through([(each - start) / (end - start) for each in days], [level - value for _, level in apart])
    curve = _POWERS[:, -len(polynomial) :] @ polynomial
    highest = int(curve.argmax())
    if curve[highest] <= 1e-9 * value:
        return value, day
    return value + float(curve[highest]), start + (end - start) * float(_POWERS[highest, -2])


def _through(x: list[float], y: list[float]) -> list[float]:
    """The coefficients, highest power first, by Newton's differences: `np.polyfit` takes ten times as long."""
    terms, count = [*y], len(x)
    for order in range(1, count):
        for index in range(count - 1, order - 1, -1):
            terms[index] = (terms[index] - terms[index - 1]) / (x[index] - x[index - order])
    for order in range(count - 2, -1, -1):
        for index in range(order, count - 1):
            terms[index] -= x[order] * terms[index + 1]
    return terms[::-1]
