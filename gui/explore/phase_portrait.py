"""One compartment against another, over the direction field."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QResizeEvent

from core.analysis.phase_field import PhaseField, Plane, phase_field, plane_of
from core.errors import InputError
from core.i18n import tr
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from gui.explore.cards import ResultCard, values_day_caption
from gui.explore.phase_figure import absent_field, field_traces, phase_figure
from gui.plots.figure import INK, Figure, Shape, Trace
from gui.plots.handles import PointHandle
from gui.plots.key import Key
from gui.scale import scaled
from gui.state.paths import OtherPaths, started_at
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import combo, flat_button, label, show_choices, tooltip

if TYPE_CHECKING:
    from core.analysis.equilibria import Equilibria
    from core.analysis.exploration import Exploration

_PIXELS_PER_ARROW = 34
_MOST_NAMED = 3
_HEIGHT_FOR_KEY = 230


class PhasePortraitCard(ResultCard):
    """A `roomy` one reaches farther for equilibria, and names everything in its legend."""

    def __init__(self, session: Session, theme: Theme, roomy: bool = False) -> None:
        across, up = combo(tr("Horizontal axis")), combo(tr("Vertical axis"))
        paths = session.part(OtherPaths)
        clear = flat_button(tr("Clear"), paths.clear, tr("Remove the other paths"))
        super().__init__(tr("Phase portrait"), session, theme, clear, up, label(tr("against"), "muted"), across)
        self.pickers, self.clear, self.key = (across, up), clear, Key(theme)
        self.field: PhaseField | None = None
        self.plane: Plane | None = None
        self._paths, self._roomy = paths, roomy
        self._grabbed: Scenario | None = None
        self._slices: tuple[object, list[int]] = (None, [])
        self._start = PointHandle(self.canvas, theme)
        self.body.insertWidget(1, self.key)
        self.canvas.setToolTip(
            tooltip(tr("Click to start another path there. Drag the ring to move the initial values."))
        )
        clear.hide()
        for picker in self.pickers:
            picker.setToolTip(picker.accessibleName())
            picker.setMinimumWidth(scaled(52))
            picker.activated.connect(self._choose_axes)
        for signal in (session.results.spectrum_updated, paths.runs.changed, self.canvas.view_moved):
            signal.connect(self.redraw)
        self.canvas.clicked.connect(self._add_path)
        self._start.grabbed.connect(self._grab_start)
        self._start.moved.connect(self._move_start)
        self._start.dropped.connect(self._drop_start)

    def draw(self, exploration: Exploration, hold: bool) -> None:
        results, trajectory = self.session.results, exploration.trajectory
        model, found = trajectory.scenario.model, results.search.found
        axes = self.session.view_of(model).phase_axes
        if not hold:
            for picker, chosen in zip(self.pickers, axes, strict=True):
                show_choices(picker, {name: symbol_text(name) for name in model.compartments}, chosen)
        self._paths.update()
        self.clear.setVisible(bool(self._paths.starts))
        others = [] if self._paths.runs.problem else self._paths.runs.result or []
        figure = phase_figure(
            [trajectory, *others], axes, results.cursor, found.items if found else (), 3 if self._roomy else 0.3
        )
        self.field = self.plane = None
        if found and axes[0] != axes[1]:
            figure = self._with_field(figure, exploration, found, axes, hold)
        self.canvas.draw(figure, hold)
        self._start.show_at(*(trajectory.scenario.initial[name] for name in axes))
        if found or not hold:
            self.key.show_figure(replace(figure, traces=tuple(filter(self._needs_key, figure.traces))))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        QTimer.singleShot(0, self, self.redraw)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._grabbed:  # the release will never come
            self._drop_start()

    def exportable(self) -> Figure | None:
        is_whole = self.session.results.search.complete and not self._paths.runs.busy
        return super().exportable() if is_whole else None

    def _with_field(
        self, figure: Figure, exploration: Exploration, found: Equilibria, axes: list[str], hold: bool
    ) -> Figure:
        trajectory, dynamics = exploration.trajectory, found.dynamics
        model, names = trajectory.scenario.model, list(trajectory.compartments)
        self.plane = plane = plane_of(model, found.totals, (names.index(axes[0]), names.index(axes[1])))
        if dynamics.has_delays:
            return replace(figure, traces=(absent_field(), *figure.traces), caption=values_day_caption(self.session))
        now = trajectory.nearest(self.session.results.cursor)
        through = np.array([levels[now] for levels in trajectory.compartments.values()])
        if not hold or self._slices[0] is not plane:
            self._slices = (plane, plane.deciding(dynamics, through))
        held, name = [symbol_text(names[column]) for column in self._slices[1]], tr("Direction")
        if held:
            listed = ", ".join(held) if len(held) <= _MOST_NAMED else tr("the rest")
            name = tr("Slice: {names} as at the dot", names=listed)
        across, up = self.canvas.spans_for(figure, hold)
        if min(across[1], up[1]) <= 0:
            return figure
        counts = (
            max(4, (self.canvas.width() - scaled(100)) // scaled(_PIXELS_PER_ARROW)),
            max(4, (self.canvas.height() - scaled(50)) // scaled(_PIXELS_PER_ARROW)),
        )
        self.field = phase_field(dynamics, plane, through, (across, up), counts)
        traces = (*field_traces(model, axes, self.field, (across, up), name), *figure.traces)
        return replace(figure, traces=traces, caption=values_day_caption(self.session))

    def _needs_key(self, trace: Trace) -> bool:
        if not self._roomy and self.height() < scaled(_HEIGHT_FOR_KEY):  # only what the arrows are must still be said
            return trace.style.shape is Shape.ARROWS and trace.label != tr("Direction")
        is_obvious = trace.style.color == INK or trace.style.shape is Shape.LINE or trace.label == tr("Direction")
        if len(trace.x) == 1 and trace.style.color != INK:
            (left, right), (bottom, top) = self.canvas.spans()
            return bool(left <= trace.x[0] <= right and bottom <= trace.y[0] <= top)
        return self._roomy or not is_obvious

    def _choose_axes(self) -> None:
        if exploration := self.session.results.exploration:
            view = self.session.view_of(exploration.trajectory.scenario.model)
            view.phase_axes = [picker.currentData() for picker in self.pickers]
            self.redraw()
            self.canvas.reset_zoom()

    def _add_path(self, x: float, y: float) -> None:
        if self.plane and self.session.results.is_current:
            self._paths.add((self.plane, x, y))

    def _grab_start(self) -> None:
        self._grabbed = self.session.state.scenario
        self.session.state.set_dragging(True)

    def _move_start(self, x: float, y: float) -> None:
        if self.plane and self._grabbed and self.session.state.scenario.model is self._grabbed.model:
            with suppress(InputError):  # beyond what a scenario may hold
                self.session.state.edit(started_at(self._grabbed, self.plane, x, y), gesture="initial point")

    def _drop_start(self) -> None:
        self._grabbed = None
        self.session.state.set_dragging(False)
