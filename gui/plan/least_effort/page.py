"""Least effort: the smallest intervention, or the latest start, that keeps a curve under capacity."""

from core.i18n import msg, tr
from core.plan.comparison.tables import curve_columns
from core.plan.interventions.plans import Plan
from core.plan.least_effort.result import LeastEffort, answer_columns, trial_columns
from gui.page import Tables
from gui.plan.least_effort import figures
from gui.plan.least_effort.controls import EffortControls
from gui.plan.page import PlanPage
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.scale import scaled
from gui.state.plan.baseline import shown_start
from gui.state.plan.editor import PlanEditor
from gui.state.plan.least_effort import Efforts
from gui.state.plan.plans import Plans
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import SIDE_WIDTH, STRETCH, button, card, column, holder, label, row, scrolling, side_scroller
from gui.widgets.notices import Notices
from gui.widgets.progress_strip import ProgressStrip


class LeastEffortPage(PlanPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session, theme, tr("Least effort"))
        self.efforts = session.part(Efforts)
        self._drawn: object = None
        self.controls = EffortControls(session)
        side = side_scroller(column(self.baseline, self.controls, STRETCH))
        side.setFixedWidth(scaled(SIDE_WIDTH))

        self.notices = Notices()
        self.headline, self.explanation = label(role="figure", wrap=True), label(wrap=True)
        self.add = button(tr("Add as a scenario"), self._add, "primary")
        top = row(self.headline, ProgressStrip(self.efforts.search), self.add, grow=0)
        self.curves = KeyedCard(tr("With and without it"), theme)
        self.peaks = KeyedCard(tr("The peak for each effort"), theme)
        Readout(self.curves.canvas, theme, self.moment)
        answer = card(column(top, self.explanation, spacing=2))
        results = column(self.watch_bar, answer, self.notices, self.curves, self.peaks)
        for place, plot, share in ((3, self.curves, 5), (4, self.peaks, 4)):
            plot.setMinimumHeight(scaled(42 * share))
            results.setStretch(place, share)
        self.setLayout(row(side, scrolling(holder(results)), grow=1))
        self.follow(self.efforts.changed)

    def refresh(self) -> None:
        self.efforts.compute()
        self.show_baseline()
        self.controls.show_question()
        search, start = self.efforts.search, shown_start(self.session)
        veil = self.refusals.reason() or search.staleness or (msg("Computing…") if search.result is None else None)
        result = None if veil else search.result
        if result:
            self._draw(result)
        self.headline.setText(figures.headline(result, start) if result else "–")
        self.explanation.setText(figures.explanation(result, start) if result else str(veil))
        self.notices.show_notices(figures.warnings(result, start) if result else ())
        plan = self._answer_plan()
        is_added = plan is not None and any(plan.interventions == own.interventions for own in self._plans())
        self.add.setEnabled(plan is not None and not is_added)
        self.add.setText(tr("Added to Scenarios") if is_added else tr("Add as a scenario"))
        has_trials = bool(search.result and search.result.trials)
        self.peaks.setVisible(has_trials)
        self.cards = [self.curves, self.peaks] if has_trials else [self.curves]
        for plot in (self.curves, self.peaks):
            plot.set_veil(veil)

    def tables(self) -> Tables:
        if (result := self.efforts.search.current) is None or self.refusals.reason():
            return {}
        start = shown_start(self.session)
        return {
            tr("Least effort"): answer_columns(result, start),
            tr("With and without it"): curve_columns(result.outcomes, start),
            **({tr("The peak for each effort"): trial_columns(result)} if result.trials else {}),
        }

    def is_catching_up(self) -> bool:
        return self.efforts.search.busy

    def _draw(self, result: LeastEffort) -> None:
        if (drawn := (result, start := shown_start(self.session))) != self._drawn:
            self._drawn = drawn
            self.curves.show_figure(figures.curves_figure(result, start))
            if result.trials:
                self.peaks.show_figure(figures.effort_figure(result, start))

    def _plans(self) -> tuple[Plan, ...]:
        return self.session.part(Plans).plans

    def _answer_plan(self) -> Plan | None:
        result = None if self.refusals.reason() else self.efforts.search.current
        return figures.answer_plan(result, shown_start(self.session)) if result else None

    def _add(self) -> None:
        if plan := self._answer_plan():
            self.session.part(PlanEditor).add(plan)
