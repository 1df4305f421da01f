"""Turns a `Style` into paint."""

from dataclasses import replace
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from gui.plots.figure import INK, Shape, Style
from gui.theme import Theme

_PATTERNS = {Shape.DASHES: [4.0, 3.0], Shape.DOTTED: [1.0, 2.0]}


def color_of(style: Style, theme: Theme) -> str:
    return theme.ink if style.color == INK else style.color


@lru_cache(maxsize=256)
def line_pen(color: str, width: float = 1.0, shape: Shape = Shape.LINE) -> QPen:
    pen = QPen(QColor(color), width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if shape in _PATTERNS:
        pen.setDashPattern(_PATTERNS[shape])
    return pen


@lru_cache(maxsize=256)
def hairline_pen(color: str, shape: Shape, stands_for: float) -> QPen:
    """One device pixel wide, with the dashes of a line that is `stands_for` pixels wide."""
    pen = QPen(QColor(color), 0)
    if shape in _PATTERNS:
        pen.setDashPattern([length * stands_for for length in _PATTERNS[shape]])
    return pen


def paint_point(painter: QPainter, centre: QPointF, style: Style, theme: Theme) -> None:
    color, filled = color_of(style, theme), style.shape is Shape.DOTS
    painter.setPen(Qt.PenStyle.NoPen if filled else line_pen(color, 1.3))
    painter.setBrush(QColor(color) if filled else Qt.BrushStyle.NoBrush)
    painter.drawEllipse(centre, style.size / 2, style.size / 2)


def paint_swatch(painter: QPainter, box: QRectF, style: Style, theme: Theme) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if style.is_line:
        painter.setPen(line_pen(color_of(style, theme), style.size + 0.2, style.shape))
        painter.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()))
    else:
        paint_point(painter, box.center(), replace(style, size=6.5), theme)
    painter.restore()


def swatch_icon(style: Style, theme: Theme) -> QIcon:
    pixmap = QPixmap(72, 72)
    pixmap.setDevicePixelRatio(4)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        paint_swatch(painter, QRectF(0, 0, 17, 18), style, theme)
    return QIcon(pixmap)
