"""Turns a `Style` into paint."""

from dataclasses import replace
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from gui.plots.figure import INK, Shape, Style
from gui.theme import Theme

_PATTERNS = {Shape.DASHES: [4.0, 3.0], Shape.DOTTED: [1.0, 2.0]}
_OPEN = (Shape.RINGS, Shape.OPEN_DIAMONDS, Shape.OPEN_SQUARES)
_DIAMOND = ((0.0, -1.25), (1.25, 0.0), (0.0, 1.25), (-1.25, 0.0))
_SQUARE = ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9))
_CORNERS = {
    Shape.DIAMONDS: _DIAMOND,
    Shape.OPEN_DIAMONDS: _DIAMOND,
    Shape.SQUARES: _SQUARE,
    Shape.OPEN_SQUARES: _SQUARE,
    Shape.TRIANGLES: ((0.0, -1.3), (1.2, 0.85), (-1.2, 0.85)),
}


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


def fill_color(style: Style, theme: Theme) -> QColor:
    color = QColor(color_of(style, theme))
    color.setAlphaF(style.size)
    return color


def paint_point(painter: QPainter, centre: QPointF, style: Style, theme: Theme) -> None:
    color, radius = color_of(style, theme), style.size / 2
    if style.shape is Shape.CROSSES:
        painter.setPen(line_pen(color, 2.0))
        for arm in (QPointF(radius, radius), QPointF(radius, -radius)):
            painter.drawLine(centre - arm * 0.85, centre + arm * 0.85)
        return
    is_open = style.shape in _OPEN
    painter.setPen(line_pen(color, 1.3) if is_open else Qt.PenStyle.NoPen)
    painter.setBrush(Qt.BrushStyle.NoBrush if is_open else QColor(color))
    if corners := _CORNERS.get(style.shape):
        painter.drawPolygon([centre + QPointF(*corner) * radius for corner in corners])
    else:
        painter.drawEllipse(centre, radius, radius)


def paint_swatch(painter: QPainter, box: QRectF, style: Style, theme: Theme) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    start, end = QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y())
    if style.shape is Shape.AREA:
        painter.fillRect(QRectF(start - QPointF(0, 5), end + QPointF(0, 5)), fill_color(style, theme))
    elif style.shape in (Shape.ARROWS, Shape.HEADS):
        painter.setPen(line_pen(color_of(style, theme), 1.2))
        for tail in (start, end - QPointF(5, 3), end - QPointF(5, -3)):
            painter.drawLine(tail, end)
    elif style.is_line:
        painter.setPen(line_pen(color_of(style, theme), style.size + 0.2, style.shape))
        painter.drawLine(start, end)
    else:
        paint_point(painter, box.center(), replace(style, size=min(max(style.size, 6.5), 9)), theme)
    painter.restore()


def swatch_icon(style: Style, theme: Theme) -> QIcon:
    pixmap = QPixmap(72, 72)
    pixmap.setDevicePixelRatio(4)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        paint_swatch(painter, QRectF(0, 0, 17, 18), style, theme)
    return QIcon(pixmap)
