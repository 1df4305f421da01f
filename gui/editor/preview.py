"""Beside the forms: the draft's diagram, its equations and a trial run."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from core.editor.equations import equations_latex
from core.i18n import tr
from gui.captions import scenario_caption
from gui.diagram.export import diagram_svg, diagram_tikz
from gui.diagram.view import DiagramView
from gui.editor.drawing_card import DrawingCard
from gui.editor.equations_svg import equations_svg
from gui.explore.time_series_figure import choose_split, model_entries, shown_curves, time_series_figure, with_split
from gui.page import page_tabs
from gui.plots.card import KeyedCard
from gui.plots.figure import Figure
from gui.state.editor.draft import Draft
from gui.state.editor.preview import Preview
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, column, row, scrolling
from gui.widgets.equations import Formulas

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory

_LULL_MS = 120  # laying out a diagram between two keystrokes would make typing drag


def _trial_figure(trajectory: Trajectory) -> Figure:
    model = trajectory.scenario.model
    entries = model_entries(trajectory, shown_curves(model, {}, []))
    split = choose_split(model, entries)
    figure = time_series_figure(trajectory, with_split(entries, split), split, False, None)
    return replace(figure, caption=scenario_caption(trajectory.scenario))


class PreviewPane(QWidget):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._draft, self._preview, self._ink = session.part(Draft), session.part(Preview), theme.ink
        self._drawn: Trajectory | None = None
        self.diagram, self.formulas = DiagramView(theme), Formulas(tr("Equations"))
        area = scrolling(self.formulas)
        self.formulas.setAutoFillBackground(False)
        area.viewport().setAutoFillBackground(False)
        self.diagram_card = DrawingCard(session, tr("Flow diagram"), self.diagram, diagram_svg, diagram_tikz)
        self.equations_card = DrawingCard(session, tr("Equations"), area, equations_svg, equations_latex)
        self.trial = KeyedCard(tr("Trial run"), theme)
        self.bar = page_tabs(tr("Preview"), [tr("Equations"), tr("Trial run")])
        self.bar.setCurrentIndex(self._draft.open_tabs.get("preview", 0))
        self._stack = QStackedWidget()
        self._stack.addWidget(self.equations_card)
        self._stack.addWidget(self.trial)
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        layout = column(self.diagram_card, row(self.bar, STRETCH), self._stack)
        layout.setStretch(0, 9)
        layout.setStretch(2, 10)
        self.setLayout(layout)

        self.lull = QTimer(self, singleShot=True, interval=_LULL_MS)
        self.lull.timeout.connect(self._draw_diagram)
        self.bar.currentChanged.connect(self._turn)
        self._preview.equations.changed.connect(self._show_equations)
        self._preview.trial.changed.connect(self._show_trial)
        self._turn(self.bar.currentIndex())

    def show_draft(self) -> None:
        self._preview.request(self._ink)
        if self.diagram.model is None:
            self._draw_diagram()
        else:
            self.lull.start()
        self.diagram_card.show_state()
        self._show_equations()
        self._show_trial()

    def _draw_diagram(self) -> None:
        if (sketch := self._draft.review.sketch) and sketch is not self.diagram.model:
            self.diagram.show_model(sketch)

    def _show_equations(self) -> None:
        equations = self._preview.equations
        if equations.current is not None or equations.problem:
            self.formulas.show_images(equations.current or [])
        self.equations_card.show_state(equations.current is not None, equations.problem)

    def _show_trial(self) -> None:
        trial = self._preview.trial
        if trial.current and trial.current is not self._drawn:
            self._drawn = trial.current
            self.trial.show_figure(_trial_figure(trial.current))
        is_complete = self._draft.review.model is not None
        self.trial.set_veil(trial.staleness if is_complete else tr("It will run once the model is complete."))

    def _turn(self, tab: int) -> None:
        self._draft.open_tabs["preview"] = tab
        self._stack.setCurrentIndex(tab)
