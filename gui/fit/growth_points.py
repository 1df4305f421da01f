"""The list of turning points, where each can be typed, stepped or removed without a mouse."""

from functools import partial

from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QSpinBox, QWidget

from core.estimate.counts import Calendar
from core.i18n import tr
from gui.scale import scaled
from gui.state.estimate.growth import GrowthState
from gui.widgets.basic import STRETCH, button, column, flat_button, holder, ignore_wheel, label, row, tooltip


class _TimeField(QSpinBox):
    """Steps through the series' own dates. Its value is the index of one."""

    def __init__(self, state: GrowthState, name: str) -> None:
        self._state = state
        super().__init__()
        self.setKeyboardTracking(False)
        self.setAccessibleName(name)
        self.setToolTip(tr("Year-month-day"))
        self.setFixedWidth(scaled(120))
        ignore_wheel(self)

    def textFromValue(self, index: int) -> str:
        series, days = self._state.series, self._state.days
        return Calendar.of(series).text_of(days[index]) if series and index < len(days) else ""

    def valueFromText(self, text: str) -> int:
        day = self._day_of(text)
        return self.value() if day is None else min(max(self._state.nearest(day), self.minimum()), self.maximum())

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        is_time = self._day_of(text) is not None
        return QValidator.State.Acceptable if is_time else QValidator.State.Intermediate, text, position

    def _day_of(self, text: str) -> float | None:
        series = self._state.series
        return Calendar.of(series).day_in(text) if series and self._state.is_editable else None


class TurningPoints(QWidget):
    def __init__(self, state: GrowthState) -> None:
        super().__init__()
        self._state = state
        self.fields: list[_TimeField] = []
        self._lines: list[QWidget] = []
        self._list = column(spacing=2)
        self.add = button(tr("Add"), self._add)
        self.add.setAccessibleName(tr("Add a turning point"))
        self.add.setToolTip(tooltip(tr("Splits the longest phase in two")))
        self.propose = button(tr("Propose again"), state.propose)
        self.propose.setToolTip(tooltip(tr("Go back to the peaks and troughs that Brote found")))
        hint = label(tr("Drag a line on the plot to move it. Click the plot to add one."), "muted", wrap=True)
        self.setLayout(column(hint, row(self.add, self.propose, STRETCH), self._list, spacing=4))

    def show_points(self) -> None:
        state, points = self._state, self._state.points
        while len(self._lines) > len(points):
            line, _ = self._lines.pop(), self.fields.pop()
            if line.isAncestorOf(self.window().focusWidget()):
                self.add.setFocus()
            line.hide()
            line.deleteLater()
        while len(self._lines) < len(points):
            self._new_line(len(self._lines))
        for place, (field, index) in enumerate(zip(self.fields, points, strict=True)):
            room = state.room_of(place)
            is_typing = field.hasFocus() and field.lineEdit().isModified()
            if not is_typing or (field.value(), field.minimum(), field.maximum()) != (index, *room):
                field.blockSignals(True)
                field.setRange(*room)
                field.setValue(index)
                field.blockSignals(False)
        self.add.setEnabled(state.is_editable and state.can_add(state.middle_of_longest()))
        self.propose.setEnabled(not state.is_proposed)

    def _new_line(self, place: int) -> None:
        name = tr("Phase {number} opens on", number=place + 2)
        field = _TimeField(self._state, name)
        field.valueChanged.connect(partial(self._state.move, place))
        removal = tr("Remove the turning point that opens phase {number}", number=place + 2)
        remove = flat_button("×", partial(self._state.remove, place), removal)
        line = holder(row(label(name), field, remove, grow=0))
        before = self._lines[-1].findChildren(type(remove))[-1] if self._lines else self.propose
        self._list.addWidget(line)
        QWidget.setTabOrder(before, field)
        QWidget.setTabOrder(field, remove)
        self._lines.append(line)
        self.fields.append(field)

    def _add(self) -> None:
        index = self._state.middle_of_longest()
        self._state.add(index)
        self.fields[self._state.points.index(index)].setFocus()
