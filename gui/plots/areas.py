"""Paints a figure's filled parts: bands and boxes."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from gui.plots.batches import polygon
from gui.plots.figure import Band, Figure
from gui.plots.pens import fill_color
from gui.plots.projection import FAR, Pixels, Projection
from gui.theme import Theme


def paint_areas(painter: QPainter, figure: Figure, projection: Projection, theme: Theme) -> None:
    def across(values: Pixels) -> Pixels:
        return projection.across(figure.x.ruler, values).clip(-FAR, FAR)

    def down(values: Pixels) -> Pixels:
        return projection.down(figure.y.ruler, values).clip(-FAR, FAR)

    for area in figure.areas:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(fill_color(area.style, theme))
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
            painter.drawPolygon(polygon(np.append(x[run] + 1j * low[run], (x[run] + 1j * high[run])[::-1])))
