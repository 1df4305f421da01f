"""Draws a `Figure` with pyqtgraph."""

from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGraphicsItem

from gui.plots.areas import Areas
from gui.plots.figure import Figure
from gui.plots.items import Backdrop, RulerAxis
from gui.plots.traces import Traces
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


class Canvas(pg.PlotWidget):
    zoom_changed = Signal(bool)
    clicked = Signal(float, float)  # in values

    def __init__(self, theme: Theme, for_export: bool = False) -> None:
        axes = {side: RulerAxis(side, theme) for side in ("bottom", "left", "right")}
        super().__init__(background=theme.card, axisItems=axes, enableMenu=False)
        self.figure: Figure | None = None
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
        self.getPlotItem().layout.setContentsMargins(2, 8, 28, 2)
        self.getPlotItem().hideAxis("right")
        axes["left"].setWidth(72)
        axes["right"].setWidth(66)
        axes["bottom"].setHeight(42)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._view.disableAutoRange()
        self._view.sigRangeChangedManually.connect(self._note_zoom)
        self.scene().sigMouseClicked.connect(self._note_click)

    def draw(self, figure: Figure, hold: bool = False) -> None:
        """With `hold`, the axes stay put while the curves fit: it repaints faster and shows the change better."""
        before, self.figure = self.figure, figure
        same_axes = before is not None and (before.x.ruler, before.y.ruler) == (figure.x.ruler, figure.y.ruler)
        if not same_axes:
            self._set_zoomed(False)
        for side, axis in (("bottom", figure.x), ("left", figure.y), ("right", figure.right)):
            if axis:
                self._axes[side].describe(axis)
        if (figure.right is not None) != self._axes["right"].isVisible():
            self.getPlotItem().showAxis("right", figure.right is not None)
        if not self._zoomed:
            spans = [figure.x.span, figure.y.span]
            if hold and same_axes:
                spans = [held(shown, needed) for shown, needed in zip(self.spans(), spans, strict=True)]
            self._set_spans(*spans)
        for layer in self._layers:
            layer.show_figure(figure)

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

    def _set_spans(self, x: Span, y: Span) -> None:
        if [x, y] != self.spans():
            self._view.setRange(xRange=x, yRange=y, padding=0)

    def _note_click(self, click: Any) -> None:
        is_inside = self._view.sceneBoundingRect().contains(click.scenePos())
        if self.figure and is_inside and click.button() == Qt.MouseButton.LeftButton and not click.isAccepted():
            place = self._view.mapSceneToView(click.scenePos())
            self.clicked.emit(self.figure.x.ruler.value(place.x()), self.figure.y.ruler.value(place.y()))

    def _note_zoom(self, _: object) -> None:
        self._set_zoomed(True)

    def _set_zoomed(self, zoomed: bool) -> None:
        if zoomed != self._zoomed:
            self._zoomed = zoomed
            self.zoom_changed.emit(zoomed)
