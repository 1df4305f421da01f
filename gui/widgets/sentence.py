"""A sentence whose numbers change under a slider."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

_FLAGS = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter
_ZEROS = str.maketrans("123456789", "0" * 9)


def outline(text: str) -> str:
    """Digits are all of one width, so two texts with the same outline take the same room."""
    return text.translate(_ZEROS)


class Sentence(QWidget):
    """Paints its own text: a label would lay the window out again in each frame of a drag."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._fit()

    def show_text(self, text: str) -> None:
        if text != self.text:
            before, self.text = self.text, text
            self.setAccessibleName(text)
            if outline(text) != outline(before):
                self._fit(may_shrink=abs(len(text) - len(before)) >= 4)
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect().adjusted(2, 0, 0, 0), _FLAGS, self.text)

    def _fit(self, may_shrink: bool = True) -> None:
        metrics, width = self.fontMetrics(), max(self.width() - 2, 300)
        needed = metrics.height()
        if metrics.horizontalAdvance(self.text) > width:
            needed = metrics.boundingRect(0, 0, width, 0, _FLAGS, self.text).height()
        if needed > self.height() or (may_shrink and needed != self.maximumHeight()):
            self.setFixedHeight(needed)
