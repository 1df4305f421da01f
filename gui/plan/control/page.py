"""What the two pages on control share: their side panel, and the way on from a model that does not fit."""

from typing import Any

from PySide6.QtWidgets import QBoxLayout, QLayout

from core.i18n import tr
from core.model.model import Model
from core.plan.control.structure import misfit, structure_of, suggested_model
from gui.computed_page import ComputedPage
from gui.explore.side_panel import SidePanel
from gui.plan.control.fields import InformationFields, LimitFields
from gui.plan.control.grid import ResultGrid
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.state.computation import Computation
from gui.state.plan.plans import Plans
from gui.state.plan.shortest import ShortestState
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, button, card, column, holder, label, literal, row, scrolling
from gui.widgets.notices import Notices
from gui.widgets.refusals import Refusals
from gui.widgets.result_table import ResultTable
from gui.widgets.sentence import Sentence


class ControlPage(ComputedPage):
    needs_delays = False

    def __init__(self, session: Session, theme: Theme, computation: Computation[Any], title: str) -> None:
        super().__init__(session)
        self.computation, self.limits = computation, LimitFields(session)
        self.panel, self.findings, self.notices = SidePanel(session, theme, with_diagram=False), Sentence(), Notices()
        self.infectious, self.cuts = KeyedCard(tr("Infectious people"), theme), KeyedCard(tr("Cut to apply"), theme)
        self.table, self.table_heading = ResultTable(title), row(label(title, "heading"))
        self.reason, self.switch = label(wrap=True), button("", self._switch_model, "primary")
        heading = label(tr("This page needs another model"), "heading")
        other = label(tr("For any model, the page “Least effort” finds the smallest constant cut."), "muted", True)
        self._misfit = holder(column(card(column(heading, self.reason, row(self.switch, STRETCH), other)), STRETCH))
        self._fields: list[LimitFields | InformationFields] = []
        for chart in (self.infectious, self.cuts):
            Readout(chart.canvas, theme, self.moment)
        self.depend_on(computation)
        self.watch(session.part(ShortestState).changed, session.part(Plans).changed, session.datasets.changed)

    def lay_out(self, top: QLayout, third: KeyedCard, *more: InformationFields) -> None:
        self.cards, self._fields = [self.infectious, self.cuts, third], [self.limits, *more]
        self._choices = holder(column(*(card(column(fields)) for fields in self._fields)))
        scrolled = self.panel.area.widget()
        if scrolled and isinstance(layout := scrolled.layout(), QBoxLayout):
            layout.insertWidget(0, self._choices)
        table = card(column(self.table_heading, self.table, spacing=2))
        grid = scrolling(ResultGrid(self.infectious, third, self.cuts, table))
        self._results = holder(column(top, self.notices, grid, grow=2))
        self.setLayout(row(self.panel, column(self._results, self._misfit), spacing=8, grow=1))
        self._refusals = Refusals(self._choices)
        self.watch(self._refusals.changed)

    def ask(self) -> None:
        """For the result, of a model that fits."""
        raise NotImplementedError

    def show_result(self, result: Any) -> None:
        """Which may be stale; the veil is drawn afterwards."""
        raise NotImplementedError

    def show_findings(self, result: Any) -> None:
        """Of None, while there is no result to trust."""
        raise NotImplementedError

    @property
    def exportable(self) -> Any:
        return self.computation.current if self.infectious.exportable() else None

    def request(self) -> None:
        if misfit(self.session.state.scenario.model):
            self.computation.clear()
        else:
            self.ask()

    def show_results(self) -> None:
        model, result = self.session.state.scenario.model, self.computation.result
        refusal: object = misfit(model)
        for part, is_shown in ((self._results, not refusal), (self._choices, not refusal), (self._misfit, refusal)):
            part.setVisible(bool(is_shown))
        if refusal:
            self.reason.setText(str(refusal))
            self.switch.setText(literal(tr("Switch to “{name}”", name=self._suggested().name)))
        else:
            for fields in self._fields:
                fields.show_choices(structure_of(model))
            refusal = self._refusals.reason()
        if result is not None:
            self.show_result(result)
        self.veil(self.computation, *self.cards, refusal=refusal)
        trusted = result if self.infectious.exportable() else None
        self.table.setEnabled(trusted is not None)
        self.notices.show_notices(trusted.notices if trusted else [])
        self.show_findings(trusted)

    def _suggested(self) -> Model:
        return suggested_model(self.needs_delays)

    def _switch_model(self) -> None:
        self.session.open_model(self._suggested())
        self.session.announced.emit(tr("The model was changed in every workspace. Undo brings back yours."))
