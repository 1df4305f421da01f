"""In the editor's fields, Undo and Redo go to the Edit menu, and so to the whole draft."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget

Keys = QKeySequence.StandardKey


class _Yielding(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return isinstance(event, QKeyEvent) and (event.matches(Keys.Undo) or event.matches(Keys.Redo))


def yield_undo_keys(field: QWidget) -> None:
    """A field's own history would know nothing of the others'."""
    field.installEventFilter(_Yielding(field))
