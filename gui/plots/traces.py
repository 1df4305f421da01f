"""Paints all of a figure's traces as one item, in the view's own pixels.

One pyqtgraph item for each trace spent about half of a frame on bounds and on stroking wide lines.
"""

import math
from functools import lru_cache

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap, QPolygonF

from gui.plots.figure import Figure, Style
from gui.plots.items import ViewLayer
from gui.plots.pens import color_of, line_pen, paint_point
from gui.theme import Theme

_FAR = 1e7  # pixels; Qt overflows on points much further out of view


class Traces(ViewLayer):
    def __init__(self, view: pg.ViewBox, theme: Theme, for_export: bool) -> None:
        super().__init__(view, depth=0)
        self._theme, self._for_export = theme, for_export

    def paint_figure(self, painter: QPainter, figure: Figure, box: QRectF) -> None:
        (left, right), (bottom, top) = self.view.viewRange()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for trace in figure.traces:
            vertical = figure.right if trace.on_right and figure.right else figure.y
            points = np.empty((len(trace.x), 2))
            points[:, 0] = (figure.x.ruler.place(trace.x) - left) * (box.width() / (right - left))
            points[:, 1] = (top - vertical.ruler.place(trace.y)) * (box.height() / (top - bottom))
            if trace.style.is_line:
                self._paint_line(painter, _polylines(points), trace.style)
            else:
                inside = ((points > -10) & (points < (box.width() + 10, box.height() + 10))).all(axis=1)
                self._paint_points(painter, points[inside], trace.style)

    def _paint_line(self, painter: QPainter, polylines: list[QPolygonF], style: Style) -> None:
        color = color_of(style, self._theme)
        if self._for_export:
            painter.setPen(line_pen(color, style.size, style.shape))
            for polyline in polylines:
                painter.drawPolyline(polyline)
            return
        # Qt draws hairlines far faster than wide ones, so a wide line is a bundle of hairlines.
        ratio = painter.device().devicePixelRatioF()
        pen = line_pen(color, 1.0, style.shape)
        pen.setDashPattern([length * style.size * ratio for length in pen.dashPattern()])
        pen.setWidthF(0)
        painter.setPen(pen)
        for across, down in _bundle(style.size * ratio):
            painter.translate(across / ratio, down / ratio)
            for polyline in polylines:
                painter.drawPolyline(polyline)
            painter.translate(-across / ratio, -down / ratio)

    def _paint_points(self, painter: QPainter, points: NDArray[np.float64], style: Style) -> None:
        if self._for_export or len(points) < 20:
            for x, y in points.tolist():
                paint_point(painter, QPointF(x, y), style, self._theme)
            return
        stamp = _stamp(style, self._theme, painter.device().devicePixelRatioF())
        for x, y in (points - stamp.deviceIndependentSize().width() / 2).tolist():
            painter.drawPixmap(QPointF(x, y), stamp)


def _polylines(points: NDArray[np.float64]) -> list[QPolygonF]:
    """The stretches between gaps."""
    gaps = np.isnan(points[:, 0] + points[:, 1])
    edges = np.flatnonzero(np.diff(gaps, prepend=True, append=True)).tolist() if gaps.any() else [0, len(points)]
    polylines = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if end - start > 1:
            polylines.append(pg.functions.create_qpolygonf(end - start))
            points[start:end].clip(-_FAR, _FAR, out=pg.functions.ndarray_from_qpolygonf(polylines[-1]))
    return polylines


@lru_cache(maxsize=16)
def _bundle(width: float) -> list[tuple[float, float]]:
    """Offsets of the hairlines that together fill `width` device pixels, whichever way the line runs."""
    radius = (width - 1) / 2
    if radius <= 0:
        return [(0.0, 0.0)]
    count = 3 if radius <= 0.5 else math.ceil(4 * radius + 1)
    angles = [2 * math.pi * (index + 0.25) / count for index in range(count)]
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def _stamp(style: Style, theme: Theme, ratio: float) -> QPixmap:
    side = math.ceil((style.size + 3) * ratio)
    stamp = QPixmap(side, side)
    stamp.setDevicePixelRatio(ratio)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_point(painter, QPointF(side, side) / (2 * ratio), style, theme)
    return stamp
