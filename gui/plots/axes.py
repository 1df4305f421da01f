"""An axis whose ticks come from a ruler, and whose title fits."""

import html

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics

from gui.plots.figure import Axis
from gui.plots.pens import line_pen
from gui.plots.rulers import Linear, Ruler, Ticks
from gui.theme import Theme

_OVERHANG = 16  # pixels that a title may be longer than its axis
_SMALLEST_TITLE = 0.84


def _fitted_title(title: str, font: QFont, room: int) -> tuple[str, QFont]:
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
            text, font = _fitted_title(self._title, self._font, room)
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
