"""The Edit menu's Undo and Redo, which act on what the page on view edits: the scenario, or the editor's draft."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence, QUndoStack

from core.i18n import tr
from gui.page import Page
from gui.workspaces import WorkspaceTabs


class UndoActions(QObject):
    """No `QUndoGroup`: the draft can also undo a name that is half typed, and is on no stack."""

    def __init__(self, parent: QObject, tabs: WorkspaceTabs, scenarios: QUndoStack) -> None:
        super().__init__(parent)
        self._tabs = tabs
        self.undo, self.redo = QAction(tr("Undo"), self), QAction(tr("Redo"), self)
        self.undo.setShortcuts(QKeySequence.StandardKey.Undo)
        self.redo.setShortcuts(QKeySequence.StandardKey.Redo)
        self.undo.triggered.connect(self._undo)
        self.redo.triggered.connect(self._redo)
        scenarios.canUndoChanged.connect(self._enable)
        scenarios.canRedoChanged.connect(self._enable)
        tabs.turned.connect(self._enable)
        tabs.page_built.connect(self._follow)

    def _follow(self, page: Page) -> None:
        page.history_changed.connect(self._enable)

    def _enable(self) -> None:
        history = self._tabs.page.history
        self.undo.setEnabled(history.canUndo())
        self.redo.setEnabled(history.canRedo())

    def _undo(self) -> None:
        self._tabs.page.history.undo()

    def _redo(self) -> None:
        self._tabs.page.history.redo()
