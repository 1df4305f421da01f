"""What is kept of many random runs of one scenario."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.i18n import Message
from core.model.expression import Delayed
from core.model.model import Model
from core.model.scenario import Scenario
from core.plan.stochastic.settings import Method, Settings
from core.solve.curves import Measure, ModelCurve, curves_of

if TYPE_CHECKING:
    from core.solve.trajectory import Array, Trajectory

MOST_PATHS = 20


@dataclass(frozen=True, eq=False)
class Spread:
    """One curve over all runs, read on whole days and on the last."""

    quantiles: Array  # by `LEVELS` and day
    mean: Array  # by day
    paths: Array  # by run and day, for the first few runs
    highest: Array  # by run
    last: Array  # by run


@dataclass(frozen=True, eq=False)
class Ensemble:
    scenario: Scenario
    settings: Settings
    method: Method  # the one used: never AUTO
    days: Array
    curves: Mapping[ModelCurve, Spread]
    sizes: Array | None  # by run: the infected of day 0, and every infection since. None if the model names no infected
    deterministic: Trajectory  # on `days`, or as many of them as it reaches
    deterministic_size: float | None
    cautions: tuple[Message, ...]


def recorded_curves(model: Model) -> list[ModelCurve]:
    """All but outputs that look back at a compartment, whose past is not kept."""

    def looks_back(name: str) -> bool:
        nodes = model.nodes(model.outputs[name].formula)
        return any(isinstance(node, Delayed) and node.name in model.compartments for node in nodes)

    return [curve for curve in curves_of(model) if curve.measure is not Measure.OUTPUT or not looks_back(curve.name)]
