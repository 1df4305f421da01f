"""The shortest intervention that keeps the infectious under a cap."""

from core.i18n import tr
from core.plan.control.results import Shortest
from gui.page import Tables
from gui.plan.control import shortest_figures as figures
from gui.plan.control import shortest_wording as wording
from gui.plan.control.page import ControlPage
from gui.plots.card import KeyedCard
from gui.state.plan.shortest import ShortestState
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import column, row
from gui.widgets.key_figure import KeyFigure


class ShortestPage(ControlPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        self._shortest = session.part(ShortestState)
        super().__init__(session, theme, self._shortest.plan, tr("The plan, phase by phase"))
        self.regions = KeyedCard(tr("Safe and lost regions"), theme)
        self.key_figures = [KeyFigure() for _ in wording.key_figures(None, None)]
        self.lay_out(column(row(*self.key_figures), self.findings), self.regions)

    def ask(self) -> None:
        self._shortest.request()

    def show_result(self, result: Shortest) -> None:
        hold = self.session.state.dragging
        self.infectious.show_figure(figures.infectious_figure(result, self.first_date), hold)
        self.cuts.show_figure(figures.reduction_figure(result, self.first_date), hold)
        self.regions.show_figure(figures.regions_figure(result), hold)
        self.table.show_rows(*wording.phase_table(result, self.first_date), words=(0, 1))

    def show_findings(self, result: Shortest | None) -> None:
        self.findings.show_text(wording.findings(result, self.first_date) if result else "")
        for widget, texts in zip(self.key_figures, wording.key_figures(result, self.first_date), strict=True):
            widget.show_figure(*texts)

    def tables(self) -> Tables:
        return wording.csv_tables(plan, self.first_date) if (plan := self.exportable) else {}
