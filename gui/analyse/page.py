"""What the pages of Analyse have in common."""

from PySide6.QtWidgets import QWidget

from core.analysis.dynamics import Array, Dynamics, changes_with_time, checked_day
from core.analysis.restart import started_beside
from core.errors import InputError
from core.i18n import msg, tr
from gui.computed_page import ComputedPage
from gui.state.analyses import Analyses
from gui.state.session import Session
from gui.widgets.basic import label, row
from gui.widgets.number_field import NumberField


class AnalysisPage(ComputedPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.analyses = session.part(Analyses)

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
