"""The curves that a run of a model offers."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import TYPE_CHECKING

from core.model.model import Model

if TYPE_CHECKING:
    from core.solve.trajectory import Array, Trajectory


class Measure(StrEnum):
    """Each value is the name of the `Trajectory` field that holds such curves."""

    COMPARTMENT = "compartments"
    OUTPUT = "outputs"
    DAILY = "daily"
    CUMULATIVE = "cumulative"


@dataclass(frozen=True)
class ModelCurve:
    measure: Measure
    name: str

    @property
    def key(self) -> str:
        return f"{self.measure}:{self.name}"

    def values(self, trajectory: Trajectory) -> Array:
        values: Array = getattr(trajectory, self.measure)[self.name]
        return values


@lru_cache(maxsize=64)
def curves_of(model: Model) -> tuple[ModelCurve, ...]:
    return (
        *(ModelCurve(Measure.COMPARTMENT, name) for name in model.compartments),
        *(ModelCurve(Measure.OUTPUT, name) for name in model.outputs),
        *(ModelCurve(measure, name) for name in model.totals for measure in (Measure.DAILY, Measure.CUMULATIVE)),
    )
