"""A table that takes another shape before it scrolls sideways."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtGui import QResizeEvent

from gui.widgets.snug_table import SnugTable

_HEADING_WIDTH = 12  # characters


class Form(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: tuple[int, ...] = (0,)  # the columns set to the left

    def turned(self) -> "Form":
        header, *rows = zip(self.header, *self.rows, strict=True)
        return Form(header, rows)

    def wrapped(self) -> "Form":
        """Headings are parted by a line separator, which unlike a newline stays in its cell when copied."""
        texts = (heading.replace(" *", "\N{NO-BREAK SPACE}*") for heading in self.header)
        lines = (textwrap.wrap(text, _HEADING_WIDTH, break_long_words=False) for text in texts)
        return self._replace(header=[*map("\u2028".join, lines)])


class FittingTable(SnugTable):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._forms: tuple[Form, Form] | None = None

    def show_forms(self, usual: Form, other: Form) -> None:
        """`other` is shown if `usual` does not fit, and it is narrower."""
        self._forms, width = (usual, other), self._show(usual)
        if width > self.viewport().width() and self._show(other) > width:
            self._show(usual)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._forms and event.size().width() != event.oldSize().width():
            self.show_forms(*self._forms)

    def _show(self, form: Form) -> int:
        """Gives the width that it needs."""
        self.show_rows(*form)
        return self.horizontalHeader().length()
