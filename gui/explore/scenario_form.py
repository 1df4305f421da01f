"""Every control of one model's scenario, made from the model."""

from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QWidget

from core.i18n import tr
from core.model.scenario import Scenario
from gui.explore.changes_editor import ChangesEditor
from gui.explore.value_row import ValueRow
from gui.state.session import Session
from gui.widgets.basic import STRETCH, card, column, label, row
from gui.widgets.date_field import OptionalDate
from gui.widgets.number_field import NumberField


class ScenarioForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, state = session, session.state
        scenario = state.scenario
        self.rows = {name: ValueRow(state, name) for name in (*scenario.parameters, *scenario.initial)}
        problem = label(role="error", wrap=True)
        self.horizon = NumberField(tr("Horizon (days)"), self._choose_horizon, problem, 112)
        self.start = OptionalDate(tr("Start date"))
        self.changes = ChangesEditor(state)

        sections = [
            card(column(label(title, "heading"), *(self.rows[name] for name in names), spacing=4))
            for title, names in ((tr("Parameters"), scenario.parameters), (tr("Initial values"), scenario.initial))
            if names
        ]
        time = column(row(label(tr("Horizon (days)")), STRETCH, self.horizon), problem, self.start, spacing=4)
        self.setLayout(column(*sections, card(time), card(column(self.changes))))
        self.horizon.rejected.connect(state.reject)
        self.start.chosen.connect(self._choose_start)

    def show_scenario(self, scenario: Scenario) -> None:
        values = {**scenario.parameters, **scenario.initial}
        for name, value_row in self.rows.items():
            value_row.show_value(values[name])
        self.horizon.show_value(scenario.days)
        self.start.show_date(scenario.start, self._session.start_of(scenario))
        self.changes.show_changes(scenario)

    def _choose_horizon(self, days: float) -> None:
        self._session.state.edit(replace(self._session.state.scenario, days=days))

    def _choose_start(self, start: date | None) -> None:
        self._session.state.edit(replace(self._session.state.scenario, start=start))
