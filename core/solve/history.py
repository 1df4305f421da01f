"""The solution so far, as one polynomial for each solver step. Delays and events read it."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Piece(NamedTuple):
    """A polynomial in `(day - end) / scale`. Coefficients go by rising power, then by variable."""

    end: float
    scale: float
    coefficients: list[float]


class History:
    def __init__(self, day: float, state: list[float]) -> None:
        """Before `day`, everything stays at `state`."""
        self._size = len(state)
        self._ends = [day]
        self._pieces = [Piece(day, 1.0, state)]

    @property
    def latest(self) -> list[float]:
        return self._pieces[-1].coefficients[: self._size]

    def add(self, piece: Piece) -> None:
        self._ends.append(piece.end)
        self._pieces.append(piece)

    def restart(self, day: float, state: list[float]) -> None:
        """Forget what lies after `day`, and do not extrapolate across the corner there."""
        while len(self._ends) > 1 and self._ends[-2] >= day:
            self._ends.pop()
            self._pieces.pop()
        self._ends[-1] = day
        self.add(Piece(day, 1.0, state))

    def value(self, column: int, day: float) -> float:
        end, scale, coefficients = self._pieces[bisect_left(self._ends, day, 0, len(self._ends) - 1)]
        x, value = (day - end) / scale, 0.0
        for coefficient in coefficients[column - self._size :: -self._size]:
            value = value * x + coefficient
        return value

    def delayed(self, column: int, now: float, delay: float) -> tuple[float, float]:
        """A variable `delay` days before `now`, as a base plus a share of the value that the solver is trying."""
        if not delay:
            return 0.0, 1.0
        day, known = now - delay, self._ends[-1]
        if day <= known:
            return self.value(column, day), 0.0
        # The delay is shorter than the step being tried. The last polynomial, extended, is the solver's own
        # prediction; adding a share of its correction keeps the method implicit, so steps need not shrink.
        share = (day - known) / (now - known)
        return self.value(column, day) - share * self.value(column, now), share

    def highest(self, column: int) -> float:
        return max(piece.coefficients[column] for piece in self._pieces)

    def last_zero(self, column: int) -> float:
        """The day on which a variable that is now negative last crossed zero."""
        index = len(self._ends) - 1
        while index > 0 and self.value(column, self._ends[index]) < 0:
            index -= 1
        above, below = self._ends[index], self._ends[min(index + 1, len(self._ends) - 1)]
        for _ in range(60):
            middle = (above + below) / 2
            above, below = (above, middle) if self.value(column, middle) < 0 else (middle, below)
        return above

    def sample(self, days: NDArray[np.float64]) -> NDArray[np.float64]:
        """One row for each of `days`."""
        first = bisect_left(self._ends, days[0], 0, len(self._ends) - 1)
        indexes = first + np.searchsorted(self._ends[first:-1], days)
        used, position = np.unique(indexes, return_inverse=True)
        pieces = [self._pieces[index] for index in used]
        longest = max((len(piece.coefficients) for piece in pieces), default=0)
        table = np.zeros((len(pieces), longest))
        for row, piece in zip(table, pieces, strict=True):
            row[: len(piece.coefficients)] = piece.coefficients
        ends, scales = np.array([piece[:2] for piece in pieces]).reshape(-1, 2)[position].T
        x, values = ((days - ends) / scales)[:, None], np.zeros((len(days), self._size))
        for start in range(longest - self._size, -1, -self._size):
            values = values * x + table[position, start : start + self._size]
        return values
