"""Typeset equations."""

from functools import lru_cache, partial

from PySide6.QtCore import QByteArray, QRectF, QSize, QSizeF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from core.model.latex import equations
from core.model.model import Model
from core.progress import Progress
from gui.scale import zoom
from gui.theme import Theme
from gui.worker import Worker

_GAP = 12


@lru_cache(maxsize=256)
def typeset(latex: str, color: str) -> bytes:
    import ziamath  # slow to import, so left to the worker

    ziamath.config.svg2 = False  # Qt draws no <symbol> elements
    svg: str = ziamath.Latex(latex, size=17, color=color).svg()
    return svg.encode()


def _typeset_all(model: Model, color: str, progress: Progress) -> list[bytes]:
    images = []
    for left, right in equations(model):
        progress(0.0)
        images.append(typeset(f"{left} = {right}", color))
    return images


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
        self.worker.submit(partial(_typeset_all, model, self._ink))
