"""Turns a `Style` into paint."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from gui.plots.figure import INK, Shape, Style
from gui.theme import Theme


def color_of(style: Style, theme: Theme) -> QColor:
    return QColor(theme.ink if style.color == INK else style.color)


def line_pen(color: QColor | str, width: float, dashed: bool = False) -> QPen:
    """`width` is in device pixels, however the plot is scaled."""
    pen = QPen(QColor(color), width)
    pen.setCosmetic(True)
    if dashed:
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([4, 3])
    return pen


def paint_swatch(painter: QPainter, box: QRectF, style: Style, theme: Theme) -> None:
    color = color_of(style, theme)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    pen = QPen(color, 2.5 if style.is_line else 1.5, c=Qt.PenCapStyle.FlatCap)
    if style.shape is Shape.DASHES:
        pen.setDashPattern([2.6, 1.8])
    painter.setPen(pen)
    if style.is_line:
        painter.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()))
    else:
        painter.setBrush(color if style.shape is Shape.DOTS else Qt.BrushStyle.NoBrush)
        painter.drawEllipse(box.center(), 3.0, 3.0)
    painter.restore()


def swatch_icon(style: Style, theme: Theme) -> QIcon:
    pixmap = QPixmap(54, 54)
    pixmap.setDevicePixelRatio(3)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        paint_swatch(painter, QRectF(0, 0, 18, 18), style, theme)
    return QIcon(pixmap)
