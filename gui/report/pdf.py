"""Blocks onto numbered pages of a PDF, a little at a time."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from core import __version__
from core.i18n import tr
from core.progress import Progress
from gui.export.figure_files import SCREEN_DPI
from gui.report.blocks import Block, Heading, Warnings
from gui.report.lettering import ASIDE, Lines, Piece
from gui.report.pieces import Setter
from gui.report.steps import Steps

PAPERS = {"letter": QPageSize.PageSizeId.Letter, "a4": QPageSize.PageSizeId.A4}
_LETTER_COUNTRIES = ("BZ", "CA", "CL", "CO", "CR", "DO", "GT", "HN", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE")
_SIDE, _TOP, _FOOT = 68.0, 62.0, 76.0
_NUMBER_WIDTH = 130.0
_FAIR_START = 0.3  # of a page; what is longer than a page does not begin in less room

Placed = list[tuple[float, Piece]]  # each with its top


def usual_paper() -> str:
    return "letter" if QLocale.territoryToCode(QLocale().territory()) in _LETTER_COUNTRIES else "a4"


def paginate(pieces: Sequence[Piece], height: float) -> list[Placed]:
    """Pieces that keep together move to the next page together, unless they would not fit on that one either."""
    pages: list[Placed] = [[]]
    top, opens_group = 0.0, True
    for index, piece in enumerate(pieces):
        needed = piece.gap + piece.height
        if opens_group:
            whole = _group_height(pieces[index:])
            needed = whole if whole <= height else max(needed, _FAIR_START * height)
        if top + needed > height and top:
            pages.append([(0.0, piece.header)] if piece.header else [])
            top = piece.header.height if piece.header else 0.0
        top += piece.gap if top else 0.0
        pages[-1].append((top, piece))
        top, opens_group = top + piece.height, not piece.keeps_next
    return pages


def _group_height(pieces: Sequence[Piece]) -> float:
    height = 0.0
    for piece in pieces:
        height += piece.gap + piece.height
        if not piece.keeps_next:
            break
    return height


def pdf_bytes(blocks: Sequence[Block], title: str, author: str, paper: str, progress: Progress) -> Steps[bytes]:
    size = QPageSize(PAPERS[paper])
    room = QSizeF(size.sizePixels(SCREEN_DPI)).shrunkBy(QMarginsF(_SIDE, _TOP, _SIDE, _FOOT))
    setter, pieces = Setter(room), list[Piece]()
    heading = 0
    for block in blocks:
        if isinstance(block, Heading):
            heading = len(pieces)
        elif isinstance(block, Warnings) and block.items:  # a finding is not parted from its warnings
            pieces[heading:] = [replace(piece, keeps_next=True) for piece in pieces[heading:]]
        for piece in setter.pieces(block):
            pieces.append(piece)
            yield False
    pages = paginate(pieces, room.height())

    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(SCREEN_DPI)
    writer.setPageSize(size)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setAuthor(author)
    writer.setCreator(f"Brote {__version__}")
    with QPainter(writer) as painter:
        for number, page in enumerate(pages, start=1):
            if number > 1:
                writer.newPage()
            footer = _footer(title, tr("Page {number} of {count}", number=number, count=len(pages)), room.width())
            for top, piece in (*page, (room.height() + 24, footer)):
                painter.save()
                painter.translate(_SIDE, _TOP + top)
                piece.draw(painter)
                painter.restore()
                yield False
            progress(number / len(pages))
    return bytes(buffer.data().data())


def _footer(title: str, number: str, width: float) -> Piece:
    left, right = Lines(title, ASIDE, width - _NUMBER_WIDTH, most=1), Lines(number, ASIDE, width, right=True)

    def draw(painter: QPainter) -> None:
        left.draw(painter)
        right.draw(painter)

    return Piece(right.height, draw)
