"""The baseline that plans are compared with."""

from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QFrame

from core.i18n import tr
from core.plan.uncertainty.settings import DAYS_AFTER_FIT
from gui.explore.model_chooser import ModelChooser
from gui.state.estimate.fits import Fits, fit_behind
from gui.state.plan.baseline import has_preset_values, shown_start
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, button, column, flat_button, label, row, show_text
from gui.widgets.date_field import OptionalDate
from gui.widgets.number_field import NumberField


class BaselineCard(QFrame):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._session, self._state = session, session.state
        self._shown: object = None
        self.chooser, problem = ModelChooser(session, theme), label(role="error", wrap=True)
        self.origin = label(role="muted", wrap=True)
        self.use_fit = button(tr("Start from the latest fit"), self._take_fit)
        self.horizon = NumberField(tr("Horizon (days)"), self._take_horizon, problem, 112)
        self.start = OptionalDate(tr("Start date"))
        edit = flat_button(tr("Edit its values…"), self._explore)
        layout = column(
            row(label(tr("Baseline"), "heading"), STRETCH, edit),
            *(self.chooser, self.origin, self.use_fit),
            *(row(label(tr("Horizon (days)")), STRETCH, self.horizon), problem, self.start),
            spacing=4,
        )
        layout.setContentsMargins(10, 4, 10, 6)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self.start.chosen.connect(self._take_start)

    def show_baseline(self) -> None:
        baseline, latest = self._state.scenario, self._session.part(Fits).latest
        if (shown := (baseline, id(latest), shown_start(self._session))) == self._shown:
            return
        self._shown, fit = shown, fit_behind(self._session)
        edits = "" if has_preset_values(baseline) else tr("With the values that you changed.")
        show_text(self.origin, tr("With the values of the latest fit.") if fit else edits)
        self.use_fit.setVisible(latest is not None and fit is None)
        self.horizon.show_value(baseline.days)
        self.start.show_date(baseline.start, shown_start(self._session))

    def _take_fit(self) -> None:
        if fit := self._session.part(Fits).latest:
            self._state.edit(replace(fit.scenario, days=fit.scenario.days + DAYS_AFTER_FIT))

    def _take_horizon(self, days: float) -> None:
        self._state.edit(replace(self._state.scenario, days=days))

    def _take_start(self, start: date | None) -> None:
        self._state.edit(replace(self._state.scenario, start=start))

    def _explore(self) -> None:
        self._session.workspace_requested.emit("explore")
