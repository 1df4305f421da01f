"""Upright lines, and a point, that the user drags across a plot."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QPainter

from gui.plots.canvas import Canvas
from gui.plots.projection import Projection
from gui.plots.rulers import Linear
from gui.theme import Theme

_PLACES = Linear()
_ARROWHEADS = [[(9 * side, 0), (0, 4.5), (0, -4.5)] for side in (-1, 1)]
_GRIP_SIZE = 17


class Upright(pg.InfiniteLine):
    """A line that is dragged sideways. It adds itself to `canvas`."""

    def __init__(self, canvas: Canvas, color: str, width: int, theme: Theme, arrowheads: bool = False) -> None:
        hover = pg.mkPen(theme.accent, width=2 * width + 1)
        super().__init__(movable=True, pen=pg.mkPen(color, width=width), hoverPen=hover)
        if arrowheads:
            self.addMarker("<|>", 0.96, 9)  # which widens the reach of the mouse
        self.setZValue(1000)
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        canvas.addItem(self, ignoreBounds=True)
        canvas.overlays.append(self)

    def paint(self, *_: Any) -> None:
        """Not into the canvas's picture of the scene, which outlasts a move."""

    def paint_over(self, painter: QPainter, projection: Projection) -> None:
        x = float(projection.across(_PLACES, self.value()))
        if -10 < x < projection.width + 10:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setPen(self.currentPen)
            painter.drawLine(QLineF(x, 0, x, projection.height))
            for corners in _ARROWHEADS if self.markers else ():
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setBrush(self.currentPen.color())
                painter.drawPolygon([QPointF(x + across, 8 + down) for across, down in corners])


class Handles(QObject):
    """They are not exported: give the figure `marks` or `Boxes` at the same places."""

    moved = Signal(int, float)
    dropped = Signal(int, float)

    def __init__(self, canvas: Canvas, theme: Theme) -> None:
        super().__init__(canvas)
        self.lines: list[Upright] = []
        self._canvas, self._theme = canvas, theme

    def show_at(self, places: Sequence[float], bounds: tuple[float, float] | None = None) -> None:
        while len(self.lines) > len(places):
            self._canvas.overlays.remove(self.lines[-1])
            self._canvas.removeItem(self.lines.pop())
        while len(self.lines) < len(places):
            self.lines.append(self._new_line())
        for line, place in zip(self.lines, places, strict=True):
            line.setBounds(bounds or (None, None))
            if not line.moving:
                line.setValue(place)

    def _new_line(self) -> Upright:
        line = Upright(self._canvas, self._theme.accent, 2, self._theme, arrowheads=True)
        line.sigDragged.connect(self._note_move)
        line.sigPositionChangeFinished.connect(self._note_drop)
        return line

    def _note_move(self, line: Upright) -> None:
        if line in self.lines:
            self.moved.emit(self.lines.index(line), line.value())

    def _note_drop(self, line: Upright) -> None:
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
        canvas.overlays.append(self._item)

    def show_at(self, x: float, y: float) -> None:
        if (x, y) != self._item.place:
            self._item.place = (x, y)
            self._item.setPos(x, y)


class _Grip(pg.TargetItem):
    """It asks to be moved, and goes only where it is then put."""

    def __init__(self, handle: PointHandle, theme: Theme) -> None:
        pens = {"pen": pg.mkPen(theme.accent, width=2), "hoverPen": pg.mkPen(theme.accent, width=4)}
        super().__init__(size=_GRIP_SIZE, symbol="o", brush=pg.mkBrush(None), hoverBrush=pg.mkBrush(None), **pens)
        self._handle, self.place = handle, (0.0, 0.0)
        self.setCursor(Qt.CursorShape.SizeAllCursor)

    def paint(self, *_: Any) -> None:
        """Not into the canvas's picture of the scene, which outlasts a move."""

    def paint_over(self, painter: QPainter, projection: Projection) -> None:
        x, y = float(projection.across(_PLACES, self.place[0])), float(projection.down(_PLACES, self.place[1]))
        if abs(x) + abs(y) < projection.width + projection.height + _GRIP_SIZE:
            painter.setPen(self.currentPen)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(QPointF(x, y), _GRIP_SIZE / 2, _GRIP_SIZE / 2)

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
