"""Whether any number field under a widget holds something that was refused."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from core.i18n import Message, msg
from gui.widgets.number_field import NumberField


class Refusals(QObject):
    changed = Signal()

    def __init__(self, within: QWidget) -> None:
        super().__init__(within)
        self._within = within
        self._watched: set[NumberField] = set()

    def reason(self) -> Message | None:
        """What to write across the results. Fields come and go, so each is watched from when this first sees it."""
        fields = set(self._within.findChildren(NumberField))
        for field in fields - self._watched:
            field.marking_changed.connect(self.changed, Qt.ConnectionType.QueuedConnection)
        self._watched = fields
        is_refused = any(field.property("role") and field.isVisibleTo(self._within) for field in fields)
        return msg("Out of date: correct the value marked in red") if is_refused else None
