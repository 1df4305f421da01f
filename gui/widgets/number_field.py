"""A field for a number, which explains a refusal beside itself."""

import math
from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLabel, QLineEdit

from core.errors import InputError
from core.numbers import parse_number
from gui.formatting import decimal_mark, editable_number
from gui.scale import scaled
from gui.widgets.basic import set_role, show_text


class NumberField(QLineEdit):
    rejected = Signal()
    emptied = Signal()  # by Esc, where it had no value
    marking_changed = Signal()  # to or from red

    def __init__(self, name: str, accept: Callable[[float], None], problem: QLabel, width: int = 100) -> None:
        """`accept` takes what is typed, or raises `InputError`, whose message then shows in `problem`."""
        super().__init__(alignment=Qt.AlignmentFlag.AlignRight)
        self.largest = math.inf  # tells 1,250 from 1.250
        self.counts_people = False
        self._accept, self._problem = accept, problem
        self._value: float | None = None
        self.setAccessibleName(name)
        self.setFixedWidth(scaled(width))
        self.editingFinished.connect(self.commit)
        problem.hide()

    def show_value(self, value: float | None) -> None:
        self._value = value
        if self.text() != (text := "" if value is None else editable_number(value)):
            self.setText(text)
        if self.property("role"):
            set_role(self, "")
            self._problem.hide()
            self.marking_changed.emit()

    def commit(self) -> None:
        if not self.isModified():  # the text is rounded, and must not replace the value that it shows
            return
        self.setModified(False)
        try:
            self._offer(parse_number(self.text(), decimal_mark(), self.largest, self.counts_people))
        except InputError as error:
            self._refuse(error)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and (self.isModified() or self.property("role")):
            self._restore()
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence.StandardKey
            # With nothing being typed, Undo and Redo are the window's. So is Ctrl+E, which X11 uses for End.
            is_history = not self.isModified() and (event.matches(keys.Undo) or event.matches(keys.Redo))
            if is_history or (event.key() == Qt.Key.Key_E and event.modifiers() & Qt.KeyboardModifier.ControlModifier):
                return False
        return super().event(event)

    def _restore(self) -> None:
        if self._value is None:
            self.show_value(None)
            self.emptied.emit()
            return
        try:
            self._offer(self._value)
        except InputError as error:  # other choices have changed since it was taken
            self.show_value(self._value)
            self._refuse(error)

    def _refuse(self, error: InputError) -> None:
        set_role(self, "invalid")
        show_text(self._problem, error)
        self.rejected.emit()
        self.marking_changed.emit()

    def _offer(self, value: float) -> None:
        self._accept(value)
        self.show_value(value)
