"""Paints all of a figure's traces as one item, in the view's own pixels.

One pyqtgraph item for each trace would spend about half of a frame on bounds and on stroking wide lines.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap, QPolygonF

from gui.plots.figure import Figure, Shape, Style
from gui.plots.items import FAR, Pixels, ViewLayer, polygon
from gui.plots.pens import color_of, hairline_pen, line_pen, paint_point
from gui.theme import Theme

# Of an arrow of length 1 along the real axis: where each stroke starts and ends.
_BARBS = [0.5, 0.1 + 0.22j, 0.5, 0.1 - 0.22j]
_STROKES = {Shape.ARROWS: np.array([-0.5, 0.5, *_BARBS]), Shape.HEADS: np.array(_BARBS) - 0.3}


class Traces(ViewLayer):
    def __init__(self, view: pg.ViewBox, theme: Theme, for_export: bool) -> None:
        super().__init__(view, depth=0)
        self._theme, self._for_export = theme, for_export

    def paint_figure(self, painter: QPainter, figure: Figure, box: QRectF) -> None:
        (left, right), (bottom, top) = self.view.viewRange()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        across, down = box.width() / (right - left), box.height() / (bottom - top)
        xs: dict[int, Pixels] = {}  # most traces share their times
        for trace in figure.traces:
            vertical = figure.right if trace.on_right and figure.right else figure.y
            if id(trace.x) not in xs:
                xs[id(trace.x)] = (figure.x.ruler.place(trace.x) - left) * across
            x, y = xs[id(trace.x)], (vertical.ruler.place(trace.y) - top) * down
            style = _weighted(trace.style, self._theme.stroke)
            if style.shape in _STROKES:
                self._paint_arrows(painter, x + 1j * y, style)
            elif style.shape is Shape.SEGMENTS:
                self._paint_segments(painter, x + 1j * y, style)
            elif not style.is_line:
                self._paint_points(painter, zip(x.tolist(), y.tolist(), strict=True), style, box)
            elif len(x) > 1:
                self._paint_line(painter, _stretches(x, y), style)
        for note in figure.notes:
            at = ((figure.x.ruler.place(note.x) - left) * across, (figure.y.ruler.place(note.y) - top) * down)
            if box.adjusted(-1, -1, 1, 1).contains(point := QPointF(*map(float, at))):
                self._paint_note(painter, note.text, point, note.below, box)

    def _paint_note(self, painter: QPainter, text: str, point: QPointF, below: bool, box: QRectF) -> None:
        width, height = painter.fontMetrics().horizontalAdvance(text) + 4, painter.fontMetrics().height()
        left = max(min(point.x() - width / 2, box.width() - width), 0)
        top = max(min(point.y() + (6 if below else -6 - height), box.height() - height), 0)
        painter.setPen(QColor(self._theme.ink))
        painter.drawText(QRectF(left, top, width, height), Qt.AlignmentFlag.AlignCenter, text)

    def _paint_arrows(self, painter: QPainter, points: NDArray[np.complex128], style: Style) -> None:
        aims = points[1::2] - points[::2]
        usable = np.isfinite(aims) & (abs(aims) > 1e-200)
        directions = aims[usable] * (style.size / abs(aims[usable]))
        strokes = points[::2][usable, None] + directions[:, None] * _STROKES[style.shape]
        self._paint_segments(
            painter,
            strokes.ravel(),
            Style(style.color, size=1 if style.shape is Shape.ARROWS else 2 * self._theme.stroke),
        )

    def _paint_segments(self, painter: QPainter, points: NDArray[np.complex128], style: Style) -> None:
        pairs = points.reshape(-1, 2)
        ends = pairs[(abs(pairs) < FAR).all(axis=1)].ravel()
        if len(ends):
            color = color_of(style, self._theme)
            is_thin = style.size * painter.device().devicePixelRatioF() <= 1 and not self._for_export
            painter.setPen(hairline_pen(color, Shape.LINE, 1) if is_thin else line_pen(color, style.size))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPath(pg.functions.arrayToQPath(ends.real, ends.imag, connect="pairs", finiteCheck=False))

    def _paint_line(self, painter: QPainter, polylines: list[QPolygonF], style: Style) -> None:
        color = color_of(style, self._theme)
        if self._for_export:
            painter.setPen(line_pen(color, style.size, style.shape))
            for polyline in polylines:
                painter.drawPolyline(polyline)
            return
        # Qt draws hairlines far faster than wide ones, so a wide line is a bundle of hairlines.
        ratio = painter.device().devicePixelRatioF()
        painter.setPen(hairline_pen(color, style.shape, style.size * ratio))
        for across, down in _bundle(style.size * ratio):
            painter.translate(across / ratio, down / ratio)
            for polyline in polylines:
                painter.drawPolyline(polyline)
            painter.translate(-across / ratio, -down / ratio)

    def _paint_points(
        self, painter: QPainter, points: Iterable[tuple[float, float]], style: Style, box: QRectF
    ) -> None:
        right, bottom = box.width() + 10, box.height() + 10
        inside = [QPointF(x, y) for x, y in points if -10 < x < right and -10 < y < bottom]
        if self._for_export or len(inside) < 20:
            for point in inside:
                paint_point(painter, point, style, self._theme)
            return
        stamp = _stamp(style, self._theme, painter.device().devicePixelRatioF())
        half = stamp.deviceIndependentSize().width() / 2
        painter.translate(-half, -half)
        for point in inside:
            painter.drawPixmap(point, stamp)
        painter.translate(half, half)


def _weighted(style: Style, stroke: float) -> Style:
    """Points grow less than lines, or they would hide each other."""
    return style if stroke == 1 else replace(style, size=style.size * (stroke if style.is_line else math.sqrt(stroke)))


def _stretches(x: Pixels, y: Pixels) -> list[QPolygonF]:
    """The parts of a line between its gaps."""
    if x @ x + y @ y < FAR**2:
        return [polygon(x, y)]
    x, y = x.clip(-FAR, FAR), y.clip(-FAR, FAR)
    gaps = [-1, *np.isnan(x + y).nonzero()[0].tolist(), len(x)]
    return [
        polygon(x[before + 1 : after], y[before + 1 : after]) for before, after in pairwise(gaps) if after - before > 2
    ]


@lru_cache(maxsize=16)
def _bundle(width: float) -> list[tuple[float, float]]:
    """Offsets of the hairlines that together fill `width` device pixels, whichever way the line runs."""
    radius = (width - 1) / 2
    if radius <= 0:
        return [(0.0, 0.0)]
    count = 3 if radius <= 0.5 else math.ceil(4 * radius + 1)
    radius /= (1 + math.cos(math.pi / count)) / 2  # a polygon is narrower than its circle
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
