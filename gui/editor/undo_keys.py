"""While the editor is on view, Undo and Redo act on the draft: by key, in the Edit menu, and inside every field."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget
from shiboken6 import isValid

from core.i18n import tr
from gui.state.editor.draft import Draft

Keys = QKeySequence.StandardKey


class _Yielding(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return isinstance(event, QKeyEvent) and (event.matches(Keys.Undo) or event.matches(Keys.Redo))


def yield_undo_keys(field: QWidget) -> None:
    """A field's own history would know nothing of the others'."""
    field.installEventFilter(_Yielding(field))


class UndoActions(QObject):
    """They stand in for the Edit menu's own for as long as `page` is visible."""

    def __init__(self, page: QWidget, draft: Draft) -> None:
        super().__init__(page)
        self.undo, self.redo = QAction(tr("Undo"), self), QAction(tr("Redo"), self)
        for action, keys, command in ((self.undo, Keys.Undo, draft.undo), (self.redo, Keys.Redo, draft.redo)):
            action.setShortcuts(QKeySequence.keyBindings(keys))
            action.triggered.connect(command)
        self._draft = draft
        self._replaced: list[tuple[QMenu, QAction, QAction]] = []

    def show_draft(self) -> None:
        self.undo.setEnabled(self._draft.can_undo)
        self.redo.setEnabled(self._draft.can_redo)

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
