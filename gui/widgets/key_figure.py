"""One number in large type, with what it is above and a detail below."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QFrame, QSizePolicy

from gui.scale import scaled


class KeyFigure(QFrame):
    """Paints its own texts: three labels would lay the window out again in each frame of a drag."""

    def __init__(self) -> None:
        super().__init__()
        self.heading, self.value, self.detail = "", "–", ""
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(scaled(96))

    def show_figure(self, heading: str, value: str = "–", detail: str = "") -> None:
        if (heading, value, detail) != (self.heading, self.value, self.detail):
            self.heading, self.value, self.detail = heading, value, detail
            self.setAccessibleName(f"{heading}: {value} {detail}")
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(scaled(176), 2 * self.fontMetrics().height() + scaled(26) + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        line, width = self.fontMetrics().height(), self.width() - 14
        large = QFont(self.font())
        large.setPixelSize(scaled(20))
        large.setWeight(QFont.Weight.DemiBold)
        muted = self.palette().color(QPalette.ColorRole.PlaceholderText)
        with QPainter(self) as painter:
            for text, font, color, box in (
                (self.heading, self.font(), muted, QRect(10, 4, width, line)),
                (
                    self.value,
                    large,
                    self.palette().color(QPalette.ColorRole.WindowText),
                    QRect(10, 4 + line, width, scaled(26)),
                ),
                (self.detail, self.font(), muted, QRect(10, 4 + scaled(26) + line, width, line)),
            ):
                _write(painter, text, QFont(font), color, box)


def _write(painter: QPainter, text: str, font: QFont, color: QColor, box: QRect) -> None:
    """Smaller rather than cut short, as far as that stays legible."""
    painter.setFont(font)
    painter.setPen(color)
    if (needed := painter.fontMetrics().horizontalAdvance(text)) > box.width():
        font.setPixelSize(max(10, font.pixelSize() * box.width() // needed))
        painter.setFont(font)
        text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)
