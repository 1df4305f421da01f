"""Further trajectories in the phase portrait, each from a place where the user clicked."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject

from core.analysis.phase_field import Plane
from core.model.scenario import Scenario
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.session import Session

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory

Start = tuple[Plane, float, float]

_MOST_PATHS = 12


def started_at(scenario: Scenario, plane: Plane, x: float, y: float) -> Scenario:
    state = plane.nearest_state(np.array(list(scenario.initial.values())), x, y)
    return scenario.with_values(dict(zip(scenario.initial, state.tolist(), strict=True)))


def _solve(scenario: Scenario, starts: tuple[Start, ...], progress: Progress) -> list[Trajectory]:
    from core.solve.sampling import simulate_for_drawing

    return [simulate_for_drawing(started_at(scenario, *start), progress) for start in starts]


class OtherPaths(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.starts: tuple[Start, ...] = ()
        self.runs: Computation[list[Trajectory]] = Computation(self, grace=0.3)
        self._state = session.state
        session.results.model_changed.connect(self.clear)

    def add(self, *starts: Start) -> None:
        self.starts = (*self.starts, *starts)[-_MOST_PATHS:]
        self.update()

    def clear(self) -> None:
        self.starts = ()
        self.runs.clear()

    def update(self) -> None:
        if self.starts:
            self.runs.request((self._state.scenario, self.starts), partial(_solve, self._state.scenario, self.starts))
