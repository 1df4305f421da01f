"""A model's flow diagram, scaled to the room it gets."""

from itertools import pairwise

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QTransform
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from core.diagram.layout import BRIEF, COMPACT, FULL, Style, lay_out
from core.diagram.shapes import Diagram
from core.i18n import tr
from core.model.model import Model
from gui.diagram.painting import fitted, paint, qrect
from gui.diagram.wording import compartment_text, description, link_tip
from gui.plots.colors import colors_of
from gui.scale import zoom
from gui.theme import Theme
from gui.widgets.basic import tooltip

_LEGIBLE = 0.68  # the least scale at which names and rates can be read
_REACH = 5  # how near an arrow the pointer must be


class DiagramView(QWidget):
    """Where room is short it drops the compartments' long names, then the rates. Tooltips keep both."""

    styles: tuple[Style, ...] = (FULL, BRIEF, COMPACT)
    largest = 1.35

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.model: Model | None = None
        self._theme = theme
        self._diagrams: dict[Style, Diagram] = {}
        self.setAccessibleName(tr("Flow diagram"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_model(self, model: Model) -> None:
        self.model, self._diagrams = model, {}
        self.setAccessibleDescription(description(model))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(480, 220)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, 60)

    def shown(self, model: Model) -> tuple[Diagram, QTransform]:
        """The fullest form that can be read, and where it goes."""
        for style in self.styles:
            if style not in self._diagrams:
                self._diagrams[style] = lay_out(model, style)
            transform = fitted(self._diagrams[style], QRectF(self.rect()), self.largest * zoom())
            if transform.m11() >= _LEGIBLE:
                break
        return self._diagrams[style], transform

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.model:
            diagram, transform = self.shown(self.model)
            with QPainter(self) as painter:
                painter.setTransform(transform)
                paint(painter, diagram, colors_of(self.model), self._theme)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self.tip_at(event.pos()), self)
            return True
        return super().event(event)

    def tip_at(self, position: QPoint) -> str:
        if self.model is None:
            return ""
        diagram, transform = self.shown(self.model)
        point = transform.inverted()[0].map(QPointF(position))
        for name, box in diagram.boxes.items():
            if qrect(box).contains(point):
                return self._box_tip(self.model, name)
        areas = [(qrect(label.rect), label.link) for label in diagram.labels if label.link] + [
            (QRectF(QPointF(*start), QPointF(*end)).normalized().adjusted(-_REACH, -_REACH, _REACH, _REACH), arrow.link)
            for arrow in diagram.arrows
            for start, end in pairwise(arrow.points)
        ]
        return next((link_tip(self.model, link) for area, link in areas if area.contains(point)), "")

    def _box_tip(self, model: Model, name: str) -> str:
        return tooltip(compartment_text(model, name)) + tooltip(model.compartments[name].help)
