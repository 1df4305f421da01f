"""Three plots and a table: two by two, or in three rows where the table would not fit in half the width."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from gui.scale import scaled

_NARROW = 930
_UNLIMITED = 2**24 - 1
# Row, column, rows and columns spanned.
_WIDE_PLACES = ((0, 0, 1, 1), (0, 1, 1, 1), (1, 0, 1, 1), (1, 1, 1, 1))
_NARROW_PLACES = ((0, 0, 1, 1), (0, 1, 1, 1), (2, 0, 1, 2), (1, 0, 1, 2))


class ResultGrid(QWidget):
    def __init__(self, first: QWidget, second: QWidget, low: QWidget, table: QWidget) -> None:
        super().__init__()
        self._parts, self._is_narrow = (first, second, low, table), False
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(6)
        self._grid.setRowStretch(0, 5)
        self._grid.setRowStretch(1, 3)
        for part, height in zip(self._parts, (270, 270, 205, 205), strict=True):
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            part.setMinimumHeight(scaled(height))
        self._place()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._is_narrow != (self.width() < scaled(_NARROW)):
            self._is_narrow = not self._is_narrow
            self._place()

    def _place(self) -> None:
        for part, place in zip(self._parts, _NARROW_PLACES if self._is_narrow else _WIDE_PLACES, strict=True):
            self._grid.removeWidget(part)
            self._grid.addWidget(part, *place)
            # The rows then scroll, and the next one must show.
            part.setMaximumHeight(part.minimumHeight() if self._is_narrow else _UNLIMITED)
