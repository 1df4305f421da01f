"""Scenarios: plans of interventions, drawn over the baseline and summed up in a table."""

from PySide6.QtWidgets import QCheckBox

from core.errors import InputError
from core.i18n import msg, tr
from core.plan.comparison.result import PlanComparison
from core.plan.interventions.defaults import kinds_for, usual_intervention
from core.plan.interventions.plans import Intervention
from gui.page import Tables
from gui.plan.figures import plan_color
from gui.plan.fitting_table import FittingTable, Form
from gui.plan.page import PlanPage
from gui.plan.scenarios import figures
from gui.plan.scenarios.intervention_bands import BandStrip
from gui.plan.scenarios.panel import InterventionList, ScenarioList
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.scale import scaled
from gui.state.plan.baseline import end_of_data, shown_start
from gui.state.plan.editor import PlanEditor
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import SIDE_WIDTH, STRETCH, card, column, holder, label, row, scrolling, side_scroller
from gui.widgets.notices import Notices
from gui.widgets.progress_strip import ProgressStrip
from gui.widgets.sentence import Sentence

_PLOT_HEIGHT, _UNLIMITED = 160, 2**24 - 1


class ScenariosPage(PlanPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session, theme, tr("Scenarios"))
        self.editor = session.part(PlanEditor)
        self._drawn: object = None
        self.scenarios, self.interventions = ScenarioList(self.editor), InterventionList(session, self.editor)
        side = side_scroller(column(self.baseline, self.scenarios, self.interventions, STRETCH))
        side.setFixedWidth(scaled(SIDE_WIDTH))

        self.log_axis = QCheckBox(tr("Log scale"))
        self.plot = KeyedCard(tr("Scenarios"), theme, ProgressStrip(self.editor.comparison), self.log_axis)
        self.plot.canvas.setMinimumHeight(scaled(_PLOT_HEIGHT))
        self.bands = BandStrip(self.plot.canvas, theme)
        self.plot.body.addWidget(self.bands)
        self.cards = [self.plot]
        Readout(self.plot.canvas, theme, self.moment)
        self.finding, self.table = Sentence(), FittingTable(tr("Comparison of scenarios"))
        self.notes, self.notices = label(role="muted", wrap=True), Notices()
        self.numbers = card(column(self.finding, self.table, self.notes, spacing=2))
        results = column(self.watch_bar, self.plot, self.notices, self.numbers, grow=1)
        results.addStretch(0)
        self.setLayout(row(side, scrolling(holder(results)), grow=1))

        self.log_axis.clicked.connect(self.editor.set_log_axis)
        self.bands.edited.connect(self._take_band)
        self.bands.held.connect(self._hold_still)
        self.follow(self.editor.changed)

    def refresh(self) -> None:
        self.editor.compare()
        self.show_baseline()
        self.scenarios.show_plans()
        self.interventions.show_interventions()
        self.log_axis.setChecked(self.editor.log_axis)
        self._show_bands()
        computation = self.editor.comparison
        awaited = msg("Computing…") if computation.result is None else None
        veil = self.refusals.reason() or computation.staleness or awaited
        if computation.result:
            self._draw(computation.result)
        self.plot.set_veil(veil)
        self.numbers.setVisible(computation.result is not None and not computation.problem)
        self.numbers.setEnabled(not veil)
        self.notices.setEnabled(not veil)
        self.notices.show_notices(computation.result.cautions if computation.result and not computation.problem else ())

    def tables(self) -> Tables:
        if (comparison := self.editor.comparison.current) is None or self.refusals.reason():
            return {}
        return figures.comparison_tables(comparison, shown_start(self.session))

    def is_catching_up(self) -> bool:
        return self.editor.comparison.busy

    def _show_bands(self) -> None:
        baseline, plan = self.session.state.scenario, self.editor.plan
        kinds = kinds_for(baseline)
        self.bands.setVisible(bool(plan and kinds and self.editor.comparison.result))
        if plan and kinds:
            color, new = plan_color(self.editor.selected), usual_intervention(kinds[0], baseline)
            self.bands.show_bands(plan.interventions, color, baseline.days, new)

    def _draw(self, comparison: PlanComparison) -> None:
        start, data_end = shown_start(self.session), end_of_data(self.session)
        if (drawn := (comparison, start, self.editor.selected, self.editor.log_axis, data_end)) == self._drawn:
            return
        self._drawn = drawn
        figure = figures.overlay_figure(comparison, start, self.editor.selected, self.editor.log_axis)
        self.plot.show_figure(figures.with_fitted_days(figure, data_end) if data_end else figure)
        form = Form(*figures.comparison_rows(comparison, start), words=(0, 1))
        self.table.show_forms(form.wrapped(), form.turned().wrapped())
        self.finding.show_text(figures.finding(comparison))
        self.notes.setText(figures.table_notes(comparison, start))

    def _take_band(self, index: int, one: Intervention, gesture: object) -> None:
        try:
            self.editor.put(index, one, gesture)
        except InputError as error:
            self.session.announced.emit(str(error))

    def _hold_still(self, is_held: bool) -> None:
        """Notices come and go during a drag, and must not move the band from under the pointer."""
        self.plot.setMinimumHeight(self.plot.height() if is_held else 0)
        self.plot.setMaximumHeight(self.plot.height() if is_held else _UNLIMITED)
