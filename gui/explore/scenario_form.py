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
        self._shown: Scenario | None = None
        self._has_rejected = False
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
        state.rejection_changed.connect(self._note_rejection)
        self.start.chosen.connect(self._choose_start)

    def show_scenario(self, scenario: Scenario) -> None:
        # During a drag only what it changes is touched. Otherwise all is, which clears rejected text too.
        before = self._shown if self._session.state.dragging and not self._has_rejected else None
        self._shown, self._has_rejected = scenario, False
        values, old = (
            {**scenario.parameters, **scenario.initial},
            {**before.parameters, **before.initial} if before else {},
        )
        for name, value_row in self.rows.items():
            if values[name] != old.get(name):
                value_row.show_value(values[name])
        if before is None:
            self.horizon.show_value(scenario.days)
            self.start.show_date(scenario.start, self._session.start_of(scenario))
            self.changes.show_changes(scenario)

    def _note_rejection(self) -> None:
        self._has_rejected = True

    def _choose_horizon(self, days: float) -> None:
        self._session.state.edit(replace(self._session.state.scenario, days=days))

    def _choose_start(self, start: date | None) -> None:
        self._session.state.edit(replace(self._session.state.scenario, start=start))
