"""Tolerances, and the limits of a valid solution. `docs/methods.md` gives the reasons at length."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.model.model import Model

Array = NDArray[np.float64]

RELATIVE = 1e-9
HIGHEST_ORDER = 7  # of the Adams methods; higher ones are stable only for short steps, and end up slower
_ABSOLUTE = 1e-10
# Between waves the infected can fall to 1e-50 of a person, and the next wave's timing depends on that number.
_ABSOLUTE_INFECTED = 1e-140
_ABSOLUTE_FILLING = 1e-20  # in a batch, for the infected compartments that start empty
_EXTINCT = 1e-130
_NEGATIVE_SHARE = 1e-6
_UNBOUNDED = 1e15
# After crossing a jump, LSODA can keep its tiny steps for ever. Starting it afresh cures that.
STEPS_BEFORE_RESTART = 2_000
SEEDING_DAYS = 1.0
INSIDE = 1e-10  # days; rates read `t` this far inside a leg, on the right side of a switch at either end


@dataclass(frozen=True)
class Scale:
    """The sizes that count as small and as large in one run."""

    small: float
    large: float

    @classmethod
    def of(cls, initial: Collection[float]) -> "Scale":
        smallest = min(level for level in (*initial, 1.0) if level > 0)
        return cls(max(smallest, 1e-100), max(sum(initial), 1.0))

    @property
    def empty(self) -> float:
        return 10 * _ABSOLUTE * self.small

    @property
    def filling(self) -> float:
        return _ABSOLUTE_FILLING * self.small

    @property
    def extinct(self) -> float:
        return _EXTINCT * self.small

    @property
    def unbounded(self) -> float:
        return _UNBOUNDED * self.large

    def lowest(self, peak: NDArray[np.float64] | float) -> NDArray[np.float64] | float:
        """Below this a compartment is truly negative, and not just off by the solver's error."""
        return -_NEGATIVE_SHARE * peak - 100 * self.empty

    def absolute_tolerance(self, size: int, infected: list[int]) -> NDArray[np.float64]:
        shares = (_ABSOLUTE_INFECTED if column in infected else _ABSOLUTE for column in range(size))
        return np.array([share * self.small for share in shares])

    def filling_tolerance(self, level: float) -> float:
        """For an infected compartment that is empty, and will soon hold `level`. From a few cases a wave can grow."""
        return min(_ABSOLUTE * self.small, max(RELATIVE * level, _ABSOLUTE_INFECTED * self.small) if level else np.inf)

    def is_valid(self, compartments: NDArray[np.float64], peaks: ArrayLike) -> NDArray[np.bool_]:
        """For each variable, whether it stays in bounds. Time is the first axis; `peaks` are the earlier ones."""
        valid = compartments.max(axis=0) < self.unbounded
        if not compartments.min() >= 0:
            so_far = np.maximum(np.maximum.accumulate(compartments), peaks)
            valid &= (compartments >= self.lowest(so_far)).all(axis=0)
        return np.asarray(valid)


@lru_cache(maxsize=64)
def infected_columns(model: Model) -> list[int]:
    """A model that names no infected compartment gets the same care in all of them."""
    return [column for column, name in enumerate(model.compartments) if name in (model.infected or [name])]
