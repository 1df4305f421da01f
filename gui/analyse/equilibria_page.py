"""Every equilibrium, with the Jacobian and eigenvalues of the chosen one."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from core.analysis import tables
from core.analysis.stability import Equilibrium, Kind
from core.i18n import tr
from core.model.symbols import symbol_text
from gui.analyse.formula_card import FormulaCard
from gui.analyse.page import AnalysisPage, ValuesDay
from gui.explore.eigenvalue_map import EigenvalueCard, chosen_equilibrium
from gui.explore.equilibrium_names import equilibrium_names, kind_text
from gui.formatting import complex_text, duration_text, number_text
from gui.page import Tables
from gui.scale import scaled
from gui.state.formulas import typeset_jacobian
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, button, card, column, label, row
from gui.widgets.notices import Notices
from gui.widgets.result_table import ResultTable
from gui.widgets.sentence import Sentence

if TYPE_CHECKING:
    from core.analysis.equilibria import Equilibria

_MOST_ROWS, _MOST_LISTED = 5, 40


def description(found: Equilibria, each: Equilibrium) -> str:
    parts = [_behaviour(each)]
    if not each.physical:
        parts.insert(0, tr("It has a negative compartment, so no real population can be there."))
    if each.family:
        parts.append(
            tr("It stands for a whole line or plane of equilibria, and the others on it may differ in stability.")
        )
    if each.growing:
        names = ", ".join(symbol_text([*found.dynamics.model.compartments][column]) for column in each.growing)
        parts.append(tr("{names} keeps growing there, while the rest stands still.", names=names))
    if each.neutral:
        parts.append(tr("Neutral zeros, from conserved totals or lines of equilibria, are left out of the verdict."))
    return " ".join(parts)


def _behaviour(each: Equilibrium) -> str:
    if each.kind is Kind.UNKNOWN:
        return tr("A rate has no derivative there, so its stability cannot be read from eigenvalues.")
    period, damping = duration_text(each.period or 0), duration_text(abs(each.damping_time or 0))
    if each.kind is Kind.CENTRE:
        return tr(
            "Nearby runs circle it every {period}; the eigenvalues do not say whether they approach.", period=period
        )
    if each.stable is None:
        return tr("An eigenvalue is exactly 0, so the eigenvalues do not decide: it is at a threshold.")
    if each.period and each.stable:
        return tr(
            "Nearby runs spiral in, with waves every {period} that fall to 37 % in {damping}.",
            period=period,
            damping=damping,
        )
    if each.period:
        return tr("Nearby runs spiral away, with waves every {period}.", period=period)
    return tr("Nearby runs return to it.") if each.stable else tr("A small disturbance grows, and the run moves away.")


def _rows(found: Equilibria) -> list[list[str]]:
    return [
        [
            name,
            kind_text(each),
            *(
                tr("grows") if column in each.growing else number_text(level, 5)
                for column, level in enumerate(each.state)
            ),
            duration_text(each.period) if each.period else "–",
            duration_text(each.damping_time) if each.damping_time and each.stable else "–",
        ]
        for name, each in zip(equilibrium_names(found.dynamics.model, found.items), found.items, strict=True)
    ]


class EquilibriaPage(AnalysisPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self._ink, self._search = theme.ink, session.results.search
        self.day, self.notices, self.sentence = ValuesDay(session), Notices(), Sentence()
        self.table, self.values = ResultTable(tr("Equilibria")), ResultTable(tr("Eigenvalues"))
        self.start = button(tr("Start the run beside it"), self._start_there)
        self.map = EigenvalueCard(session, theme, offers_cursor=False)
        self.jacobian = FormulaCard(session, tr("Jacobian"), side_by_side=True)
        self.cards = [self.map]

        self.values.horizontalHeader().setStretchLastSection(True)
        listed = card(column(self.values))
        listed.setFixedWidth(scaled(220))
        heading = row(label(tr("Equilibria"), "heading"), STRETCH, self.day, self.start)
        top = card(column(heading, self.table, self.sentence, spacing=2))
        layout = column(top, self.notices, row(self.map, listed, spacing=8, grow=0), self.jacobian, spacing=8)
        layout.setStretch(2, 1)
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.table.currentCellChanged.connect(self._choose)
        self.depend_on(self.analyses.jacobian_formula)
        results = session.results
        self.watch(results.updated, results.spectrum_updated, results.staleness_changed)

    @property
    def chosen(self) -> Equilibrium | None:
        found = self._search.found
        return found.items[chosen_equilibrium(self.session, found)] if found and found.items else None

    def request(self) -> None:
        if (found := self._search.complete) and (each := self.chosen):
            job = partial(typeset_jacobian, found.dynamics, each.state, self._ink)
            self.analyses.jacobian_formula.request((each, self._ink), job)

    def show_results(self) -> None:
        found, each = self._search.found, self.chosen
        stale = self.session.results.staleness or self._search.staleness
        self.day.refresh()
        for widget in (self.table, self.values, self.sentence, self.jacobian):
            widget.setEnabled(not stale)
        self.start.setEnabled(not stale and each is not None and each.physical)
        if complete := self._search.complete:
            self.notices.show_notices(complete.cautions)
        if found is None:
            return
        names = list(found.dynamics.model.compartments)
        header = ["", tr("Type"), *map(symbol_text, names), tr("Period"), tr("Damping time")]
        self.table.blockSignals(True)
        self.table.show_rows(header, _rows(found), words=(0, 1))
        self.table.selectRow(chosen_equilibrium(self.session, found))
        self.table.blockSignals(False)
        self.table.setFixedHeight(self.table.height_for(min(max(len(found.items), 2), _MOST_ROWS)))
        self.sentence.show_text(description(found, each) if each else tr("There is no equilibrium with these values."))
        self.jacobian.setVisible(each is not None)
        self._show_details(found, each, names)

    def _show_details(self, found: Equilibria, each: Equilibrium | None, names: list[str]) -> None:
        title = tr("Rightmost roots (1/day)") if found.dynamics.has_delays else tr("Eigenvalues (1/day)")
        values = [complex_text(value, 4) for value in each.eigenvalues[:_MOST_LISTED]] if each else []
        values += [f"0 ({tr('neutral')})"] * (each.neutral if each else 0)
        self.values.show_rows([title], [[text] for text in values])
        if each:
            by_lag = found.dynamics.jacobians_by_lag(each.state)
            self.jacobian.show_numbers(
                names, {f"J(t − {number_text(lag)})" if lag else "J": m for lag, m in by_lag.items()}
            )
            self.jacobian.show_formulas(self.analyses.jacobian_formula, "")

    def tables(self) -> Tables:
        found = self._search.complete
        if found is None or not self.session.results.is_current:
            return {}
        return {
            tr("Equilibria"): tables.equilibrium_columns(found),
            tr("Eigenvalues"): tables.eigenvalue_columns(found),
            tr("Jacobian"): tables.jacobian_columns(found),
        }

    def _choose(self, index: int) -> None:
        if index >= 0:
            self.session.view_of(self.session.state.scenario.model).equilibrium = index
            self.map.redraw()
            self.map.canvas.reset_zoom()
            self.refresh()

    def _start_there(self) -> None:
        if (found := self._search.found) and (each := self.chosen):
            self.start_beside(found.dynamics, each.state)
