"""A table as pieces: a row is never cut, and the header comes again on each page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from gui.report.blocks import Table
from gui.report.lettering import SMALL, Face, Lines, Piece
from gui.theme import LIGHT

_HEADER = Face(11, is_bold=True)
_ACROSS, _DOWN = 6.0, 3.5  # round the text of a cell
_LONGEST_WORD, _WIDEST, _LEAST_WRAPPED = 130.0, 420.0, 80.0
_MOST_LINES = {_HEADER: 6, SMALL: 30}
_SHORT = 12  # rows; such a table stays on one page

Reach = tuple[float, float]  # the least width of a column, and that at which nothing wraps


def table_pieces(table: Table, width: float) -> Iterator[Piece]:
    """Columns that do not fit go on in another table, beside the first column again."""
    reaches = [_reach(table, place) for place in range(len(table.header or table.rows[0]))]
    for places in _groups(reaches, width):
        widths = dict(zip(places, _widths([reaches[place] for place in places], width), strict=True))
        header = _row(table, table.header, widths, _HEADER) if table.header else None
        if header:
            yield replace(header, gap=6, keeps_next=True)
        for index, cells in enumerate(table.rows):
            left = len(table.rows) - 1 - index
            keeps_next = left > 0 and (len(table.rows) <= _SHORT or index == 0 or left == 1)
            yield replace(_row(table, cells, widths, SMALL), keeps_next=keeps_next, header=header)


def _reach(table: Table, place: int) -> Reach:
    texts = [(cells[place], SMALL) for cells in table.rows] + [(text, _HEADER) for text in table.header[place:][:1]]
    whole = max(face.width_of(text[:200]) for text, face in texts)
    word = max(face.width_of(max(text.split(" "), key=len)[:200]) for text, face in texts)
    least = min(max(word, min(whole, _LEAST_WRAPPED)), _LONGEST_WORD)
    return least + 2 * _ACROSS + 2, max(least, min(whole, _WIDEST)) + 2 * _ACROSS + 2


def _groups(reaches: Sequence[Reach], width: float) -> list[list[int]]:
    groups = [[0]]
    for place in range(1, len(reaches)):
        if sum(reaches[each][0] for each in (*groups[-1], place)) > width:
            groups.append([0])
        groups[-1].append(place)
    return groups


def _widths(reaches: Sequence[Reach], width: float) -> list[float]:
    """The columns that need least are satisfied first, so that numbers stay on one line and sentences wrap."""
    widths = [least for least, _ in reaches]
    order = sorted(range(len(reaches)), key=lambda place: reaches[place][1] - reaches[place][0])
    for served, place in enumerate(order):
        widths[place] = min(reaches[place][1], widths[place] + (width - sum(widths)) / (len(order) - served))
    return [each * width / sum(widths) for each in widths]


def _row(table: Table, cells: Sequence[str], widths: dict[int, float], face: Face) -> Piece:
    texts = [
        (Lines(cells[place], face, width - 2 * _ACROSS, _MOST_LINES[face], right=place not in table.words), width)
        for place, width in widths.items()
    ]
    height, whole = max(text.height for text, _ in texts) + 2 * _DOWN, sum(widths.values())

    def draw(painter: QPainter) -> None:
        if face is _HEADER:
            painter.fillRect(QRectF(0, 0, whole, height), QColor(LIGHT.window))
        painter.fillRect(QRectF(0, height - 0.6, whole, 0.6), QColor(LIGHT.line))
        left = _ACROSS
        for text, width in texts:
            text.draw(painter, left, _DOWN)
            left += width

    return Piece(height, draw)
