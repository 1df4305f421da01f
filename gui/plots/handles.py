"""Upright lines, and a point, that the user drags across a plot."""

from collections.abc import Sequence
from typing import Any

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


class PointHandle(QObject):
    """For linear axes. Like the lines, it is not exported."""

    grabbed = Signal()
    moved = Signal(float, float)
    dropped = Signal()

    def __init__(self, canvas: Canvas, theme: Theme) -> None:
        super().__init__(canvas)
        self._item = _Grip(self, theme)
        canvas.addItem(self._item, ignoreBounds=True)

    def show_at(self, x: float, y: float) -> None:
        self._item.setPos(x, y)


class _Grip(pg.TargetItem):
    """It asks to be moved, and goes only where it is then put."""

    def __init__(self, handle: PointHandle, theme: Theme) -> None:
        pens = {"pen": pg.mkPen(theme.accent, width=2), "hoverPen": pg.mkPen(theme.accent, width=4)}
        super().__init__(size=17, symbol="o", brush=pg.mkBrush(None), hoverBrush=pg.mkBrush(None), **pens)
        self._handle = handle
        self.setCursor(Qt.CursorShape.SizeAllCursor)

    def mouseDragEvent(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        event.accept()
        if event.isStart():
            self._handle.grabbed.emit()
        place = self.getViewBox().mapSceneToView(event.scenePos())
        self._handle.moved.emit(place.x(), place.y())
        if event.isFinish():
            self._handle.dropped.emit()
