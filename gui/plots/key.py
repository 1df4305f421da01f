"""A figure's legend, the same on screen and in exports."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from gui.plots.figure import Figure, Style
from gui.plots.pens import paint_swatch
from gui.theme import Theme

Entries = dict[str, Style]


def key_entries(figure: Figure) -> Entries:
    """Parts that share a label share an entry."""
    entries = {
        tr("{name} (right axis)", name=trace.label) if trace.on_right else trace.label: trace.style
        for trace in figure.traces
        if trace.label and len(trace.x)
    }
    return entries | {area.label: area.style for area in figure.areas if area.label}


def _lay_out(entries: Entries, metrics: QFontMetricsF, area: QRectF) -> list[tuple[str, Style, QRectF]]:
    left, top, height, places = area.left(), area.top() + 2, metrics.height() + 3, []
    for name, style in entries.items():
        text = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, area.width() - 24)
        width = metrics.horizontalAdvance(text) + 24
        if left + width > area.right() and left > area.left():
            left, top = area.left(), top + height
        places.append((text, style, QRectF(left, top, width, height)))
        left += width + 14
    return places


def paint_key(painter: QPainter, entries: Entries, area: QRectF, theme: Theme) -> float:
    """Returns where it ends."""
    painter.setPen(QColor(theme.ink))
    places = _lay_out(entries, QFontMetricsF(painter.font()), area)
    for text, style, box in places:
        paint_swatch(painter, QRectF(box.left(), box.top(), 18, box.height()), style, theme)
        painter.drawText(box.adjusted(23, 0, 43, 0), Qt.AlignmentFlag.AlignVCenter, text)
    return places[-1][2].bottom() if places else area.top()


class Key(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.entries: Entries = {}
        self._theme = theme
        self.setFixedHeight(0)

    def show_figure(self, figure: Figure) -> None:
        if list((entries := key_entries(figure)).items()) != list(self.entries.items()):
            self.entries = entries
            self.setAccessibleName(", ".join(entries))
            self._fit()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_key(painter, self.entries, QRectF(self.rect()), self._theme)

    def _fit(self) -> None:
        places = _lay_out(self.entries, QFontMetricsF(self.font()), QRectF(self.rect()))
        self.setFixedHeight(round(places[-1][2].bottom()) if places else 0)
