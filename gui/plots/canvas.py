"""Draws a `Figure` with pyqtgraph."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtWidgets import QApplication, QGraphicsItem

from gui.plots.areas import Areas
from gui.plots.figure import Figure
from gui.plots.items import Backdrop, Pixels, RulerAxis
from gui.plots.rulers import Categories, Linear
from gui.plots.traces import Traces
from gui.scale import FONT_PIXELS, zoom
from gui.theme import Theme

Span = tuple[float, float]


def held(shown: Span, needed: Span) -> Span:
    """`shown` while `needed` fits and fills a fair part of it. Else a span with room to spare, so it seldom moves."""
    width = needed[1] - needed[0]
    if 6 * width < shown[1] - shown[0]:
        return needed[0], needed[1] + 0.2 * width
    slack = 0.028 * width  # less than the padding of any span
    low = shown[0] if needed[0] + slack >= shown[0] else needed[0]
    if needed[0] + 2 * slack < shown[0]:  # more than the padding below an axis that starts at zero
        low -= 0.3 * width
    return low, needed[1] + 0.5 * width if needed[1] - slack > shown[1] else shown[1]


def _same_rulers(before: Figure | None, figure: Figure) -> bool:
    return before is not None and (before.x.ruler, before.y.ruler) == (figure.x.ruler, figure.y.ruler)


class Canvas(pg.PlotWidget):
    zoom_changed = Signal(bool)
    view_moved = Signal()  # by the user
    clicked = Signal(float, float)  # in values

    def __init__(self, theme: Theme, for_export: bool = False) -> None:
        font = QApplication.font()
        if for_export:  # the same in presentation mode
            font.setPixelSize(FONT_PIXELS)
        axes = {side: RulerAxis(side, theme, font) for side in ("bottom", "left", "right")}
        super().__init__(background=theme.card, axisItems=axes, enableMenu=False)
        self.figure: Figure | None = None
        self.setFont(font)
        self._axes = axes
        self._view = self.getPlotItem().getViewBox()
        self._layers = (
            Backdrop(self._view, (axes["bottom"], axes["left"]), theme),
            Areas(self._view, theme),
            Traces(self._view, theme, for_export),
        )
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        if not for_export:
            for axis in axes.values():
                axis.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._zoomed = False

        self.getPlotItem().hideButtons()
        self.destroyed.connect(self.getPlotItem().ctrlMenu.deleteLater)  # it has no parent, and would outlive the plot
        self.getPlotItem().layout.setContentsMargins(2, 8, 28, 2)
        self.getPlotItem().hideAxis("right")
        self._size = size = 1.0 if for_export else zoom()
        axes["left"].setWidth(72 * size)
        axes["right"].setWidth(66 * size)
        axes["bottom"].setHeight(42 * size)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._view.disableAutoRange()
        self._view.sigRangeChangedManually.connect(self._note_zoom)
        self.scene().sigMouseClicked.connect(self._note_click)

    def draw(self, figure: Figure, hold: bool = False) -> None:
        """With `hold`, the axes stay put while the curves fit: it repaints faster and shows the change better."""
        spans, before, self.figure = self.spans_for(figure, hold), self.figure, figure
        if not _same_rulers(before, figure):
            self._set_zoomed(False)
        for side, axis in (("bottom", figure.x), ("left", figure.y), ("right", figure.right)):
            if axis:
                self._axes[side].describe(axis)
        is_bare = not figure.y.title and figure.y.ruler == Categories()
        if (width := self._size * (8 if is_bare else 72)) != self._axes["left"].fixedWidth:
            self._axes["left"].setWidth(width)
        if (figure.right is not None) != self._axes["right"].isVisible():
            self.getPlotItem().showAxis("right", figure.right is not None)
        self._set_spans(*spans)
        for layer in self._layers:
            layer.show_figure(figure)

    def spans_for(self, figure: Figure, hold: bool) -> list[Span]:
        """Those that drawing it would give."""
        needed = [figure.x.span, figure.y.span]
        if not (_same_rulers(self.figure, figure) and (hold or self._zoomed)):
            return needed
        return self.spans() if self._zoomed else [*map(held, self.spans(), needed)]

    def spans(self) -> list[Span]:
        return [(low, high) for low, high in self._view.viewRange()]

    def figure_in_view(self) -> Figure | None:
        if self.figure is None:
            return None
        x, y = self.spans()
        return replace(self.figure, x=replace(self.figure.x, span=x), y=replace(self.figure.y, span=y))

    def reset_zoom(self) -> None:
        self._set_zoomed(False)
        if self.figure:
            self._set_spans(self.figure.x.span, self.figure.y.span)
            self.view_moved.emit()

    def _set_spans(self, x: Span, y: Span) -> None:
        if [x, y] != self.spans():
            self._view.setRange(xRange=x, yRange=y, padding=0)

    def values_at(self, position: QPointF) -> tuple[float, float] | None:
        """At a point of the scene, if it is inside the axes."""
        if self.figure is None or not self._view.sceneBoundingRect().contains(position):
            return None
        place = self._view.mapSceneToView(position)
        return self.figure.x.ruler.value(place.x()), self.figure.y.ruler.value(place.y())

    def pixels_apart(self, point: tuple[float, float], x: ArrayLike, y: ArrayLike) -> Pixels:
        rulers = (self.figure.x.ruler, self.figure.y.ruler) if self.figure else (Linear(), Linear())
        across, up = (
            ruler.place(many) - ruler.place(one) for ruler, many, one in zip(rulers, (x, y), point, strict=True)
        )
        width, height = self._view.viewPixelSize()
        return np.asarray(np.hypot(across / width, up / height))

    def _note_click(self, click: Any) -> None:
        if (
            click.button() == Qt.MouseButton.LeftButton
            and not click.isAccepted()
            and (place := self.values_at(click.scenePos()))
        ):
            self.clicked.emit(*place)

    def _note_zoom(self, _: object) -> None:
        self._set_zoomed(True)
        self.view_moved.emit()

    def _set_zoomed(self, zoomed: bool) -> None:
        if zoomed != self._zoomed:
            self._zoomed = zoomed
            self.zoom_changed.emit(zoomed)
