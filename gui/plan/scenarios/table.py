"""The table of scenarios: a row for each, or a column for each where that spares the reader from scrolling."""

import textwrap
from collections.abc import Sequence

from PySide6.QtGui import QResizeEvent

from core.i18n import tr
from gui.widgets.snug_table import SnugTable

_HEADING_WIDTH = 12  # characters


class ComparisonTable(SnugTable):
    def __init__(self) -> None:
        super().__init__(tr("Comparison of scenarios"))
        self._lines: list[Sequence[str]] = []

    def show_comparison(self, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self._lines = [header, *rows]
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._lines and event.size().width() != event.oldSize().width():
            self._arrange()

    def _arrange(self) -> None:
        by_row = self._show(self._lines, words=(0, 1))
        if by_row > self.viewport().width() and self._show(list(zip(*self._lines, strict=True)), words=(0,)) > by_row:
            self._show(self._lines, words=(0, 1))

    def _show(self, lines: list[Sequence[str]], words: tuple[int, ...]) -> int:
        """Gives the width that they need."""
        self.show_rows([*map(_wrapped, lines[0])], lines[1:], words)
        return self.horizontalHeader().length()


def _wrapped(heading: str) -> str:
    """Parted by a line separator, which unlike a newline stays in its cell when the table is copied."""
    return "\u2028".join(textwrap.wrap(heading.replace(" *", "\xa0*"), _HEADING_WIDTH, break_long_words=False))
