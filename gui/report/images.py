"""Large PNGs, painted a strip at a time: Qt keeps Python's lock while it paints, even on a worker."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPainter, QPicture

from core.model.model import Model
from gui.diagram.export import diagram_size, paint_diagram
from gui.export.figure_files import SCREEN_DPI, PageSize, paint_figure, png_bytes
from gui.plots.figure import Figure
from gui.report.desk import await_job
from gui.report.steps import Steps
from gui.state.session import Session

_INCHES_PER_METRE = 39.37
_STRIP = 240  # pixels
_LONGEST_SIDE = 6000
_MARGIN = 10


def figure_png(session: Session, figure: Figure, page: PageSize) -> Steps[bytes]:
    size = QSizeF(page.pixels(SCREEN_DPI))
    return _png(session, partial(paint_figure, figure=figure, size=size), size)


def diagram_png(session: Session, model: Model) -> Steps[bytes]:
    area = QRectF(_MARGIN, _MARGIN, *diagram_size(model))
    return _png(session, partial(paint_diagram, model=model, area=area), area.size() + QSizeF(2, 2) * _MARGIN)


def _png(session: Session, paint: Callable[[QPainter], None], size: QSizeF) -> Steps[bytes]:
    picture = QPicture()
    with QPainter(picture) as painter:
        paint(painter)
    scale = min(PageSize.dpi / SCREEN_DPI, _LONGEST_SIDE / max(size.width(), size.height()))
    image = QImage((size * scale).toSize(), QImage.Format.Format_RGB32)
    strip = QImage(image.width(), _STRIP, image.format())
    for top in range(0, image.height(), _STRIP):
        yield False
        strip.fill(Qt.GlobalColor.white)
        with QPainter(strip) as painter:
            painter.translate(0, -top)
            painter.scale(scale, scale)
            picture.play(painter)
        with QPainter(image) as painter:
            painter.drawImage(0, top, strip)
    image.setDotsPerMeterX(round(scale * SCREEN_DPI * _INCHES_PER_METRE))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return (yield from await_job(session, lambda _: png_bytes(image)))
