"""The scenario being edited, with its undo history."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from core.model.scenario import Scenario
from gui.state.undo import JoinableStep, take_step


class ScenarioState(QObject):
    changed = Signal()
    drag_ended = Signal()
    rejection_changed = Signal()

    def __init__(self, parent: QObject, scenario: Scenario) -> None:
        super().__init__(parent)
        self.scenario = scenario
        self.history = QUndoStack(self, undoLimit=500)
        self.dragging = False
        self.rejected = False  # a field holds something that the scenario could not take
        self._drags = 0

    def edit(self, scenario: Scenario, gesture: str | None = None) -> None:
        """Successive edits of one `gesture` are undone together, unless a drag starts or ends between them."""
        if scenario != self.scenario:
            take_step(self.history, _Edit(self, scenario, (gesture, self._drags) if gesture else None))
        elif self.rejected:
            self.show(scenario)

    def show(self, scenario: Scenario) -> None:
        self.scenario, self.rejected = scenario, False
        self.changed.emit()

    def reset(self) -> None:
        self.edit(Scenario.of(self.scenario.model, self.scenario.preset))

    def reject(self) -> None:
        self.rejected = True
        self.rejection_changed.emit()

    def set_dragging(self, dragging: bool) -> None:
        self.dragging = dragging
        self._drags += 1
        if not dragging:
            self.drag_ended.emit()


class _Edit(JoinableStep):
    def __init__(self, state: ScenarioState, after: Scenario, gesture: object) -> None:
        super().__init__()
        self._state, self._before, self._after, self._gesture = state, state.scenario, after, gesture

    def absorb(self, later: JoinableStep) -> bool:
        if not isinstance(later, _Edit) or self._gesture is None or later._gesture != self._gesture:
            return False
        self._after = later._after
        return True

    def redo(self) -> None:
        self._state.show(self._after)

    def undo(self) -> None:
        self._state.show(self._before)
