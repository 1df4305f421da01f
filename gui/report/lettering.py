"""Plain text broken into lines, and the pieces that pages are filled with. Lengths are 96ths of an inch."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from gui.export.figure_files import paper_font
from gui.theme import LIGHT

_LEADING = 1.36
_LINE_BREAK = "\u2028"
# Control characters have no glyph, and a direction override would reverse the numbers that follow a name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True)
class Piece:
    """What no page break may cut. It draws from the origin."""

    height: float
    draw: Callable[[QPainter], None]
    gap: float = 0.0  # above it, unless it opens a page
    keeps_next: bool = False
    header: "Piece | None" = None  # drawn above it if it opens a page


@dataclass(frozen=True)
class Face:
    pixels: int
    is_bold: bool = False
    color: str = LIGHT.ink

    @property
    def leading(self) -> float:
        return self.pixels * _LEADING

    def font(self) -> QFont:
        font = paper_font(self.pixels, self.is_bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        return font

    def width_of(self, text: str) -> float:
        return QFontMetricsF(self.font()).horizontalAdvance(text)


BODY, SMALL, ASIDE = Face(13), Face(11), Face(11, color=LIGHT.muted)


class Lines:
    def __init__(self, text: str, face: Face, width: float, most: int | None = None, right: bool = False) -> None:
        """Past `most` lines, the text ends in an ellipsis."""
        self.face, self._width, self._right = face, width, right
        text = _UNPRINTABLE.sub(" ", text.replace("\n", _LINE_BREAK)).replace(" %", "\N{NO-BREAK SPACE}%")
        self._layout = self._broken(text)
        if most and self.count > most:
            # Qt counts in UTF-16.
            kept = text.encode("utf-16-le")[: 2 * self._layout.lineAt(most).textStart()].decode("utf-16-le", "ignore")
            self._layout = self._broken(kept[:-3] + "…")

    @property
    def count(self) -> int:
        return self._layout.lineCount()

    @property
    def height(self) -> float:
        return self.count * self.face.leading

    def draw(self, painter: QPainter, left: float = 0.0, top: float = 0.0, lines: range | None = None) -> None:
        painter.setPen(QColor(self.face.color))
        for place, index in enumerate(lines or range(self.count)):
            line = self._layout.lineAt(index)
            baseline = top + place * self.face.leading + self.face.pixels
            line.draw(painter, QPointF(left, baseline - line.ascent()))

    def _broken(self, text: str) -> QTextLayout:
        option = QTextOption(Qt.AlignmentFlag.AlignRight if self._right else Qt.AlignmentFlag.AlignLeft)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        option.setUseDesignMetrics(True)
        layout = QTextLayout(text, self.face.font())
        layout.setTextOption(option)
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(self._width)
        layout.endLayout()
        return layout
