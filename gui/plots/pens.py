"""Turns a `Style` into paint."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from gui.plots.figure import INK, Shape, Style
from gui.theme import Theme

_PATTERNS = {Shape.DASHES: [4.0, 3.0], Shape.DOTTED: [1.0, 2.0]}


def color_of(style: Style, theme: Theme) -> QColor:
    return QColor(theme.ink if style.color == INK else style.color)


def line_pen(color: QColor | str, width: float = 1.0, shape: Shape = Shape.LINE) -> QPen:
    pen = QPen(QColor(color), width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if shape in _PATTERNS:
        pen.setDashPattern(_PATTERNS[shape])
    return pen


def paint_point(painter: QPainter, centre: QPointF, style: Style, theme: Theme) -> None:
    color, filled = color_of(style, theme), style.shape is Shape.DOTS
    painter.setPen(Qt.PenStyle.NoPen if filled else line_pen(color, 1.3))
    painter.setBrush(color if filled else Qt.BrushStyle.NoBrush)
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
