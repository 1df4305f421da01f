"""The parts of a plot that pyqtgraph does not have as we need them."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPolygonF

from gui.plots.figure import Axis, Figure, Shape
from gui.plots.pens import line_pen
from gui.plots.rulers import Linear, Ruler, Ticks
from gui.theme import Theme

Pixels = NDArray[np.float64]

FAR = 1e7  # pixels; Qt overflows on points much further out of view
_OVERHANG = 16  # pixels that a title may be longer than its axis
_SMALLEST_TITLE = 0.84


def polygon(x: Pixels, y: Pixels) -> QPolygonF:
    result: QPolygonF = pg.functions.create_qpolygonf(len(x))
    points = pg.functions.ndarray_from_qpolygonf(result)  # the same memory
    points[:, 0], points[:, 1] = x, y
    return result


def fitted_title(title: str, font: QFont, room: int) -> tuple[str, QFont]:
    """In smaller type if it is too long for its axis, and failing that, cut short."""
    font, needed = QFont(font), QFontMetrics(font).horizontalAdvance(title)
    if needed <= room:
        return title, font
    font.setPixelSize(int(font.pixelSize() * max(room / needed, _SMALLEST_TITLE)))
    return QFontMetrics(font).elidedText(title, Qt.TextElideMode.ElideRight, room), font


class RulerAxis(pg.AxisItem):
    def __init__(self, side: str, theme: Theme, font: QFont) -> None:
        self._ruler: Ruler = Linear()
        self._title, self._font = "", font
        self._fitted: object = None
        self._ink = theme.muted
        self._ticks: tuple[object, Ticks] = (None, {})
        super().__init__(side, pen=line_pen(theme.line), textPen=theme.muted, maxTickLength=4)
        self.enableAutoSIPrefix(False)
        self.setTickFont(font)
        self.label.setFont(font)
        self._spacing = font.pixelSize() * (5.4 if side == "bottom" else 2.17)
        self.setStyle(tickAlpha=255, hideOverlappingLabels=False if side != "bottom" else 45)

    def describe(self, axis: Axis) -> None:
        if (axis.title, axis.ruler) != (self._title, self._ruler):
            self._title, self._ruler = axis.title, axis.ruler
            self.picture = None
            self.resizeEvent()
            self.update()

    def resizeEvent(self, ev: object = None) -> None:
        size = self.size()
        room = round(size.width() if self.orientation == "bottom" else size.height()) + _OVERHANG
        if (fitted := (self._title, room)) != self._fitted:
            self._fitted = fitted
            text, font = fitted_title(self._title, self._font, room)
            self.label.setFont(font)
            self.setLabel(html.escape(text), color=self._ink)
        super().resizeEvent(ev)  # centres the title

    def ticks(self) -> Ticks:
        low, high = self.range
        size = self.geometry().size()
        most = (size.width() if self.orientation == "bottom" else size.height()) / self._spacing
        if (key := (self._ruler, low, high, most)) != self._ticks[0]:
            self._ticks = (key, self._ruler.ticks(low, high, max(most, 2)) if high > low else {})
        return self._ticks[1]

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        return [(1.0, list(self.ticks()))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        ticks = self.ticks()
        return [ticks.get(value, "") for value in values]


class ViewLayer(pg.GraphicsWidget):
    """Covers a view and paints part of its figure, in pixels rather than in the plot's coordinates."""

    def __init__(self, view: pg.ViewBox, depth: int) -> None:
        self._box = QRectF()
        self._figure: Figure | None = None
        super().__init__(view)
        self.view = view
        self.setZValue(depth - 200)  # under the view's own items
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        view.sigResized.connect(self._fit)
        view.sigRangeChanged.connect(self._fit)

    def show_figure(self, figure: Figure) -> None:
        self._figure = figure
        self._fit()

    def _fit(self) -> None:
        if self._box != self.view.rect():
            self.prepareGeometryChange()
            self._box = self.view.rect()
        self.update()

    def boundingRect(self) -> QRectF:
        return self._box

    def paint(self, painter: QPainter, *_: Any) -> None:
        (left, right), (bottom, top) = self.view.viewRange()
        if self._figure and right > left and top > bottom:
            painter.setClipRect(self._box, Qt.ClipOperation.IntersectClip)
            self.paint_figure(painter, self._figure, self._box)

    def paint_figure(self, painter: QPainter, figure: Figure, box: QRectF) -> None:
        raise NotImplementedError


class Backdrop(ViewLayer):
    """The grid, the shaded half-plane and the marks."""

    def __init__(self, view: pg.ViewBox, axes: tuple[RulerAxis, RulerAxis], theme: Theme) -> None:
        super().__init__(view, depth=-2)
        self._axes, self._theme = axes, theme
        self._grid: tuple[object, list[QLineF]] = (None, [])

    def paint_figure(self, painter: QPainter, figure: Figure, box: QRectF) -> None:
        (left, right), (bottom, top) = self.view.viewRange()
        theme, width, height = self._theme, box.width(), box.height()

        def upright(x: float) -> QLineF:
            across = (x - left) / (right - left) * width
            return QLineF(across, 0, across, height)

        def level(y: float) -> QLineF:
            down = (top - y) / (top - bottom) * height
            return QLineF(0, down, width, down)

        shaded = QRectF(0, 0, min(max(upright(0).x1(), 0), width), height)
        if figure.left_half:
            painter.fillRect(shaded, QColor(theme.stable))
        painter.setPen(line_pen(theme.grid))
        ticks = (self._axes[0].ticks(), self._axes[1].ticks())
        if (key := (ticks, left, right, bottom, top, width, height)) != self._grid[0]:
            self._grid = (key, [*map(upright, ticks[0]), *map(level, ticks[1])])
        painter.drawLines(self._grid[1])
        painter.setPen(line_pen(theme.muted, shape=Shape.DASHES))
        for mark in figure.x.ruler.place(figure.marks).tolist() if figure.marks else ():
            if left <= mark <= right:
                painter.drawLine(upright(mark))
        for mark in figure.y.ruler.place(figure.levels).tolist() if figure.levels else ():
            if bottom <= mark <= top:
                painter.drawLine(level(mark))
        if figure.left_half:
            painter.setPen(line_pen(theme.muted))
            if left <= 0 <= right:
                painter.drawLine(upright(0))
            if painter.fontMetrics().horizontalAdvance(figure.left_half) < shaded.width() - 12:
                painter.drawText(shaded.adjusted(6, 3, 0, 0), figure.left_half)
