"""What the pages of Analyse have in common."""

from typing import Any

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QWidget

from core.analysis.dynamics import Array, Dynamics, changes_with_time, checked_day
from core.analysis.restart import started_beside
from core.errors import InputError
from core.i18n import msg, tr
from gui.page import Page
from gui.plots.card import PlotCard
from gui.state.analyses import Analyses
from gui.state.computation import Computation
from gui.state.session import Session
from gui.widgets.basic import label, row
from gui.widgets.number_field import NumberField


class AnalysisPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.analyses = session.part(Analyses)
        self._computations: tuple[Computation[Any], ...] = ()
        self._is_refreshing = False
        self.watch(session.state.changed, session.state.rejection_changed, session.state.drag_ended)

    def depend_on(self, *computations: Computation[Any]) -> None:
        self._computations = computations
        self.watch(*(computation.changed for computation in computations))

    def request(self) -> None:
        """Asks for what the page shows."""

    def show_results(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        if not self._is_refreshing:  # a request signals a change of its own
            self._is_refreshing = True
            try:
                self.request()
                self.show_results()
            finally:
                self._is_refreshing = False

    def is_catching_up(self) -> bool:
        return self.session.results.busy or any(computation.busy for computation in self._computations)

    def hideEvent(self, event: QHideEvent) -> None:
        """Work for a page that was left would slow the sliders of the next."""
        for computation in self._computations:
            if computation.busy and not event.spontaneous():
                computation.clear()

    def veil(self, computation: Computation[Any], *cards: PlotCard, refusal: object = None) -> None:
        reason = refusal or (self.session.results.staleness if self.session.state.rejected else computation.staleness)
        for card in cards:
            card.set_veil(reason, opaque=computation.result is None)

    def start_beside(self, dynamics: Dynamics, state: Array) -> None:
        before = self.session.state.scenario
        try:
            self.session.state.edit(started_beside(before, dynamics, state))
        except InputError as error:
            self.session.announced.emit(str(error))
            return
        done = tr("The run now starts just beside that equilibrium. Undo brings back your values.")
        self.session.announced.emit(f"{done} {tr('The changes over time were removed.')}" if before.changes else done)


class ValuesDay(QWidget):
    """The time cursor as a field, where values change with time and so an equilibrium is that of one day."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.problem = label(role="error")
        self.field = NumberField(tr("With the values of day"), self._accept, self.problem, 64)
        self.setLayout(row(label(self.field.accessibleName()), self.field, self.problem))

    @property
    def day(self) -> float:
        return self._session.results.cursor if changes_with_time(self._session.state.scenario) else 0.0

    def refresh(self) -> None:
        self.setVisible(changes_with_time(self._session.state.scenario))
        if not self.field.isModified():
            self.field.show_value(self.day)

    def _accept(self, day: float) -> None:
        if checked_day(day) > (last := self._session.state.scenario.days):
            raise InputError(msg("The run ends on day {day:g}. Choose an earlier day.", day=last))
        self._session.results.move_cursor(day)
