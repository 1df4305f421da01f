"""How values are placed along an axis, and how its ticks read.

Ours, because pyqtgraph's log mode leaves points and lines untransformed, and its dates follow the time zone.
"""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gui.formatting import axis_number, date_text, number_text, round_up

Ticks = dict[float, str]


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [index * step for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


@dataclass(frozen=True)
class Linear:
    factor: float = 1.0  # a second axis shows larger values at the same places
    abridged: bool = True  # 1.2 k rather than 1200

    def place(self, values: ArrayLike) -> NDArray[np.float64]:
        places = np.asarray(values, dtype=float)
        return places if self.factor == 1 else places / self.factor

    def value(self, place: float) -> float:
        return place * self.factor

    def ticks(self, low: float, high: float, most: float) -> Ticks:
        places = _multiples(round_up((high - low) / most), low, high)
        return {place: axis_number(place * self.factor) if self.abridged else number_text(place, 9) for place in places}


@dataclass(frozen=True)
class Logarithmic:
    def place(self, values: ArrayLike) -> NDArray[np.float64]:
        """Zero has no place: a curve leaves by the bottom edge."""
        return np.log10(np.maximum(values, 1e-200))

    def value(self, place: float) -> float:
        return float(10.0 ** min(place, 300))

    def ticks(self, low: float, high: float, most: float) -> Ticks:
        low, high = (min(max(end, -300), 300) for end in (low, high))
        if high - low >= 2:
            return {power: axis_number(10.0**power) for power in _multiples(math.ceil((high - low) / most), low, high)}
        if high - low >= 0.7:
            values = (step * 10.0**power for power in range(math.floor(low), math.ceil(high)) for step in (1, 2, 5))
            return {math.log10(value): axis_number(value) for value in values if low <= math.log10(value) <= high}
        ticks = Linear().ticks(10**low, 10**high, most) if high > low else {}
        return {math.log10(value): text for value, text in ticks.items() if value > 0}


@dataclass(frozen=True)
class Calendar(Linear):
    start: date = date(2000, 1, 1)

    def ticks(self, low: float, high: float, most: float) -> Ticks:
        origin = self.start.toordinal()
        low, high = (min(max(end, 1 - origin), date.max.toordinal() - origin) for end in (low, high))
        spacing = 1.2 * (high - low) / most
        if spacing <= 14:
            step = next(days for days in (1, 2, 7, 14) if days >= spacing)
            pattern = "d MMM yy"
            return {day: date_text(self.start + timedelta(day), pattern) for day in _multiples(step, low, high)}
        months = next((n for n in (1, 2, 3, 6) if n * 30.5 >= spacing), 0) or 12 * round_up(max(1, spacing / 365))
        first, last = (self.start + timedelta(int(end)) for end in (low, high))
        counts = _multiples(months, first.year * 12 + first.month - 1, last.year * 12 + last.month - 1)
        days = (date(int(count) // 12, int(count) % 12 + 1, 1) for count in counts)
        pattern = "yyyy" if months >= 12 else "MMM yyyy"
        return {(day - self.start).days: date_text(day, pattern) for day in days if day >= first}


@dataclass(frozen=True)
class Categories(Linear):
    """A name at each of 0, 1, 2…"""

    names: tuple[str, ...] = ()

    def ticks(self, low: float, high: float, most: float) -> Ticks:
        return {float(place): name for place, name in enumerate(self.names) if low <= place <= high}


@dataclass(frozen=True)
class SignedLogarithmic:
    """Linear within `unit` of zero, and a place for each decade beyond, on either side."""

    unit: float

    def place(self, values: ArrayLike) -> NDArray[np.float64]:
        return np.asarray(np.arcsinh(np.asarray(values, dtype=float) / self.unit) / math.log(10))

    def value(self, place: float) -> float:
        return self.unit * math.sinh(min(max(place, -300), 300) * math.log(10))

    def ticks(self, low: float, high: float, most: float) -> Ticks:
        if high - low < 2:
            even = Linear(abridged=False).ticks(self.value(low), self.value(high), most / 2)
            return {float(self.place(value)): text for value, text in even.items()}
        step = math.ceil((high - low) / most)
        # From the outermost decade inwards, since it is that one which gives the scale.
        outermost = min(math.floor(max(-low, high) - math.log10(2)), 300)
        sizes = [self.unit * 10.0**power for power in range(outermost, max(step - 2, 0), -step)]
        places = {float(self.place(value)): value for value in (0.0, *sizes, *(-size for size in sizes))}
        return {place: number_text(value) for place, value in places.items() if low <= place <= high}


Ruler = Linear | Logarithmic | SignedLogarithmic
