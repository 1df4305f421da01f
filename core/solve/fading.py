"""Follows an infection that fades by its logarithm, which falls in a straight line that long steps can take.

The solver's variable is u, where the level is `knee * log(1 + exp(u / knee))`. Well above the knee that is u itself,
so totals are conserved as well as ever. Well below it, an absolute error in u is a relative error in the level.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.model import roles
from core.model.compiled import compiled_rates
from core.model.model import Model
from core.solve import accuracy
from core.solve.accuracy import Array, Scale

_KNEE = 1e-4  # of the population
# Mean infectious periods in a leg that is long enough to gain. Where the infection may persist, the gain is less sure.
_LONG_LEG, _LONG_LEG_IF_ENDEMIC = 100, 300
_LONGEST_STEP = 10  # such periods, so that no wave can rise and vanish within one step
_STEEPEST = 1e3  # growth in a day, as a multiple of the level; the logarithm of a faster start is hard to follow
_FLOOR = 1e-10  # of the level of extinction; keeps `exp` from underflowing


@dataclass(frozen=True)
class Fading:
    columns: tuple[int, ...]
    knee: float
    floor: float  # the lowest u / knee that counts
    longest_step: float

    @classmethod
    def of(cls, infected: list[int], state: Array, changes: Array, scale: Scale, period: float) -> "Fading | None":
        columns = tuple(column for column in infected if state[column])
        if not columns or not all(abs(changes[column]) < _STEEPEST * state[column] for column in columns):
            return None
        knee = _KNEE * scale.large
        return cls(columns, knee, max(math.log(_FLOOR * scale.extinct) - math.log(knee), -700), _LONGEST_STEP * period)

    def variables(self, state: Array) -> Array:
        variables = state.copy()
        for column in self.columns:
            variables[column] += self.knee * math.log(-math.expm1(-state[column] / self.knee))
        return variables

    def tolerance(self, usual: Array) -> Array:
        tolerance = usual.copy()
        tolerance[list(self.columns)] = accuracy.RELATIVE * self.knee
        return tolerance

    def restore_levels(self, rows: Array) -> None:
        for column in self.columns:
            rows[:, column] = self.knee * np.logaddexp(0.0, rows[:, column] / self.knee)


def infectious_period(model: Model, levels: list[float], constants: list[float], day: float, days: float) -> float:
    """The longest mean stay of the infectious, if the next `days` hold enough of them to gain by `Fading`; else 0."""
    if not (exits := _exits(model)):
        return 0.0
    levels = levels[: len(model.compartments)]
    for column in exits:
        levels[column] = levels[column] or 1.0
    with np.errstate(all="ignore"):
        rates = compiled_rates(model)(day, levels, (), constants)
        leaving = [float(sum(rates[flow] for flow in flows)) / levels[column] for column, flows in exits.items()]
    fewest = _LONG_LEG if roles.infects_each_person_once(model) else _LONG_LEG_IF_ENDEMIC
    return 1 / min(leaving) if all(days * rate > fewest for rate in leaving) else 0.0


@lru_cache(maxsize=64)
def _exits(model: Model) -> dict[int, list[int]]:
    """The flows out of each infectious column. Empty where a level may reach zero, or is read from the past."""
    if model.delayed_states or set(model.infected) & set(model.exhaustible):
        return {}
    return {
        column: [index for index, flow in enumerate(model.flows) if flow.source == name]
        for column, name in enumerate(model.compartments)
        if name in roles.infectious(model)
    }
