"""The curve by which plans are judged, and the capacity that it should stay under."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.i18n import msg
from core.model import roles
from core.model.model import Model
from core.model.scenario import LARGEST_VALUE, Scenario
from core.plan.interventions.plans import Plan, held_value
from core.solve.curves import Measure, ModelCurve


@dataclass(frozen=True)
class Watch:
    curve: ModelCurve
    capacity: float | None = None  # None: the model's own for this curve, if it has one

    def __post_init__(self) -> None:
        if self.capacity is not None and not 0 < self.capacity <= LARGEST_VALUE:
            raise InputError(msg("The capacity cannot be {value:g}. Give a number above 0.", value=self.capacity))

    def capacity_parameter(self, model: Model) -> str | None:
        """The parameter that gives the capacity, unless a number does."""
        is_own = self.capacity is None and self.curve.measure is Measure.COMPARTMENT
        return model.capacities.get(self.curve.name) if is_own else None

    def first_capacity(self, baseline: Scenario) -> float | None:
        name = self.capacity_parameter(baseline.model)
        return float(baseline.parameter_at(name, 0.0)) if name else self.capacity

    def capacities(self, baseline: Scenario, plan: Plan, days: NDArray[np.float64]) -> NDArray[np.float64] | None:
        """The capacity on each of `days`: a schedule or a plan may add beds. None if there is no capacity."""
        if (name := self.capacity_parameter(baseline.model)) is None:
            return None if self.capacity is None else np.full(len(days), self.capacity)
        levels = baseline.parameter_at(name, days) + np.zeros(len(days))
        if holds := [one for one in plan.interventions if one.parameter == name]:
            for index, day in enumerate(days):
                levels[index] = held_value([hold for hold in holds if hold.acts_on(day)], levels[index])
        return np.asarray(levels)


def usual_curve(model: Model) -> ModelCurve:
    """The first that has a capacity, or else the infectious."""
    names = (*model.capacities, *roles.infectious(model), *list(model.compartments)[1:], *model.compartments)
    return ModelCurve(Measure.COMPARTMENT, names[0])
