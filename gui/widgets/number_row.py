"""A labelled number field."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from gui.widgets.basic import column, label, row, tooltip
from gui.widgets.number_field import NumberField


class NumberRow(QWidget):
    """A named number, with room below for the reason of a refusal."""

    validity_changed = Signal()

    def __init__(self, name: str, accept: Callable[[float], None], explanation: str, width: int = 70) -> None:
        super().__init__()
        self._accept, self._shown = accept, object()
        self.is_rejected = False
        problem = label(role="error", wrap=True)
        self.field = NumberField(name, self._take, problem, width)
        self.field.rejected.connect(self._reject)
        self.field.emptied.connect(self._end_rejection)
        self.setToolTip(tooltip(explanation))
        self.setLayout(column(row(label(name, wrap=True), self.field, grow=0), problem, spacing=2))

    def show_value(self, value: float | None) -> None:
        """Only if it is new, or a result that arrives would wipe out what is being typed."""
        if value != self._shown:
            self._shown, self.is_rejected = value, False
            self.field.show_value(value)

    def _take(self, value: float) -> None:
        self._accept(value)
        self._end_rejection()

    def _end_rejection(self) -> None:
        if self.is_rejected:
            self.is_rejected = False
            self.validity_changed.emit()

    def _reject(self) -> None:
        self.is_rejected = True
        self.validity_changed.emit()


def population_row(accept: Callable[[float], None], explanation: str) -> NumberRow:
    population = NumberRow(tr("Population"), accept, explanation, 120)
    population.field.counts_people = True
    population.field.setPlaceholderText(tr("not given"))
    return population
