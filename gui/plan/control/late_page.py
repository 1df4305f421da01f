"""One feedback rule on the true state, on late reports, and on a prediction, side by side."""

from core.i18n import tr
from core.plan.control.results import LateComparison
from gui.page import Tables
from gui.plan.control import late_figures as figures
from gui.plan.control import late_wording as wording
from gui.plan.control.fields import InformationFields
from gui.plan.control.page import ControlPage
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.state.plan.late import LateState
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import column
from gui.widgets.progress_strip import ProgressStrip


class LatePage(ControlPage):
    needs_delays = True

    def __init__(self, session: Session, theme: Theme) -> None:
        self._late = session.part(LateState)
        super().__init__(session, theme, self._late.comparison, tr("Side by side"))
        self.information, self.progress = InformationFields(session), ProgressStrip(self._late.comparison)
        self.estimate = KeyedCard(tr("The estimate behind the prediction"), theme)
        Readout(self.estimate.canvas, theme, self.moment)
        self.table_heading.addWidget(self.progress, 1)
        self.lay_out(column(self.findings), self.estimate, self.information)
        self.watch(self._late.changed)

    def ask(self) -> None:
        self._late.request()

    def show_result(self, result: LateComparison) -> None:
        hold = self.session.state.dragging
        self.infectious.show_figure(figures.infectious_figure(result, self.first_date), hold)
        self.cuts.show_figure(figures.reduction_figure(result, self.first_date), hold)
        self.estimate.show_figure(figures.estimate_figure(result, self.first_date), hold)
        self.table.show_rows(*wording.comparison_table(result, self.first_date))

    def show_findings(self, result: LateComparison | None) -> None:
        self.findings.show_text(wording.findings(result) if result else "")

    def tables(self) -> Tables:
        return wording.csv_tables(comparison, self.first_date) if (comparison := self.exportable) else {}
