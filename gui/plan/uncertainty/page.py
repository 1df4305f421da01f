"""Uncertainty: every scenario under the same draws, as bands, chances and a ranking."""

from datetime import date

from PySide6.QtWidgets import QCheckBox

from core.i18n import msg, tr
from core.plan.comparison.result import Toll
from core.plan.uncertainty.result import Study
from gui.page import Tables
from gui.plan.fitting_table import FittingTable, Form
from gui.plan.page import PlanPage
from gui.plan.uncertainty import wording
from gui.plan.uncertainty.controls import SourceCard
from gui.plan.uncertainty.figures import band_note, bands_figure, ranking_figure
from gui.plan.wording import plan_name, toll_names
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.scale import scaled
from gui.state.plan.baseline import shown_start
from gui.state.plan.uncertainty import Uncertainties
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets import basic
from gui.widgets.basic import STRETCH, card, column, combo, holder, label, row, show_choices
from gui.widgets.notices import Notices
from gui.widgets.progress_strip import ProgressStrip
from gui.widgets.sentence import Sentence

_PLOT_HEIGHT, _AXIS_HEIGHT, _BAR_HEIGHT = 170, 50, 30


class UncertaintyPage(PlanPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session, theme, tr("Uncertainty"))
        self.state = session.part(Uncertainties)
        self._drawn: object = None
        self.source = SourceCard(session)
        side = column(basic.side_scroller(column(self.baseline, self.source, STRETCH)), ProgressStrip(self.state.study))
        panel = holder(side)
        panel.setFixedWidth(scaled(basic.SIDE_WIDTH))

        self.plan, self.toll = combo(tr("Scenario whose bands are shown")), combo(tr("Figure to rank the values by"))
        self.log_axis = QCheckBox(tr("Log scale"))
        self.plot, self.ranking = KeyedCard(tr("Bands"), theme, self.log_axis), KeyedCard(tr("What matters"), theme)
        self.plot.body.insertWidget(1, self.plan)
        self.ranking.body.insertWidget(1, self.toll)
        self.cards = [self.plot, self.ranking]
        self.plot.canvas.setMinimumHeight(scaled(_PLOT_HEIGHT))
        Readout(self.plot.canvas, theme, self.moment)
        plots = row(self.plot, self.ranking)
        plots.setStretch(0, 2)
        plots.setStretch(1, 1)

        self.finding, self.table, self.notices = Sentence(), FittingTable(tr("Figures and their intervals")), Notices()
        note = label(band_note(), "muted", wrap=True)
        self.numbers = card(column(self.finding, self.table, note, spacing=2))
        results = column(self.watch_bar, self.notices, plots, self.numbers, grow=2)
        self.setLayout(row(panel, basic.scrolling(holder(results)), grow=1))

        self.plan.activated.connect(self._take_plan)
        self.toll.activated.connect(self._take_toll)
        self.log_axis.clicked.connect(self._take_log_axis)
        self.follow(self.state.changed)

    def refresh(self) -> None:
        self.state.request()
        self.show_baseline()
        self.source.show_choices()
        work = self.state.study
        is_awaited = work.result is None or (work.current is not None and self.state.current is None)
        veil = self.refusals.reason() or work.staleness or (msg("Computing…") if is_awaited else None)
        if work.result:
            self._draw(work.result, shown_start(self.session))
        for plot in self.cards:
            plot.set_veil(veil)
        study = None if work.problem else work.result
        self.numbers.setVisible(study is not None)
        self.notices.show_notices(study.cautions if study else ())
        for part in (self.numbers, self.notices):
            part.setEnabled(not veil)

    def tables(self) -> Tables:
        if (study := self.state.current) is None or self.refusals.reason():
            return {}
        return wording.study_tables(study, shown_start(self.session))

    def is_catching_up(self) -> bool:
        return self.state.study.busy

    def _draw(self, study: Study, start: date | None) -> None:
        choices = self.state.choices
        shown, toll = choices.shown_in(study)
        if (drawn := (study, start, shown, toll, choices.log_axis)) == self._drawn:
            return
        self._drawn = drawn
        show_choices(
            self.plan, {one.plan.name: plan_name(one.plan) for one in study.spreads}, study.spreads[shown].plan.name
        )
        show_choices(self.toll, {one.value: toll_names()[one][0] for one in study.spreads[0].tolls}, toll.value)
        self.log_axis.setChecked(choices.log_axis)
        self.plot.show_figure(bands_figure(study, shown, start, choices.log_axis))
        self.ranking.show_figure(ranking := ranking_figure(study, shown, toll))
        self.ranking.canvas.setMinimumHeight(scaled(_AXIS_HEIGHT + _BAR_HEIGHT * len(ranking.notes)))
        header, rows = wording.study_rows(study)
        self.table.show_forms(Form(header, rows), Form(header, wording.with_intervals_below(rows)))
        self.finding.show_text(f"{wording.finding(study)} {wording.ranking_finding(study, shown, toll)}")

    def _take_plan(self, index: int) -> None:
        self.state.choose(shown_plan=self.plan.itemData(index))

    def _take_toll(self, index: int) -> None:
        self.state.choose(ranked_toll=Toll(self.toll.itemData(index)))

    def _take_log_axis(self, is_on: bool) -> None:
        self.state.choose(log_axis=is_on)
