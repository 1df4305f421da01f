"""The compact diagram, whose boxes fill with each compartment's share of its population."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap

from core.diagram.layout import COMPACT
from core.diagram.levels import Level
from core.i18n import tr
from core.model.model import Model
from gui.diagram.painting import paint, qrect
from gui.diagram.view import DiagramView
from gui.formatting import number_text, percent_text
from gui.plots.colors import colors_of
from gui.scale import covering_size
from gui.theme import Theme
from gui.widgets.basic import tooltip

FULL_TINT = 0.55
_VISIBLE = 1e-4  # a smaller share draws nothing; any larger one, at least a line


class LevelsView(DiagramView):
    """It is drawn once empty and once full. A frame only copies the wet part of each box from the second picture."""

    styles = (COMPACT,)
    largest = 1.15

    def __init__(self, theme: Theme) -> None:
        super().__init__(theme)
        self._levels: dict[str, Level] = {}
        self._drawn_for: object = None
        self._empty = self._full = QPixmap()
        self._insides: dict[str, QRect] = {}  # in the pictures' pixels
        self._wet: list[QRect] = []
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_model(self, model: Model) -> None:
        self._levels = {}
        super().show_model(model)

    def show_levels(self, levels: dict[str, Level]) -> None:
        self._levels = levels
        before, self._wet = self._wet, self._wet_parts()
        if self._wet != before:
            self.update()

    def _wet_parts(self) -> list[QRect]:
        parts = []
        for name, level in self._levels.items():
            if level.fill >= _VISIBLE and (inside := self._insides.get(name)):
                depth = max(1, round(min(level.fill, 1.0) * inside.height()))
                parts.append(inside.adjusted(0, inside.height() - depth, 0, 0))
        return parts

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self.model and self._drawn_for != (wanted := (self.model, self.size(), ratio)):
            self._drawn_for = wanted
            self._draw_pictures(self.model, ratio)
            self._wet = self._wet_parts()
        with QPainter(self) as painter:
            painter.scale(1 / ratio, 1 / ratio)
            painter.drawPixmap(0, 0, self._empty)
            for part in self._wet:
                painter.drawPixmap(part, self._full, part)

    def _draw_pictures(self, model: Model, ratio: float) -> None:
        diagram, transform = self.shown(model)
        transform *= transform.fromScale(ratio, ratio)
        self._empty, self._full = (QPixmap(covering_size(self)) for _ in range(2))
        for picture, tint in ((self._empty, 0.0), (self._full, FULL_TINT)):
            picture.fill(QColor(self._theme.card))
            with QPainter(picture) as painter:
                painter.setTransform(transform)
                paint(painter, diagram, colors_of(model), self._theme, tint)
        insides = {name: qrect(box).adjusted(1, 1, -1, -1) for name, box in diagram.boxes.items()}
        self._insides = {name: transform.mapRect(inside).toRect() for name, inside in insides.items()}

    def _box_tip(self, model: Model, name: str) -> str:
        tip = super()._box_tip(model, name)
        if name not in self._levels:
            return tip
        level = self._levels[name]
        text = number_text(level.number)
        if level.is_share:
            text = tr("{number}, or {share} of its population", number=text, share=percent_text(level.fill))
        return tip + tooltip(text)
