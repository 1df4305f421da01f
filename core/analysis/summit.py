"""The top of a curve, which lies between the points at which it is known."""

from bisect import bisect
from collections.abc import Sequence

import numpy as np

from core.solve.accuracy import Array

_SIDE = 3  # points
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
    days = [point[0] for point in points]
    start, end = max((d for d in days if d < day), default=day), min((d for d in days if d > day), default=day)
    shares = np.array([(each - start) / (end - start) for each in days])
    polynomial = np.linalg.lstsq(np.vander(shares), [point[1] - value for point in points], rcond=1e-12)[0]
    curve = _POWERS[:, -len(points) :] @ polynomial
    highest = int(curve.argmax())
    if curve[highest] <= 1e-9 * value:
        return value, day
    return value + float(curve[highest]), start + (end - start) * float(_POWERS[highest, -2])
