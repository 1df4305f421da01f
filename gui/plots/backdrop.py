"""Paints what lies behind a figure's curves: the grid, the shaded half-plane and the marks."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from gui.plots.figure import Figure, Shape
from gui.plots.pens import line_pen
from gui.plots.projection import Projection
from gui.plots.rulers import Linear, Ruler
from gui.theme import Theme


def paint_backdrop(
    painter: QPainter, figure: Figure, projection: Projection, ticks: list[list[float]], theme: Theme
) -> None:
    """`ticks` are the places across, and those up. The half-plane's name goes above the axes, where no point is."""
    width, height = projection.width, projection.height

    def uprights(ruler: Ruler, values: Iterable[float]) -> list[QLineF]:
        return [QLineF(x, 0, x, height) for x in projection.across(ruler, [*values]).tolist() if 0 <= x <= width]

    def levels(ruler: Ruler, values: Iterable[float]) -> list[QLineF]:
        return [QLineF(0, y, width, y) for y in projection.down(ruler, [*values]).tolist() if 0 <= y <= height]

    if figure.left_half:
        line = painter.fontMetrics().height()
        shaded = QRectF(0, -line, min(max(float(projection.across(Linear(), 0)), 0), width), height + line)
        painter.fillRect(shaded, QColor(theme.stable))
        if painter.fontMetrics().horizontalAdvance(figure.left_half) < shaded.width() - 12:
            painter.setPen(QColor(theme.muted))
            painter.drawText(shaded.adjusted(6, 0, 0, 0), Qt.AlignmentFlag.AlignTop, figure.left_half)
    for pen, lines in (
        (line_pen(theme.grid), uprights(Linear(), ticks[0]) + levels(Linear(), ticks[1])),
        (line_pen(theme.muted, shape=Shape.DASHES), uprights(figure.x.ruler, figure.marks)),
        (line_pen(theme.muted, shape=Shape.DASHES), levels(figure.y.ruler, figure.levels)),
        (line_pen(theme.muted), uprights(Linear(), [0.0] if figure.left_half else [])),
    ):
        if lines:
            painter.setPen(pen)
            painter.drawLines(lines)
