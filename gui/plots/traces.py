"""Paints a figure's lines, arrows, points and notes.

One pyqtgraph item for each trace would spend about half of a frame on bounds and on stroking wide lines.
"""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap, QPolygonF

from gui.plots.batches import Points, draw_stamps, draw_strokes, polygon
from gui.plots.figure import Figure, Note, Shape, Style
from gui.plots.pens import color_of, hairline_pen, line_pen, paint_point
from gui.plots.projection import FAR, Pixels, Projection
from gui.theme import Theme

# Of an arrow of length 1 along the real axis: where each stroke starts and ends.
_BARBS = [0.5, 0.1 + 0.22j, 0.5, 0.1 - 0.22j]
_STROKES = {Shape.ARROWS: np.array([-0.5, 0.5, *_BARBS]), Shape.HEADS: np.array(_BARBS) - 0.3}
_BLOCK, _MANY_POINTS = 8, 600
_ALONG_BLOCK = np.arange(_BLOCK) / _BLOCK
_UNSEEN = 0.2  # pixels
_FEW_POINTS = 12


def paint_traces(painter: QPainter, figure: Figure, projection: Projection, theme: Theme, for_export: bool) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    brush = _Brush(painter, projection, theme, for_export)
    xs: dict[int, Pixels] = {}  # most traces share their times
    for trace in figure.traces:
        if not len(trace.x):
            continue
        if id(trace.x) not in xs:
            xs[id(trace.x)] = projection.across(figure.x.ruler, trace.x)
        points = xs[id(trace.x)].astype(complex)
        points.imag = projection.down((figure.right if trace.on_right and figure.right else figure.y).ruler, trace.y)
        style = _weighted(trace.style, theme.stroke)
        if style.shape in _STROKES:
            brush.arrows(points, style)
        elif style.shape is Shape.SEGMENTS:
            brush.segments(points.reshape(-1, 2), style)
        elif not style.is_line:
            brush.points(points, style)
        elif len(points) > 1:
            brush.line(points, style)
    for note in figure.notes:
        x, y = projection.across(figure.x.ruler, note.x), projection.down(figure.y.ruler, note.y)
        brush.note(note, float(x), float(y))


class _Brush:
    """An export gets exact shapes. The screen gets what looks the same, and is faster."""

    def __init__(self, painter: QPainter, projection: Projection, theme: Theme, for_export: bool) -> None:
        self._painter, self._theme, self._for_export = painter, theme, for_export
        self._width, self._height = projection.width, projection.height
        self._ratio = painter.device().devicePixelRatioF()

    def note(self, note: Note, x: float, y: float) -> None:
        if -1 <= x <= self._width + 1 and -1 <= y <= self._height + 1:
            metrics = self._painter.fontMetrics()
            width, height = metrics.horizontalAdvance(note.text) + 4, metrics.height()
            left = max(min(x - width / 2, self._width - width), 0)
            top = max(min(y + (6 if note.below else -6 - height), self._height - height), 0)
            self._painter.setPen(QColor(self._theme.ink))
            self._painter.drawText(QRectF(left, top, width, height), Qt.AlignmentFlag.AlignCenter, note.text)

    def arrows(self, points: Points, style: Style) -> None:
        middles = points[::2, None]
        with np.errstate(all="ignore"):  # one that aims nowhere becomes NaN, and is left out
            aims = points[1::2, None] - middles
            strokes = middles + aims * (style.size / abs(aims)) * _STROKES[style.shape]
        width = 1 if style.shape is Shape.ARROWS else 2 * self._theme.stroke
        self.segments(strokes.reshape(-1, 2), Style(style.color, size=width))

    def segments(self, ends: Points, style: Style) -> None:
        color = color_of(style, self._theme)
        is_thin = style.size * self._ratio <= 1 and not self._for_export
        self._painter.setPen(hairline_pen(color, Shape.LINE, 1) if is_thin else line_pen(color, style.size))
        is_near = abs(ends) < FAR
        draw_strokes(self._painter, ends[is_near[:, 0] & is_near[:, 1]])

    def line(self, points: Points, style: Style) -> None:
        painter, color = self._painter, color_of(style, self._theme)
        if self._for_export:
            painter.setPen(line_pen(color, style.size, style.shape))
            for polyline in _stretches(points):
                painter.drawPolyline(polyline)
            return
        # Qt draws hairlines far faster than wide ones, so a wide line is a bundle of hairlines.
        painter.setPen(hairline_pen(color, style.shape, style.size * self._ratio))
        for polyline in _stretches(points, _UNSEEN / self._ratio):
            for shift in _bundle(style.size, self._ratio):
                polyline.translate(shift)
                painter.drawPolyline(polyline)

    def points(self, points: Points, style: Style) -> None:
        right, bottom = self._width + 10, self._height + 10
        if self._for_export or len(points) <= _FEW_POINTS:
            inside = [QPointF(at.real, at.imag) for at in points.tolist() if _is_in(at, right, bottom)]
            for point in inside:
                if self._for_export:
                    paint_point(self._painter, point, style, self._theme)
                else:
                    stamp, middle = _stamp(style, self._theme, self._ratio)
                    self._painter.drawPixmap(point - middle, stamp)
            return
        x, y = points.real, points.imag
        shown = points[(x > -10) & (x < right) & (y > -10) & (y < bottom)]
        draw_stamps(self._painter, _stamp(style, self._theme, self._ratio)[0], shown)


def _is_in(point: complex, right: float, bottom: float) -> bool:
    return -10 < point.real < right and -10 < point.imag < bottom


def _weighted(style: Style, stroke: float) -> Style:
    """Points grow less than lines, or they would hide each other."""
    return style if stroke == 1 else replace(style, size=style.size * (stroke if style.is_line else math.sqrt(stroke)))


def _stretches(points: Points, tolerance: float = 0.0) -> list[QPolygonF]:
    """The parts of a line between its gaps."""
    numbers = points.view(float)
    if np.vdot(numbers, numbers) < FAR**2:
        return [polygon(thinned(points, tolerance))]
    points = numbers.clip(-FAR, FAR).view(complex)
    gaps = [-1, *np.isnan(points).nonzero()[0].tolist(), len(points)]
    return [
        polygon(thinned(points[before + 1 : after], tolerance))
        for before, after in pairwise(gaps)
        if after - before > 2
    ]


def thinned(points: Points, tolerance: float) -> Points:
    """A long line without the points that lie nearer than `tolerance` to a straight stroke across their block."""
    if len(points) < _MANY_POINTS or not tolerance:
        return points
    count = (len(points) - 1) // _BLOCK * _BLOCK
    blocks, ends = points[:count].reshape(-1, _BLOCK), points[_BLOCK : count + 1 : _BLOCK, None]
    strays = (blocks - blocks[:, :1] - (ends - blocks[:, :1]) * _ALONG_BLOCK).view(float)
    kept = np.ones(len(points), bool)
    kept[:count].reshape(-1, _BLOCK)[:, 1:] = np.einsum("ij,ij->i", strays, strays)[:, None] >= tolerance**2
    return points[kept]


@lru_cache(maxsize=16)
def _bundle(width: float, ratio: float) -> list[QPointF]:
    """Steps from each to the next of the hairlines that together fill `width`, whichever way the line runs."""
    radius = (width * ratio - 1) / 2
    if radius <= 0:
        return [QPointF()]
    count = 3 if radius <= 0.5 else math.ceil(4 * radius + 1)
    radius /= ratio * (1 + math.cos(math.pi / count)) / 2  # a polygon is narrower than its circle
    angles = [2 * math.pi * (index + 0.25) / count for index in range(count)]
    offsets = [QPointF(), *(QPointF(math.cos(angle), math.sin(angle)) * radius for angle in angles)]
    return [after - before for before, after in pairwise(offsets)]


@lru_cache(maxsize=64)
def _stamp(style: Style, theme: Theme, ratio: float) -> tuple[QPixmap, QPointF]:
    """One point's picture, and its middle."""
    side = math.ceil((1.3 * style.size + 2) * ratio)
    stamp, middle = QPixmap(side, side), QPointF(side, side) / (2 * ratio)
    stamp.setDevicePixelRatio(ratio)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_point(painter, middle, style, theme)
    return stamp, middle
