"""What the plots of the running scenario have in common."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from core.analysis.dynamics import changes_with_time
from core.i18n import tr
from gui.captions import scenario_caption
from gui.formatting import moment_text
from gui.plots.card import PlotCard
from gui.plots.figure import Figure
from gui.state.session import Session
from gui.theme import Theme

if TYPE_CHECKING:
    from core.analysis.exploration import Exploration


def values_day_caption(session: Session) -> str:
    """Says which day's values an equilibrium is of, where that matters."""
    is_needed = changes_with_time(session.state.scenario)
    return (
        tr("With the values in force on {moment}.", moment=moment_text(session.results.cursor, None))
        if is_needed
        else ""
    )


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

    def showEvent(self, event: QShowEvent) -> None:
        self.redraw()

    def redraw(self) -> None:
        if self.isVisible() and (exploration := self.session.results.exploration):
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
        lines = (scenario_caption(trajectory.scenario), figure.caption, trajectory.stop)
        return replace(figure, caption="\n".join(map(str, filter(None, lines))))
