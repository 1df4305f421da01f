"""What has been chosen and computed in the Analyse workspace."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject

from core.analysis.grids import Quantity, Varied, usual_range
from core.estimate.fit.unknowns import usually_free
from core.model import roles
from core.model.model import Model
from core.model.scenario import Scenario
from core.solve.curves import Measure, ModelCurve
from gui.state.computation import Computation
from gui.state.session import Session

if TYPE_CHECKING:
    from core.analysis.diagram import Diagram
    from core.analysis.parameter_map import ParameterMap
    from core.analysis.sweep import Sweep
    from gui.state.formulas import Typeset
    from gui.state.sensitivity import Sensitivity


def usually_varied(scenario: Scenario, name: str) -> Varied:
    return Varied(name, *usual_range(scenario, name))


def usual_values(scenario: Scenario, name: str) -> tuple[float, ...]:
    low, high = usual_range(scenario, name)
    present = {**scenario.parameters, **scenario.initial}[name]
    values = np.linspace(low, high, 6)[:-1] if low == 0 else present * np.array([0.5, 0.75, 1, 1.25, 1.5])
    return tuple(float(f"{value:.4g}") for value in values)


@dataclass
class Choices:
    """For one preset of one model, since ranges that suit one do not suit another."""

    bifurcating: Varied | None  # None in a model without parameters
    drawn: str  # the compartment in the bifurcation diagram
    across: Varied
    up: Varied
    swept: str
    values: tuple[float, ...]
    curve: ModelCurve
    quantity: Quantity = Quantity.R0
    branch: int | None = None

    @classmethod
    def of(cls, scenario: Scenario) -> Choices:
        names = [*scenario.parameters, *scenario.initial]
        first = usually_varied(scenario, names[0])
        # Transmission and recovery, since the first two parameters may not move R0 at all.
        levers = [name for name in usually_free(scenario.model) if name in scenario.parameters]
        across, up = (usually_varied(scenario, name) for name in ([*dict.fromkeys([*levers, *names])] * 2)[:2])
        drawn = (*roles.infectious(scenario.model), *scenario.initial)[0]
        bifurcating, values = first if scenario.parameters else None, usual_values(scenario, first.name)
        return cls(bifurcating, drawn, across, up, first.name, values, ModelCurve(Measure.COMPARTMENT, drawn))


class Analyses(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.sensitivity: Computation[Sensitivity] = Computation(self, grace=0.5)
        self.r0_formula: Computation[Typeset] = Computation(self, grace=0.5)
        self.jacobian_formula: Computation[Typeset] = Computation(self, grace=0.5)
        self.diagram: Computation[Diagram] = Computation(self)
        self.map: Computation[ParameterMap] = Computation(self, grace=0.1)
        self.sweep: Computation[Sweep] = Computation(self, grace=0.3)
        self._state = session.state
        self.by_baseline: dict[tuple[Model, str | None], Choices] = {}
        session.results.model_changed.connect(self._forget)

    @property
    def choices(self) -> Choices:
        scenario = self._state.scenario
        if (key := (scenario.model, scenario.preset)) not in self.by_baseline:
            self.by_baseline[key] = Choices.of(scenario)
        return self.by_baseline[key]

    def _forget(self) -> None:
        """Every result is dropped before any page hears of it, so that none draws the last model's."""
        for computation in self.findChildren(Computation):
            computation.blockSignals(True)
            computation.clear()
            computation.blockSignals(False)
