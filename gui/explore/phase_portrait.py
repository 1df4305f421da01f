"""One compartment against another."""

from __future__ import annotations

from typing import TYPE_CHECKING

from core.i18n import tr
from core.model.model import Model
from core.model.symbols import symbol_text
from gui.explore.captions import compartment_unit, named
from gui.explore.cards import ResultCard
from gui.formatting import moment_text
from gui.plots.colors import colors_of
from gui.plots.figure import INK, Axis, Figure, Shape, Style, Trace, extent, padded
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import combo, label

if TYPE_CHECKING:
    from core.analysis.exploration import Exploration
    from core.solve.trajectory import Trajectory


def phase_figure(trajectory: Trajectory, across: str, up: str, cursor: float) -> Figure:
    model, now = trajectory.scenario.model, trajectory.nearest(cursor)
    x, y = trajectory.compartments[across], trajectory.compartments[up]
    traces = (
        Trace(x, y, Style(colors_of(model)[up]), tr("Path of the epidemic")),
        Trace(x[:1], y[:1], Style(INK, Shape.RINGS, 9), moment_text(0, None)),
        Trace(x[[now]], y[[now]], Style(INK, Shape.DOTS, 10), moment_text(trajectory.times[now], None)),
    )
    x_title = f"{named(across, model.compartments[across].label)} ({compartment_unit(model, across)})"
    y_title = f"{symbol_text(up)} ({compartment_unit(model, up)})"
    return Figure(tr("Phase portrait"), Axis(x_title, padded(*extent(x))), Axis(y_title, padded(*extent(y))), traces)


class PhasePortraitCard(ResultCard):
    def __init__(self, session: Session, theme: Theme) -> None:
        across, up = combo(tr("Horizontal axis")), combo(tr("Vertical axis"))
        super().__init__(tr("Phase portrait"), session, theme, up, label(tr("against"), "muted"), across)
        self.pickers = (across, up)
        self._model: Model | None = None
        for picker in self.pickers:
            picker.setToolTip(picker.accessibleName())
            picker.setMinimumWidth(52)
            picker.activated.connect(self._choose_axes)
        session.results.cursor_moved.connect(self.redraw)
        self.redraw()

    def draw(self, exploration: Exploration, hold: bool) -> None:
        model = exploration.trajectory.scenario.model
        across, up = self.session.view_of(model).phase_axes
        if model is not self._model:
            self._model = model
            for picker, chosen in zip(self.pickers, (across, up), strict=True):
                picker.clear()
                for name in model.compartments:
                    picker.addItem(symbol_text(name), name)
                picker.setCurrentIndex(picker.findData(chosen))
        self.canvas.draw(phase_figure(exploration.trajectory, across, up, self.session.results.cursor), hold)

    def _choose_axes(self) -> None:
        if self._model:
            self.session.view_of(self._model).phase_axes = [picker.currentData() for picker in self.pickers]
            self.redraw()
            self.canvas.reset_zoom()
