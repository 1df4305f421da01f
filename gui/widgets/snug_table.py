"""A table of results that is read as a whole."""

from collections.abc import Collection, Sequence

from PySide6.QtGui import QResizeEvent

from gui.scale import FONT_PIXELS, scaled
from gui.widgets.result_table import ResultTable

_SMALLEST_PIXELS = 10


class SnugTable(ResultTable):
    """As tall as its rows. Short of width it takes smaller type, and scrolls only if that is not enough."""

    def show_rows(self, header: Sequence[str], rows: Sequence[Sequence[str]], words: Collection[int] = (0,)) -> None:
        super().show_rows(header, rows, words)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        font, header = self.font(), self.horizontalHeader()
        for pixels in range(scaled(FONT_PIXELS), scaled(_SMALLEST_PIXELS) - 1, -1):
            font.setPixelSize(pixels)
            self.setFont(font)
            for item in filter(None, map(self.horizontalHeaderItem, range(self.columnCount()))):
                item.setFont(font)
            self.resizeColumnsToContents()
            if header.length() <= self.viewport().width():
                break
        self.setFixedHeight(self.height_for(self.rowCount()))
