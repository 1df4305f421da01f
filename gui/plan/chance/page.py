"""Chance: the same scenario run many times, with whole people who move at random."""

from datetime import date

from core.i18n import tr
from core.plan.stochastic.ensemble import Ensemble, recorded_curves
from core.plan.stochastic.outcomes import fates_of
from core.solve.curves import ModelCurve
from gui.explore.side_panel import SidePanel
from gui.formatting import moment_text
from gui.page import Page, Tables
from gui.plan.chance import wording
from gui.plan.chance.controls import ChanceControls
from gui.plan.chance.figures import paths_figure, size_figure
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.scale import scaled
from gui.state.plan.baseline import shown_start
from gui.state.plan.chance import ChanceState
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import SIDE_WIDTH, column, holder, row
from gui.widgets.key_figure import KeyFigure
from gui.widgets.progress_strip import ProgressStrip
from gui.widgets.remarks import Remarks
from gui.widgets.sentence import Sentence


class ChancePage(Page):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self.state = state = session.part(ChanceState)
        self.panel, self.controls = SidePanel(session, theme, with_diagram=False), ChanceControls(state)
        self.progress = ProgressStrip(state.runs)
        self.figures = [KeyFigure() for _ in wording.headlines(None, None, self.state.curve)]
        self.sentence, self.remarks = Sentence(), Remarks()
        self.paths, self.sizes = KeyedCard(tr("Possible courses"), theme), KeyedCard(tr("Final size"), theme)
        self.cards = [self.paths, self.sizes]
        self._drawn: object = None
        Readout(self.paths.canvas, theme, self._moment)

        side = holder(column(self.panel, self.controls, grow=0))
        side.setFixedWidth(scaled(SIDE_WIDTH))
        plots = row(self.paths, self.sizes)
        plots.setStretch(0, 3)
        plots.setStretch(1, 2)
        results = column(row(*self.figures), self.sentence, plots, self.remarks, self.progress, grow=2)
        self.setLayout(row(side, results, spacing=8, grow=1))
        self.watch(state.changed, session.state.rejection_changed, self.controls.validity_changed)

    def tables(self) -> Tables:
        if (ensemble := self._current()) is None:
            return {}
        return wording.csv_tables(ensemble, fates_of(ensemble, self.state.choices.threshold))

    def subject(self) -> str:
        return " ".join(filter(None, (super().subject(), self.state.choices.plan)))

    def is_catching_up(self) -> bool:
        return self.state.runs.busy or self.state.is_waiting

    def refresh(self) -> None:
        state, baseline, curve = self.state, self.session.state.scenario, self.state.curve
        state.request()
        self.controls.show_state(baseline, recorded_curves(baseline.model), curve)
        ensemble, problem = self._current(), state.runs.problem
        subject = (ensemble, curve, state.choices, self._start(), problem)
        if subject != self._drawn:
            self._drawn = subject
            self._show(ensemble, curve)
        rejection = self._is_rejected() and tr("Out of date: correct the value marked in red")
        veil = problem or rejection or (state.is_waiting and tr("Computing…")) or state.runs.staleness
        self.paths.set_veil(veil, opaque=bool(problem))
        self.sizes.set_veil(veil and " ", opaque=bool(problem))
        self.paths.key.setVisible(not problem)
        self.remarks.setEnabled(not veil)

    def _show(self, ensemble: Ensemble | None, curve: ModelCurve) -> None:
        fates = fates_of(ensemble, self.state.choices.threshold) if ensemble else None
        for figure, headline in zip(self.figures, wording.headlines(ensemble, fates, curve), strict=True):
            figure.show_figure(*headline)
        self.sentence.show_text(wording.finding(ensemble, fates, curve) if ensemble else "")
        if ensemble is None:
            if self.state.runs.problem:
                self.remarks.show_remarks([], [])
                self.sizes.hide()
            return
        caption = wording.caption(ensemble, self.session.state.scenario, self.state.choices.plan)
        self.paths.show_figure(paths_figure(ensemble, curve, self._start(), caption))
        sizes = size_figure(ensemble, fates, curve, caption)
        self.sizes.setVisible(sizes is not None)
        self.cards[1:] = [self.sizes] if sizes else []
        if sizes:
            self.sizes.show_figure(sizes)
        notes = " ".join(wording.suggestion(ensemble, fates) + wording.assumptions(ensemble, fates))
        self.remarks.show_remarks(wording.warnings(ensemble, fates), [notes])

    def _current(self) -> Ensemble | None:
        return None if self._is_rejected() or self.state.is_waiting else self.state.runs.current

    def _is_rejected(self) -> bool:
        return self.controls.is_rejected or self.session.state.rejected

    def _start(self) -> date | None:
        return shown_start(self.session)

    def _moment(self, day: float) -> str:
        return moment_text(day, self._start())
