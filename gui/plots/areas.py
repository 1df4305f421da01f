"""Paints a figure's filled parts: bands and boxes."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from gui.plots.figure import Band, Figure
from gui.plots.items import FAR, Pixels, ViewLayer, polygon
from gui.plots.pens import fill_color
from gui.theme import Theme


class Areas(ViewLayer):
    def __init__(self, view: pg.ViewBox, theme: Theme) -> None:
        super().__init__(view, depth=-1)
        self._theme = theme

    def paint_figure(self, painter: QPainter, figure: Figure, box: QRectF) -> None:
        if not figure.areas:
            return
        (left, right), (bottom, top) = self.view.viewRange()

        def across(values: Pixels) -> Pixels:
            return ((figure.x.ruler.place(values) - left) * (box.width() / (right - left))).clip(-FAR, FAR)

        def down(values: Pixels) -> Pixels:
            return ((figure.y.ruler.place(values) - top) * (box.height() / (bottom - top))).clip(-FAR, FAR)

        painter.setPen(Qt.PenStyle.NoPen)
        for area in figure.areas:
            painter.setBrush(fill_color(area.style, self._theme))
            # Smoothed edges would leave seams between boxes that touch.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, isinstance(area, Band))
            if isinstance(area, Band):
                _paint_band(painter, across(area.x), down(area.low), down(area.high))
                continue
            sides = np.broadcast_arrays(across(area.left), across(area.right), down(area.top), down(area.bottom))
            for x1, x2, y1, y2 in np.array(sides).reshape(4, -1).T.tolist():
                if not np.isnan(x1 + x2 + y1 + y2):
                    painter.drawRect(QRectF(x1, y1, x2 - x1, y2 - y1).normalized())


def _paint_band(painter: QPainter, x: Pixels, low: Pixels, high: Pixels) -> None:
    known = np.flatnonzero(~np.isnan(x + low + high))
    for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
        if len(run) > 1:
            painter.drawPolygon(polygon(np.append(x[run], x[run][::-1]), np.append(low[run], high[run][::-1])))
