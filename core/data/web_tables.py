"""The tables of a web page, which many surveillance systems export under the name .xls."""

import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

from core.data import limits
from core.data.containers import damaged
from core.data.grid import clean
from core.data.numbers import is_number, whole_number

_UNSEEN = ("script", "style", "sup")
"""A raised footnote mark would otherwise become a digit of the number before it."""


def has_web_table(head: str) -> bool:
    return head.lstrip().startswith("<") and bool(re.search(r"(?i)<tr[\s>]", head))


def web_rows(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """The rows of all the tables, numbered as a spreadsheet would. A heading between them is a row of one cell."""
    parser = _Rows()
    try:
        for line in lines:
            parser.feed(line)
            yield from parser.rows
            parser.rows.clear()
        parser.close()
    except AssertionError as error:  # how the parser rejects a broken declaration
        raise damaged() from error
    parser.end_row()
    yield from parser.rows


class _Rows(HTMLParser):
    """Closing tags may be left out, so each opening tag also ends what came before."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[str]]] = []
        self._number = 1
        self._row: list[str] = []
        self._text: list[str] = []
        self._span: tuple[int, int] | None = None
        """The rows and columns of the open cell."""
        self._merged: dict[int, tuple[int, str]] = {}
        """For a column, the last row that a cell from above covers, and what it puts there."""
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._end_cell()
            rows, columns = (whole_number(dict(attrs).get(name) or "") or 1 for name in ("rowspan", "colspan"))
            limits.check_shape(1, len(self._row) + columns)
            self._span, self._text = (rows, columns), []
        else:
            self._break_at(tag)
        self._unseen = tag in _UNSEEN or (self._unseen and tag not in ("td", "th", "tr"))

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSEEN:
            self._unseen = False
        elif tag in ("td", "th"):
            self._end_cell()
        else:
            self._break_at(tag)

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._text.append(data)

    def _break_at(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self.end_row()
            if tag == "table":
                self._merged.clear()
        elif tag in ("br", "p", "div"):
            self._text.append(" ")

    def _take_text(self) -> str:
        text, self._text = clean("".join(self._text)), []
        return text

    def _end_cell(self) -> None:
        if self._span is None:
            return
        (rows, columns), self._span = self._span, None
        self._add_merged_cells()
        for text in [self._take_text()] + [""] * (columns - 1):
            # A region, date or year merged down several rows belongs to each. A count does not.
            below = "" if self._row and is_number(text) else text
            self._merged[len(self._row)] = (self._number + rows - 1, below)
            self._row.append(text)

    def _add_merged_cells(self) -> None:
        while (merged := self._merged.get(len(self._row))) and merged[0] >= self._number:
            self._row.append(merged[1])

    def end_row(self) -> None:
        self._end_cell()
        outside = self._take_text()
        if self._row:
            self._add_merged_cells()
        if self._row or outside:
            self.rows.append((self._number, self._row or [outside]))
            self._number, self._row = self._number + 1, []
