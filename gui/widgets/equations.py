"""Typeset equations."""

from functools import partial

from PySide6.QtCore import QByteArray, QRectF, QSize, QSizeF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from core.model.model import Model
from gui.scale import zoom
from gui.theme import Theme
from gui.typesetting import equation_lines, typeset_lines
from gui.worker import Worker

_GAP = 12


class Formulas(QWidget):
    """Typeset lines, one under another."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.images: list[bytes] = []
        self._lines: list[QSvgRenderer] = []
        self.setAccessibleName(name)

    def show_images(self, images: list[bytes]) -> None:
        if images == self.images:
            return
        self.images, self._lines = images, [QSvgRenderer(QByteArray(image)) for image in images]
        sizes = [line.defaultSize() * zoom() for line in self._lines]
        widest = max((size.width() for size in sizes), default=0)
        self.setMinimumSize(QSize(widest, sum(size.height() + _GAP for size in sizes)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        top = 0.0
        with QPainter(self) as painter:
            for line in self._lines:
                size = QSizeF(line.defaultSize()) * zoom()
                line.render(painter, QRectF(0, top, size.width(), size.height()))
                top += size.height() + _GAP


class Equations(Formulas):
    def __init__(self, theme: Theme) -> None:
        super().__init__(tr("Equations"))
        self.worker = Worker(self)
        self._ink = theme.ink
        self.worker.finished.connect(self.show_images)

    def show_model(self, model: Model) -> None:
        self.show_images([])
        self.worker.submit(partial(typeset_lines, equation_lines(model), self._ink))
