"""While the editor is on view, Undo and Redo act on the draft: by key, in the Edit menu, and inside every field."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QUndoStack
from PySide6.QtWidgets import QMenu, QWidget
from shiboken6 import isValid

from core.i18n import tr

Keys = QKeySequence.StandardKey


class _Yielding(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return isinstance(event, QKeyEvent) and (event.matches(Keys.Undo) or event.matches(Keys.Redo))


def yield_undo_keys(field: QWidget) -> None:
    """A field's own history would know nothing of the others'."""
    field.installEventFilter(_Yielding(field))


class UndoActions(QObject):
    """They stand in for the Edit menu's own for as long as `page` is visible."""

    def __init__(self, page: QWidget, history: QUndoStack) -> None:
        super().__init__(page)
        self.undo, self.redo = QAction(tr("Undo"), self), QAction(tr("Redo"), self)
        for action, keys, is_possible, signal in (
            (self.undo, Keys.Undo, history.canUndo(), history.canUndoChanged),
            (self.redo, Keys.Redo, history.canRedo(), history.canRedoChanged),
        ):
            action.setShortcuts(QKeySequence.keyBindings(keys))
            action.setEnabled(is_possible)
            signal.connect(action.setEnabled)
        self._replaced: list[tuple[QMenu, QAction, QAction]] = []

    def take_over(self, window: QWidget) -> None:
        self.give_back()
        self._replaced = [
            (menu, usual, own)
            for menu in window.findChildren(QMenu)
            for usual in menu.actions()
            for own in (self.undo, self.redo)
            if usual.shortcut() == own.shortcut() and not isinstance(usual.parent(), UndoActions)
        ]
        for menu, usual, own in self._replaced:
            menu.insertAction(usual, own)
            usual.setVisible(False)

    def give_back(self) -> None:
        for menu, usual, own in self._replaced:
            if isValid(menu):  # a change of language replaces the menus
                menu.removeAction(own)
                usual.setVisible(True)
        self._replaced = []
