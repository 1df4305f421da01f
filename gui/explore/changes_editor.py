"""The list of changes over time."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.i18n import tr
from core.model.model import Change
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from gui.formatting import date_of, date_text
from gui.state.scenario import ScenarioState
from gui.widgets.basic import STRETCH, button, clear, column, combo, flat_button, label, row, show_text
from gui.widgets.number_field import NumberField


def changeable(scenario: Scenario) -> list[str]:
    return [name for name in scenario.parameters if name not in scenario.model.delay_parameters]


class ChangeRow(QWidget):
    def __init__(self, state: ScenarioState, index: int) -> None:
        super().__init__()
        self._state, self._index = state, index
        self.problem, self.remark = label(role="error", wrap=True), label(role="muted")
        self.day = NumberField(tr("Day of the change"), lambda day: self._edit(day=day), self.problem, 52)
        self.parameter = combo(tr("Parameter to change"))
        for name in changeable(state.scenario):
            self.parameter.addItem(symbol_text(name), name)
        self.value = NumberField(tr("New value"), lambda value: self._edit(value=value), self.problem, 88)
        self.remove = flat_button("×", self._remove, tr("Remove this change"))
        controls = row(
            label(tr("Day")), self.day, self.parameter, label("="), self.value, self.remove, spacing=4, grow=2
        )
        self.setLayout(column(controls, self.remark, self.problem, spacing=0))
        self.parameter.activated.connect(self._choose_parameter)
        self.day.rejected.connect(state.reject)
        self.value.rejected.connect(state.reject)

    def show_change(self, scenario: Scenario) -> None:
        change = scenario.changes[self._index]
        self.day.show_value(change.day)
        self.value.show_value(change.value)
        self.value.largest = scenario.model.parameters[change.parameter].high or float("inf")
        self.parameter.setCurrentIndex(self.parameter.findData(change.parameter))
        self.problem.hide()
        if change.day >= scenario.days:
            show_text(self.remark, tr("Beyond the horizon: it has no effect."))
        else:
            show_text(
                self.remark, scenario.start and tr("From {date}", date=date_text(date_of(change.day, scenario.start)))
            )

    def _edit(self, **fields: object) -> None:
        changes = list(self._state.scenario.changes)
        changes[self._index] = replace(changes[self._index], **fields)  # type: ignore[arg-type]
        self._state.edit(replace(self._state.scenario, changes=tuple(changes)))

    def _choose_parameter(self) -> None:
        scenario, name = self._state.scenario, self.parameter.currentData()
        change = scenario.changes[self._index]
        if name == change.parameter:
            return
        try:  # the old value belongs to another parameter, and could be wildly out of scale
            self._edit(parameter=name, value=float(scenario.parameter_at(name, change.day)))
        except InputError as error:
            self.show_change(scenario)
            show_text(self.problem, error)

    def _remove(self) -> None:
        changes = self._state.scenario.changes
        self._state.edit(replace(self._state.scenario, changes=changes[: self._index] + changes[self._index + 1 :]))


class ChangesEditor(QWidget):
    def __init__(self, state: ScenarioState) -> None:
        super().__init__()
        self._state = state
        self.rows: list[ChangeRow] = []
        self._list = column(spacing=4)
        self.add = button(tr("Add a change"), self._add)
        self.add.setEnabled(bool(changeable(state.scenario)))
        self.setLayout(column(row(label(tr("Changes over time"), "heading"), STRETCH, self.add), self._list))

    def show_changes(self, scenario: Scenario) -> None:
        if len(self.rows) != len(scenario.changes):
            clear(self._list)
            self.rows = [ChangeRow(self._state, index) for index in range(len(scenario.changes))]
            for change_row in self.rows:
                self._list.addWidget(change_row)
        for change_row in self.rows:
            change_row.show_change(scenario)

    def _add(self) -> None:
        """Halves the first parameter, usually transmission, so that the new row visibly does something."""
        scenario = self._state.scenario
        name, latest = changeable(scenario)[0], max((change.day for change in scenario.changes), default=0.0)
        day = latest + max(1, round((scenario.days - latest) / 4))
        change = Change(name, day, float(scenario.parameter_at(name, day)) / 2)
        self._state.edit(replace(scenario, changes=(*scenario.changes, change)))
        self.rows[-1].day.setFocus()
        self.rows[-1].day.selectAll()
