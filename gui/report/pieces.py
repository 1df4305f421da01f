"""How each kind of block looks on paper."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QByteArray, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtSvg import QSvgRenderer

from core.i18n import tr
from gui.diagram.export import diagram_size, paint_diagram
from gui.export.figure_files import heading_height, paint_figure
from gui.plots.figure import Figure
from gui.plots.rulers import Categories
from gui.report import blocks
from gui.report.lettering import ASIDE, BODY, SMALL, Face, Lines, Piece
from gui.report.table_pieces import table_pieces
from gui.theme import LIGHT

_FORMULA_SCALE = 0.82
_HEADINGS = ((Face(24, True), 0.0), (Face(17, True, LIGHT.accent), 24.0), (Face(14, True), 15.0))
_LABEL, _VALUE = Face(11, True), Face(16, True)
_WARNING_BAR = "#c98a00"
_PLOT_HEIGHT, _AXIS_HEIGHT, _BAR_HEIGHT = 215.0, 60.0, 28.0
_SHORT = 6  # lines; such a paragraph stays on one page
_SHORT_WARNINGS = 20  # likewise for a box of warnings
_INDENT = 14.0


class Setter:
    """Turns blocks into pieces for pages with that much `room`, and numbers the figures and tables."""

    def __init__(self, room: QSizeF) -> None:
        self._width, self._tallest = room.width(), 0.8 * room.height()
        self._figures = self._tables = 0

    def pieces(self, block: blocks.Block) -> Iterator[Piece]:
        match block:
            case blocks.Heading(text, level):
                yield self._heading(text, *_HEADINGS[level])
            case blocks.Paragraph(text, is_aside, leads):
                for piece in self._flowing(text, ASIDE if is_aside else BODY, 5):
                    yield replace(piece, keeps_next=piece.keeps_next or leads)
            case blocks.Bullets(items):
                for text in items:
                    yield from self._flowing(text, BODY, 4, mark="•")
            case blocks.Warnings(items):
                yield from self._warnings(items)
            case blocks.Facts(items):
                for first in range(0, len(items), 5):
                    yield self._facts(items[first : first + 5])
            case blocks.Table():
                if block.title:
                    self._tables += 1
                    title = tr("Table {number}. {title}", number=self._tables, title=block.title)
                    yield self._heading(title, _LABEL, 13)
                yield from table_pieces(block, self._width)
            case blocks.Plot(figure):
                yield self._figure_title(figure.title)
                yield self._plot(figure)
                yield from self._flowing(figure.caption, ASIDE, 0)
            case blocks.Formula(lines):
                for index, line in enumerate(lines):
                    yield self._formula(line, _INDENT * (4 if index else 1), keeps_next=index < len(lines) - 1)
            case blocks.FlowDiagram(model):
                yield self._figure_title(tr("Flow diagram"))
                across, down = diagram_size(model)
                area = QRectF(0, 0, self._width, min(down, down * self._width / across, self._tallest))
                yield Piece(area.height(), lambda painter: paint_diagram(painter, model, area), 8)

    def _heading(self, text: str, face: Face, gap: float) -> Piece:
        lines = Lines(text, face, self._width, most=5)
        return Piece(lines.height, lines.draw, gap, keeps_next=True)

    def _figure_title(self, title: str) -> Piece:
        self._figures += 1
        return self._heading(tr("Figure {number}. {title}", number=self._figures, title=title), _LABEL, 13)

    def _flowing(self, text: str, face: Face, gap: float, mark: str = "", inset: float = 0.0) -> Iterator[Piece]:
        """A piece for each line. A long paragraph may break, but leaves no line alone."""
        indent = inset + _INDENT * bool(mark)
        lines, bullet = Lines(text, face, self._width - indent - inset), Lines(mark, face, _INDENT)

        def draw(index: int, painter: QPainter) -> None:
            if mark and not index:
                bullet.draw(painter, inset)
            lines.draw(painter, indent, lines=range(index, index + 1))

        for index in range(lines.count if text else 0):
            left = lines.count - 1 - index
            keeps_next = left > 0 and (lines.count <= _SHORT or index == 0 or left == 1)
            yield Piece(face.leading, partial(draw, index), 0 if index else gap, keeps_next)

    def _warnings(self, items: Sequence[str]) -> Iterator[Piece]:
        def shaded(piece: Piece, below: float = 0.0) -> Piece:
            height = piece.gap + piece.height + below

            def draw(painter: QPainter) -> None:
                # A little past its foot, or a viewer shows a seam between two lines.
                painter.fillRect(QRectF(0, 0, self._width, height + 0.8), QColor(LIGHT.warning))
                painter.fillRect(QRectF(0, 0, 3, height + 0.8), QColor(_WARNING_BAR))
                painter.translate(0, piece.gap)
                piece.draw(painter)

            return replace(piece, height=height, draw=draw, gap=0)

        if lines := [line for text in items for line in self._flowing(text, SMALL, 3, "•", inset=10)]:
            title = next(self._flowing(tr("Read with care"), _LABEL, 5, inset=10))
            header = shaded(title)
            yield replace(header, gap=6, keeps_next=True)
            for line in lines[:-1]:
                yield replace(shaded(line), header=header, keeps_next=line.keeps_next or len(lines) <= _SHORT_WARNINGS)
            yield replace(shaded(lines[-1], 6), header=header)

    def _facts(self, items: Sequence[blocks.Fact]) -> Piece:
        width = (self._width + 6) / len(items)
        cells = [
            [Lines(text, face, width - 20, most=4) for text, face in zip(item, (ASIDE, _VALUE, ASIDE), strict=True)]
            for item in items
        ]
        heights = [max(text.height for text in row) for row in zip(*cells, strict=True)]

        def draw(painter: QPainter) -> None:
            for place, texts in enumerate(cells):
                painter.fillRect(QRectF(place * width, 0, width - 6, sum(heights) + 12), QColor(LIGHT.window))
                for index, text in enumerate(texts):
                    text.draw(painter, place * width + 7, 6 + sum(heights[:index]))

        return Piece(sum(heights) + 12, draw, 8, keeps_next=True)

    def _plot(self, figure: Figure) -> Piece:
        """One whose legend would outgrow the page is drawn smaller."""
        bare = replace(figure, title="", caption="")
        bars = figure.y.span[1] - figure.y.span[0] if isinstance(figure.y.ruler, Categories) else 0
        height = min(max(_PLOT_HEIGHT, _AXIS_HEIGHT + _BAR_HEIGHT * bars), 0.8 * self._tallest)
        for scale in (0.92, 0.7, 0.5, 0.3):
            size = QSizeF(self._width / scale, heading_height(bare, self._width / scale) + height / scale)
            if size.height() * scale <= self._tallest:
                break
        scale = min(scale, self._tallest / size.height())

        def draw(painter: QPainter) -> None:
            painter.scale(scale, scale)
            paint_figure(painter, bare, size)

        return Piece(size.height() * scale, draw, keeps_next=bool(figure.caption))

    def _formula(self, svg: bytes, indent: float, keeps_next: bool) -> Piece:
        # Qt's PDF outlines every shape that has no stroke of its own, which would embolden each letter.
        image = QSvgRenderer(QByteArray(svg.replace(b"<svg ", b'<svg stroke="white" stroke-opacity="0" ', 1)))
        size = image.viewBoxF().size()
        scale = min(_FORMULA_SCALE, (self._width - indent) / size.width(), self._tallest / size.height())
        area = QRectF(indent, 0, size.width() * scale, size.height() * scale)
        return Piece(area.height(), lambda painter: image.render(painter, area), 8, keeps_next)
