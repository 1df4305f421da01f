"""What has been computed for the scenario, the time cursor, and whether it is all up to date."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.progress import Progress
from gui.state.computation import PATIENCE_MS
from gui.state.equilibria import EquilibriumSearch
from gui.state.scenario import ScenarioState
from gui.worker import Worker

if TYPE_CHECKING:
    from core.analysis.equilibria import Equilibria
    from core.analysis.exploration import Exploration, Moment, Spectrum
    from core.solve.trajectory import Trajectory


# These import SciPy on the worker, so that the window opens first.
def _explore(
    scenario: Scenario, cursor: float | None, sketch: bool, known: Equilibria | None, progress: Progress
) -> Exploration:
    from core.analysis.exploration import explore

    return explore(scenario, cursor, sketch, known, progress)


def _moment(trajectory: Trajectory, day: float, known: Equilibria | None, progress: Progress) -> Moment:
    from core.analysis.exploration import moment_on

    return moment_on(trajectory, day, known)


class Results(QObject):
    updated = Signal()
    model_changed = Signal()
    cursor_moved = Signal()
    spectrum_updated = Signal()
    staleness_changed = Signal()

    def __init__(self, parent: QObject, state: ScenarioState) -> None:
        super().__init__(parent)
        self.exploration: Exploration | None = None
        self.spectrum: Spectrum | None = None
        self.search = EquilibriumSearch(self)
        self.problem: Message | None = None
        self._state, self._requested = state, state.scenario
        self.wanted_cursor: float | None = None
        self._overdue = True
        self._solver, self._eigensolver = Worker(self, grace=0.1), Worker(self, grace=0.1)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._become_overdue)
        self._solver.finished.connect(self._take)
        self._solver.failed.connect(self._fail)
        self._eigensolver.finished.connect(self._take_moment)
        self.search.finished.connect(self.spectrum_updated)
        state.changed.connect(self.compute)
        state.drag_ended.connect(self.compute)  # in full detail
        state.rejection_changed.connect(self.staleness_changed)

    @property
    def is_current(self) -> bool:
        solved = self.exploration is not None and self.exploration.trajectory.scenario == self._state.scenario
        return solved and not self._state.rejected

    @property
    def busy(self) -> bool:
        return self._solver.busy or self._eigensolver.busy or self.search.busy

    @property
    def staleness(self) -> Message | None:
        """What to write across a result that no longer matches the controls."""
        if self._state.rejected:
            return msg("Out of date: correct the value marked in red")
        if self.problem:
            return msg("Out of date: the last change could not be computed")
        return msg("Computing…") if self._overdue else None

    @property
    def cursor(self) -> float:
        last = float(self.exploration.trajectory.times[-1]) if self.exploration else 0.0
        return min(self.wanted_cursor or 0.0, last)

    def compute(self) -> None:
        scenario, before = self._state.scenario, self._requested
        if (scenario.model, scenario.preset) != (before.model, before.preset):
            self._solver.cancel()
            self._eigensolver.cancel()
            self.wanted_cursor = None
            self.search.forget()
            self.model_changed.emit()
        self._requested, self.problem = scenario, None
        if not self._patience.isActive():
            self._patience.start()
        self.staleness_changed.emit()
        self._solver.submit(partial(_explore, scenario, self.wanted_cursor, self._state.dragging, self.search.latest))

    def restart(self, cursor: float | None) -> None:
        """As when the window opens, with nothing left of other work."""
        self._solver.cancel()
        self._eigensolver.cancel()
        self.search.forget()
        self.exploration, self.spectrum, self.wanted_cursor, self._overdue = None, None, cursor, True
        self.compute()

    def move_cursor(self, day: float) -> None:
        self.wanted_cursor = max(day, 0.0)
        self.cursor_moved.emit()
        self._update_spectrum()

    def _update_spectrum(self) -> None:
        if self.exploration and self.exploration.trajectory.scenario.model is self._requested.model:
            self._eigensolver.submit(partial(_moment, self.exploration.trajectory, self.cursor, self.search.latest))

    def _take(self, exploration: Exploration) -> None:
        self._eigensolver.cancel()
        self.exploration, self.spectrum, self._overdue = exploration, exploration.moment.spectrum, False
        self.search.follow(exploration.moment, hurried=self._state.dragging)
        if self.wanted_cursor is None:
            self.wanted_cursor = exploration.cursor
        elif self.wanted_cursor != exploration.cursor:
            self._update_spectrum()
        if self._solver.busy:
            self._patience.start()
        else:
            self._patience.stop()
        self.updated.emit()
        self.staleness_changed.emit()

    def _take_moment(self, moment: Moment) -> None:
        self.spectrum = moment.spectrum
        self.search.follow(moment, hurried=True)
        self.spectrum_updated.emit()

    def _fail(self, problem: Message) -> None:
        self.problem = problem
        self.staleness_changed.emit()

    def _become_overdue(self) -> None:
        self._overdue = True
        self.staleness_changed.emit()
