"""One number in large type, with what it is above and a detail below."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from gui.scale import scaled
from gui.widgets.basic import tooltip
from gui.widgets.sentence import outline

_LEFT, _TOP, _RIGHT = 10, 4, 4
_SMALLEST_TYPE = 10


class KeyFigure(QFrame):
    """Labels would lay the window out again in each frame of a drag, and have the frame repainted behind them."""

    def __init__(self) -> None:
        super().__init__()
        self.heading, self.value, self.detail = "", "–", ""
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(scaled(96))
        large, muted = QFont(self.font()), QPalette.ColorRole.PlaceholderText
        large.setPixelSize(scaled(20))
        large.setWeight(QFont.Weight.DemiBold)
        self.lines = (
            _Line(self, self.font(), muted),
            _Line(self, large, QPalette.ColorRole.WindowText),
            _Line(self, self.font(), muted),
        )
        self.lines[1].show_text(self.value)

    def show_figure(self, heading: str, value: str = "–", detail: str = "") -> None:
        if (heading, value, detail) != (self.heading, self.value, self.detail):
            self.heading, self.value, self.detail = heading, value, detail
            self.setAccessibleName(f"{heading}: {value} {detail}")
            for line, text in zip(self.lines, (heading, value, detail), strict=True):
                line.show_text(text)

    def sizeHint(self) -> QSize:
        return QSize(scaled(176), 2 * self.fontMetrics().height() + scaled(26) + 2 * _TOP)

    def resizeEvent(self, event: QResizeEvent) -> None:
        top, small = _TOP, self.fontMetrics().height()
        for line, height in zip(self.lines, (small, scaled(26), small), strict=True):
            line.setGeometry(QRect(_LEFT, top, self.width() - _LEFT - _RIGHT, height))
            top += height


class _Line(QWidget):
    """Smaller rather than cut short, as far as that stays legible. If it is cut short, its tooltip has it whole."""

    def __init__(self, parent: QWidget, font: QFont, ink: QPalette.ColorRole) -> None:
        super().__init__(parent)
        self._usual = self._font = font
        self._ink, self._text, self._shown, self._baseline = ink, "", "", 0
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def show_text(self, text: str) -> None:
        if text != self._text:
            fits_alike = self._shown == self._text and outline(text) == outline(self._text)
            self._text = self._shown = text
            if not fits_alike:
                self._fit()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.palette()
        with QPainter(self) as painter:
            painter.fillRect(event.rect().adjusted(-1, -1, 1, 1), palette.base())  # a fractional scale rounds outwards
            painter.setFont(self._font)
            painter.setPen(palette.color(self._ink))
            painter.drawText(0, self._baseline, self._shown)

    def _fit(self) -> None:
        self._font, self._shown, width = self._usual, self._text, max(self.width(), 1)
        metrics = QFontMetrics(self._font)
        if (needed := metrics.horizontalAdvance(self._text)) > width:
            self._font = QFont(self._usual)
            self._font.setPixelSize(max(_SMALLEST_TYPE, self._usual.pixelSize() * width // needed))
            metrics = QFontMetrics(self._font)
            self._shown = metrics.elidedText(self._text, Qt.TextElideMode.ElideRight, width)
        self._baseline = (self.height() - metrics.height()) // 2 + metrics.ascent()
        is_whole = self._shown == self._text
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, is_whole)  # to the figure's own tooltip
        self.setToolTip("" if is_whole else tooltip(self._text))
