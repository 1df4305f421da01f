"""Upright lines that the user drags across a plot."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QObject, Qt, Signal

from gui.plots.canvas import Canvas
from gui.theme import Theme


class Handles(QObject):
    """They are not exported: give the figure `marks` or `Boxes` at the same places."""

    moved = Signal(int, float)
    dropped = Signal(int, float)

    def __init__(self, canvas: Canvas, theme: Theme) -> None:
        super().__init__(canvas)
        self.lines: list[pg.InfiniteLine] = []
        self._canvas, self._theme = canvas, theme

    def show_at(self, places: Sequence[float], bounds: tuple[float, float] | None = None) -> None:
        while len(self.lines) > len(places):
            self._canvas.removeItem(self.lines.pop())
        while len(self.lines) < len(places):
            self.lines.append(self._new_line())
        for line, place in zip(self.lines, places, strict=True):
            line.setBounds(bounds or (None, None))
            if not line.moving:
                line.setValue(place)

    def _new_line(self) -> pg.InfiniteLine:
        accent = self._theme.accent
        line = pg.InfiniteLine(movable=True, pen=pg.mkPen(accent, width=2), hoverPen=pg.mkPen(accent, width=5))
        line.addMarker("<|>", 0.96, 9)
        line.setZValue(1000)
        line.setCursor(Qt.CursorShape.SizeHorCursor)
        line.sigDragged.connect(self._note_move)
        line.sigPositionChangeFinished.connect(self._note_drop)
        self._canvas.addItem(line, ignoreBounds=True)
        return line

    def _note_move(self, line: pg.InfiniteLine) -> None:
        if line in self.lines:
            self.moved.emit(self.lines.index(line), line.value())

    def _note_drop(self, line: pg.InfiniteLine) -> None:
        if line in self.lines:
            self.dropped.emit(self.lines.index(line), line.value())
