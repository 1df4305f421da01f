"""The parts of a plot that pyqtgraph does not have as we need them."""

import html
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from gui.plots.figure import Axis
from gui.plots.pens import line_pen
from gui.plots.rulers import Linear, Ruler, Ticks
from gui.theme import Theme


class RulerAxis(pg.AxisItem):
    def __init__(self, side: str, theme: Theme, pixel: float) -> None:
        self._ruler: Ruler = Linear()
        self._title = ""
        self._ink = theme.muted
        super().__init__(side, pen=line_pen(theme.line, pixel), textPen=theme.muted, maxTickLength=4)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickAlpha=255, hideOverlappingLabels=False if side != "bottom" else 45)

    def describe(self, axis: Axis) -> None:
        if (axis.title, axis.ruler) != (self._title, self._ruler):
            self._title, self._ruler = axis.title, axis.ruler
            self.setLabel(html.escape(axis.title), color=self._ink)
            self.resizeEvent()  # centres the title

    def ticks(self) -> Ticks:
        low, high = self.range
        size = self.geometry().size()
        most = size.width() / 65 if self.orientation == "bottom" else size.height() / 30
        return self._ruler.ticks(low, high, max(most, 2)) if high > low else {}

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        return [(1.0, list(self.ticks()))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        ticks = self.ticks()
        return [ticks.get(value, "") for value in values]


class Backdrop(pg.GraphicsWidget):
    """The grid, the shaded half-plane and the marks: all that lies behind the curves, in the view's own pixels."""

    def __init__(self, view: pg.ViewBox, axes: tuple[RulerAxis, RulerAxis], theme: Theme, pixel: float) -> None:
        super().__init__(view)
        self._view, self._axes, self._theme, self._pixel = view, axes, theme, pixel
        self._marks: tuple[float, ...] = ()
        self._left_half = ""
        self.setZValue(-200)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def describe(self, marks: tuple[float, ...], left_half: str) -> None:
        self._marks, self._left_half = marks, left_half
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(self.parentItem().rect())

    def paint(self, painter: QPainter, *_: Any) -> None:
        box, theme = self.boundingRect(), self._theme
        (left, right), (bottom, top) = self._view.viewRange()

        def upright(x: float) -> QLineF:
            across = (x - left) / (right - left) * box.width()
            return QLineF(across, 0, across, box.height())

        def level(y: float) -> QLineF:
            down = (top - y) / (top - bottom) * box.height()
            return QLineF(0, down, box.width(), down)

        shaded = QRectF(0, 0, min(max(upright(0).x1(), 0), box.width()), box.height())
        if self._left_half:
            painter.fillRect(shaded, QColor(theme.stable))
        painter.setPen(line_pen(theme.grid, self._pixel))
        painter.drawLines([*map(upright, self._axes[0].ticks()), *map(level, self._axes[1].ticks())])
        painter.setPen(line_pen(theme.muted, self._pixel, dashed=True))
        for mark in self._marks:
            if left <= mark <= right:
                painter.drawLine(upright(mark))
        if self._left_half:
            painter.setPen(line_pen(theme.muted, self._pixel))
            if left <= 0 <= right:
                painter.drawLine(upright(0))
            if painter.fontMetrics().horizontalAdvance(self._left_half) < shaded.width() - 12:
                painter.drawText(shaded.adjusted(6, 3, 0, 0), self._left_half)
