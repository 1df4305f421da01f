"""A model's diagram for files and reports: always in full, and for a white page."""

import re

from PySide6.QtCore import QBuffer, QIODevice, QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtSvg import QSvgGenerator

from core.diagram.layout import lay_out
from core.diagram.lettering import one_line
from core.diagram.tikz import to_tikz
from core.model.model import Model
from gui.diagram.painting import fitted, paint, qrect
from gui.plots.colors import colors_of
from gui.theme import LIGHT

_SCREEN_DPI = 96
_MARGIN = 8


def paint_diagram(painter: QPainter, model: Model, area: QRectF) -> None:
    """As large as fits, in the centre of `area`. `diagram_size` gives its proportions."""
    diagram = lay_out(model)
    painter.save()
    painter.setTransform(fitted(diagram, area, largest=float("inf")), combine=True)
    paint(painter, diagram, colors_of(model), LIGHT)
    painter.restore()


def diagram_size(model: Model) -> tuple[float, float]:
    """Its natural width and height, at 96 pixels to the inch."""
    bounds = qrect(lay_out(model).bounds)
    return bounds.width(), bounds.height()


def diagram_svg(model: Model) -> bytes:
    area = QRectF(_MARGIN, _MARGIN, *map(round, diagram_size(model)))
    page = area.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    svg = QSvgGenerator()
    svg.setOutputDevice(buffer)
    svg.setResolution(_SCREEN_DPI)
    svg.setSize(page.size().toSize())
    svg.setViewBox(page)
    svg.setTitle(one_line(model.name))
    svg.setDescription(one_line(model.description))
    with QPainter(svg) as painter:
        painter.fillRect(page, QColor(LIGHT.card))
        paint_diagram(painter, model, area)
    # Another computer may lack this font, and would then choose one with serifs.
    return re.sub(rb'(font-family="[^"]*)', rb"\1, sans-serif", bytes(buffer.data().data()))


def diagram_tikz(model: Model) -> str:
    """A `tikzpicture`, for a document that loads the tikz package."""
    return to_tikz(lay_out(model), colors_of(model), LIGHT.error)
