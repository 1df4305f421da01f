"""What the three plots of Explore have in common."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from gui.explore.captions import scenario_caption
from gui.plots.card import PlotCard
from gui.plots.figure import Figure
from gui.state.session import Session
from gui.theme import Theme

if TYPE_CHECKING:
    from core.analysis.exploration import Exploration


class ResultCard(PlotCard):
    def __init__(self, title: str, session: Session, theme: Theme, *controls: QWidget) -> None:
        super().__init__(title, theme, *controls)
        self.session = session
        self._subject: object = None
        session.results.updated.connect(self.redraw)
        session.results.staleness_changed.connect(self.update_veil)
        session.state.drag_ended.connect(self.redraw)

    def draw(self, exploration: Exploration, hold: bool) -> None:
        raise NotImplementedError

    def redraw(self) -> None:
        if exploration := self.session.results.exploration:
            scenario = exploration.trajectory.scenario
            subject = (scenario.model, scenario.preset, scenario.days)
            is_new, self._subject = subject != self._subject, subject
            self.draw(exploration, hold=self.session.state.dragging and not is_new)
            if is_new:
                self.canvas.reset_zoom()
        self.update_veil()

    def update_veil(self) -> None:
        self.set_veil(self.session.results.staleness)

    def exportable(self) -> Figure | None:
        figure, results = super().exportable(), self.session.results
        if figure is None or results.exploration is None or not results.is_current:
            return None
        trajectory = results.exploration.trajectory
        caption = scenario_caption(trajectory.scenario)
        return replace(figure, caption=f"{caption}\n{trajectory.stop}" if trajectory.stop else caption)
