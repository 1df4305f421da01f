"""A small read-only table of results."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QFrame, QHeaderView, QTableWidget, QTableWidgetItem

from gui.scale import scaled
from gui.widgets.basic import tooltip
from gui.widgets.glossary_tips import glossary_tip

_ROW_HEIGHT = 22


class ResultTable(QTableWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self._shown: object = None
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(scaled(_ROW_HEIGHT))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setHighlightSections(False)
        self.setMinimumHeight(2 * scaled(_ROW_HEIGHT))

    def show_rows(self, header: Sequence[str], rows: Sequence[Sequence[str]], words: Collection[int] = (0,)) -> None:
        """The columns in `words` are set to the left, and the others, being numbers, to the right."""
        if (header, rows) == self._shown:
            return
        self._shown = (header, rows)
        self.setColumnCount(len(header))
        self.setRowCount(len(rows))
        for place, name in enumerate(header):
            item = _item(name, place in words)
            item.setToolTip(glossary_tip(name) or item.toolTip())
            self.setHorizontalHeaderItem(place, item)
        for index, cells in enumerate(rows):
            for place, text in enumerate(cells):
                self.setItem(index, place, _item(text, place in words))

    def height_for(self, rows: int) -> int:
        return self.horizontalHeader().sizeHint().height() + scaled(_ROW_HEIGHT) * rows + 12

    def texts(self) -> list[list[str]]:
        """The header, then each row."""
        places = range(self.columnCount())
        items = [[self.horizontalHeaderItem(place) for place in places]]
        items += [[self.item(index, place) for place in places] for index in range(self.rowCount())]
        return [[item.text() if item else "" for item in line] for line in items]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            QApplication.clipboard().setText("\n".join(map("\t".join, self.texts())))
        else:
            super().keyPressEvent(event)


def _item(text: str, is_word: bool) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    side = Qt.AlignmentFlag.AlignLeft if is_word else Qt.AlignmentFlag.AlignRight
    item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
    item.setToolTip(tooltip(text) if len(text) > 24 else "")
    return item
