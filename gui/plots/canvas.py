"""Draws a `Figure` with pyqtgraph, reusing its items from frame to frame."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from gui.plots.figure import Axis, Figure, Shape, Style, Trace
from gui.plots.items import Backdrop, RulerAxis
from gui.plots.pens import color_of, line_pen
from gui.theme import Theme

Span = tuple[float, float]


def held(shown: Span, needed: Span) -> Span:
    """`shown`, widened well beyond `needed` where that no longer fits, so that the axis seldom moves."""
    width = needed[1] - needed[0]
    slack = 0.028 * width  # less than the padding of any span
    return (
        needed[0] - 0.3 * width * (needed[0] < shown[0] - 2 * slack) if needed[0] + slack < shown[0] else shown[0],
        needed[1] + 0.5 * width if needed[1] - slack > shown[1] else shown[1],
    )


class Canvas(pg.PlotWidget):
    zoom_changed = Signal(bool)

    def __init__(self, theme: Theme, export_scale: float | None = None) -> None:
        """With `export_scale`, device pixels to a screen pixel, it draws for quality instead of speed."""
        pixel = export_scale or 1.0
        axes = {side: RulerAxis(side, theme, pixel) for side in ("bottom", "left", "right")}
        super().__init__(background=theme.card, axisItems=axes, enableMenu=False)
        self.figure: Figure | None = None
        self._theme, self._export_scale, self._axes = theme, export_scale, axes
        self._view = self.getPlotItem().getViewBox()
        self._backdrop = Backdrop(self._view, (axes["bottom"], axes["left"]), theme, pixel)
        self._drawn: list[tuple[Any, Style, tuple[object, ...]]] = []
        self._zoomed = False

        self.getPlotItem().hideButtons()
        self.getPlotItem().layout.setContentsMargins(2, 8, 14, 2)
        self.getPlotItem().hideAxis("right")
        axes["left"].setWidth(72)
        axes["right"].setWidth(66)
        axes["bottom"].setHeight(42)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._view.disableAutoRange()
        self._view.sigRangeChangedManually.connect(self._note_zoom)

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
        self._backdrop.describe(figure.marks, figure.left_half)
        for index, trace in enumerate(figure.traces):
            self._draw_trace(index, trace, figure.x, figure.right if trace.on_right and figure.right else figure.y)
        while len(self._drawn) > len(figure.traces):
            self._view.removeItem(self._drawn.pop()[0])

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
        if not np.allclose([x, y], self.spans(), rtol=1e-12, atol=0):
            self._view.setRange(xRange=x, yRange=y, padding=0)

    def _note_zoom(self, _: object) -> None:
        self._set_zoomed(True)

    def _set_zoomed(self, zoomed: bool) -> None:
        if zoomed != self._zoomed:
            self._zoomed = zoomed
            self.zoom_changed.emit(zoomed)

    def _draw_trace(self, index: int, trace: Trace, x_axis: Axis, y_axis: Axis) -> None:
        if index == len(self._drawn) or self._drawn[index][1] != trace.style:
            for item, *_ in self._drawn[index : index + 1]:
                self._view.removeItem(item)
            item = self._new_item(trace.style)
            item.setZValue(index)
            self._view.addItem(item, ignoreBounds=True)
            self._drawn[index : index + 1] = [(item, trace.style, ())]
        item, _, previous = self._drawn[index]
        content = (trace.x.tobytes(), trace.y.tobytes(), x_axis.ruler, y_axis.ruler)
        if content == previous:
            return
        self._drawn[index] = (item, trace.style, content)
        x, y = x_axis.ruler.place(trace.x), y_axis.ruler.place(trace.y)
        finite = np.isfinite(x + y)
        if not trace.style.is_line:
            item.setData(x=x[finite], y=y[finite])
        elif finite.all():
            item.setData(x, y, connect="all", skipFiniteCheck=True)
        else:
            item.setData(x, y, connect="finite", skipFiniteCheck=False)

    def _new_item(self, style: Style) -> Any:
        color, pixel = color_of(style, self._theme), self._export_scale or self.devicePixelRatioF()
        if style.is_line:
            dashed = style.shape is Shape.DASHES
            pen = line_pen(color, style.size * pixel, dashed)
            item = pg.PlotCurveItem(pen=pen, antialias=True)
            # Separate segments paint many times faster than one path, but would restart a dash pattern.
            item.setSegmentedLineMode("off" if dashed or self._export_scale else "on")
            return item
        filled = style.shape is Shape.DOTS
        item = pg.ScatterPlotItem(
            size=style.size, pen=None if filled else line_pen(color, 1.3 * pixel), brush=color if filled else None
        )
        if self._export_scale:
            item.setExportMode(True, {"antialias": True, "resolutionScale": self._export_scale})
        return item
