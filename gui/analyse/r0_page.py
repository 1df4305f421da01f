"""R0: its formula, its course over time, and its levers."""

from functools import partial

from core.analysis import tables
from core.analysis.next_generation import layout_of
from core.i18n import tr
from core.model.symbols import symbol_text
from gui.analyse.formula_card import FormulaCard
from gui.analyse.page import AnalysisPage
from gui.analyse.r0_figures import elasticity_figure, lever_rows, over_time_figure
from gui.explore.outlook import OutlookFigures
from gui.formatting import number_text
from gui.page import Tables
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.state.formulas import typeset_r0
from gui.state.sensitivity import Sensitivity, sensitivity_of
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import card, column, label, row, tooltip
from gui.widgets.result_table import ResultTable


class R0Page(AnalysisPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self._ink = theme.ink
        self.outlook = OutlookFigures(self, session)
        self.formula = FormulaCard(session, tr("Next-generation matrix"))
        self.levers = ResultTable(tr("Critical values"))
        self.levers.setToolTip(tooltip(tr("The value at which each parameter, changed alone, takes R below 1.")))
        self.over_time, self.elasticity = KeyedCard(tr("R over time"), theme), KeyedCard(tr("Elasticity"), theme)
        self.cards = [self.over_time, self.elasticity]
        Readout(self.over_time.canvas, theme, self.moment)

        top = row(self.outlook.r0, self.outlook.herd_immunity, self.outlook.sentence, spacing=8, grow=2)
        middle = row(self.formula, card(column(label(tr("Critical values"), "heading"), self.levers)), spacing=8)
        bottom = row(self.over_time, self.elasticity, spacing=8)
        layout = column(top, middle, bottom, spacing=8)
        for box, first, stretches in ((middle, 0, (3, 2)), (bottom, 0, (3, 2)), (layout, 1, (1, 1))):
            for index, stretch in enumerate(stretches, start=first):
                box.setStretch(index, stretch)
        self.setLayout(layout)
        self.depend_on(self.analyses.sensitivity, self.analyses.r0_formula)
        self.watch(session.results.updated, session.results.staleness_changed)

    def request(self) -> None:
        exploration = self.session.results.exploration
        if exploration and exploration.trajectory.scenario.model is self.session.state.scenario.model:
            dynamics = exploration.outlook.dynamics
            self.analyses.sensitivity.request(exploration.trajectory.scenario, partial(sensitivity_of, exploration))
            self.analyses.r0_formula.request((dynamics, self._ink), partial(typeset_r0, dynamics, self._ink))

    def show_results(self) -> None:
        computation, hold = self.analyses.sensitivity, self.session.state.dragging
        result, stale = computation.result, self.session.results.staleness
        self._show_matrices(result)
        self.levers.setEnabled(not (stale or computation.staleness))
        self.formula.setEnabled(not stale)
        self.veil(computation, *self.cards, refusal=stale)
        if result is None:
            self.levers.show_rows([], [])
            return
        header = ["", tr("Elasticity"), tr("{measure} < 1 if", measure=result.measure)]
        self.levers.show_rows(header, lever_rows(result), words=(0, 2))
        absence = result.exploration.outlook.reproduction.absence
        if result.over_time is not None:
            self.over_time.show_figure(over_time_figure(result, result.over_time, self.first_date), hold)
        else:
            self.over_time.set_veil(absence, opaque=True)
        self.elasticity.show_figure(elasticity_figure(result), hold)
        if not any(lever.elasticity for lever in result.levers):
            self.elasticity.set_veil(absence or tr("No small change of a parameter moves R₀."), opaque=True)

    def _show_matrices(self, result: Sensitivity | None) -> None:
        known, names, explanation, matrices = result and result.exploration.outlook.reproduction, [], "", {}
        if result and known and known.state is not None and known.new is not None and known.leaving is not None:
            model = result.exploration.outlook.dynamics.model
            names = [name for name in model.compartments if name in model.infected]
            if not layout_of(model).echoes:
                matrices = {"F": known.new, "V": known.leaving}
                explanation = tr("F holds the new infections, and V the other flows of the infected.")
            levels = [
                f"{symbol_text(n)} = {number_text(v)}"
                for n, v in zip(model.compartments, known.state, strict=True)
                if v
            ]
            explanation += " " + tr(
                "Disease-free state: {values}.", values="; ".join(levels[:6]) + "…" * (len(levels) > 6) or "0"
            )
        self.formula.show_numbers(names, matrices)
        self.formula.show_formulas(self.analyses.r0_formula, explanation)

    def tables(self) -> Tables:
        result = self.analyses.sensitivity.current
        if result is None or not self.session.results.is_current:
            return {}
        offered = {"R₀": tables.outlook_columns(result.exploration.outlook)}
        if result.over_time is not None:
            times = result.exploration.trajectory.times
            offered = {
                tr("R over time"): tables.reproduction_columns(times, result.over_time, result.delayed_ratio)
            } | offered
        return offered | (
            {tr("Elasticities and critical values"): tables.lever_columns(result.levers)} if result.levers else {}
        )
