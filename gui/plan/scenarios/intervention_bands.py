"""Interventions as bands under a plot's time axis, to drag, stretch and draw."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHideEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from core.plan.interventions.plans import Intervention, Kind
from gui.plan.intervention_wording import action_text
from gui.plots.canvas import Canvas
from gui.scale import scaled
from gui.theme import Theme
from gui.widgets.basic import tooltip

_LANE, _GRIP, _NARROWEST = 22, 6, 14


class Part(Enum):
    START = auto()
    WHOLE = auto()
    END = auto()


def dragged(one: Intervention, part: Part, days: float, horizon: float, step: float) -> Intervention:
    """With `part` moved by `days`. An end that reaches the horizon comes off, so that the intervention goes on."""

    def snapped(day: float, low: float, high: float) -> float:
        return max(min(round(round(day / step) * step, 9), high), low)

    end = horizon if one.end is None else one.end
    if part is Part.END:
        end = snapped(min(end, horizon) + days, one.start + step, horizon)
        return replace(one, end=None if end >= horizon and one.kind is not Kind.COVER else end)
    if part is Part.START or one.end is None:
        return replace(one, start=snapped(one.start + days, 0.0, end - step))
    start = snapped(one.start + days, 0.0, horizon - step)
    return replace(one, start=start, end=round(start + end - one.start, 9))


@dataclass(frozen=True)
class _Drag:
    index: int
    part: Part
    original: Intervention | None  # None while a new band is drawn
    day: float


class BandStrip(QWidget):
    """A lane for each intervention, and an empty one in which to draw a new cut."""

    edited = Signal(int, object, object)  # its place (the next free one, if new), the intervention, and the gesture
    held = Signal(bool)

    def __init__(self, canvas: Canvas, theme: Theme) -> None:
        super().__init__()
        self._canvas, self._theme, self._view = canvas, theme, canvas.getPlotItem().getViewBox()
        self._bands: tuple[Intervention, ...] = ()
        self._color, self._horizon, self._new = theme.accent, 1.0, Intervention(Kind.CUT, 0.0)
        self._current, self._lane = 0, scaled(_LANE)
        self._drag: _Drag | None = None
        self._gesture = object()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(tr("Interventions on the time axis"))
        keys = tr("Drag a band or its ends. Keys: ↑ ↓ choose a band, ← → move it, and with Shift move its end.")
        self.setAccessibleDescription(keys)
        self.setToolTip(tooltip(keys))
        self._view.sigRangeChanged.connect(self._follow_axis)
        self._view.sigResized.connect(self._follow_axis)

    def show_bands(self, bands: tuple[Intervention, ...], color: str, horizon: float, new: Intervention) -> None:
        """`new` is what a drag in the empty lane adds."""
        self._bands, self._color, self._horizon, self._new = bands, color, horizon, new
        self._current = min(self._current, max(len(bands) - 1, 0))
        if self._drag is None:  # else the plot would jump under the pointer
            self.setFixedHeight(self._lane * (len(bands) + 1) + 2)
        self.update()

    def point_at(self, day: float, lane: int) -> QPointF:
        across = self._view.mapViewToScene(QPointF(day, 0)).x()
        return QPointF(min(max(across, -1e5), 1e5), self._lane * (lane + 0.5) + 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, axis = self._theme, self._view.sceneBoundingRect()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipRect(QRectF(axis.left() - 1, 0, axis.width() + 2, self.height()))
            for lane in range(len(self._bands) + 1):
                track = QRectF(axis.left(), self._lane * lane + 2, axis.width(), self._lane - 2)
                painter.fillRect(track, QColor(theme.window))
                if lane < len(self._bands):
                    self._paint_band(painter, lane, track)
            painter.setPen(QColor(theme.muted))
            hint = tr("Drag here to add: {action}", action=action_text(self._new))
            hint = painter.fontMetrics().elidedText(hint, Qt.TextElideMode.ElideMiddle, round(track.width()))
            painter.drawText(track, Qt.AlignmentFlag.AlignCenter, hint)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag, self._gesture = self._under(event.position()), object()
            self.held.emit(self._drag is not None)
            if self._drag and self._drag.original:
                self._current = self._drag.index
                self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (drag := self._drag) is None:
            self.setCursor(_cursor(self._under(event.position())))
            return
        day = self._day_at(event.position())
        if drag.original:
            one = dragged(drag.original, drag.part, day - drag.day, self._horizon, self._step)
        elif abs(day - drag.day) >= self._step:
            first, last = sorted((day, drag.day))
            one = dragged(replace(self._new, start=0.0, end=None), Part.START, first, self._horizon, self._step)
            one = dragged(one, Part.END, last - self._horizon, self._horizon, self._step)
        else:
            return
        self.edited.emit(drag.index, one, self._gesture)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._let_go()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._drag:
            self._let_go()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        lanes: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
        steps: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
        if self._bands and event.key() in lanes:
            self._current = (self._current + lanes[event.key()]) % len(self._bands)
            self.update()
        elif self._bands and event.key() in steps:
            part = Part.END if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else Part.WHOLE
            one = dragged(self._bands[self._current], part, steps[event.key()] * self._step, self._horizon, self._step)
            self.edited.emit(self._current, one, None)
        else:
            super().keyPressEvent(event)

    @property
    def _step(self) -> float:
        """Whole days, unless the run is very short."""
        return float(min(1.0, max(0.01, 10.0 ** math.floor(math.log10(self._horizon / 20)))))

    def _let_go(self) -> None:
        self._drag = None
        self.held.emit(False)
        self.show_bands(self._bands, self._color, self._horizon, self._new)

    def _follow_axis(self) -> None:
        self.update()

    def _day_at(self, position: QPointF) -> float:
        return float(self._view.mapSceneToView(position).x())

    def _box(self, lane: int) -> QRectF:
        one = self._bands[lane]
        days = (one.start, self._horizon if one.end is None else one.end)
        left, right = (self.point_at(min(day, self._horizon), lane).x() for day in days)
        left = min(left, self.point_at(self._horizon, lane).x() - _NARROWEST)
        return QRectF(left, self._lane * lane + 2, max(right - left, _NARROWEST), self._lane - 2)

    def _under(self, position: QPointF) -> _Drag | None:
        lane, across, day = int(max(position.y() - 1, 0) // self._lane), position.x(), self._day_at(position)
        if lane >= len(self._bands):
            return _Drag(len(self._bands), Part.END, None, day)
        box = self._box(lane)
        if not box.left() - _GRIP <= across <= box.right() + _GRIP:
            return None
        grip = min(_GRIP + 2, box.width() / 4)
        part = Part.START if across < box.left() + grip else Part.END if across > box.right() - grip else Part.WHOLE
        return _Drag(lane, part, self._bands[lane], day)

    def _paint_band(self, painter: QPainter, lane: int, track: QRectF) -> None:
        box, fill, ink = self._box(lane), QColor(self._color), QColor(self._theme.ink)
        fill.setAlpha(80)
        painter.setBrush(fill)
        painter.setPen(QPen(ink, 2) if self.hasFocus() and lane == self._current else QPen(QColor(self._color), 1))
        painter.drawRoundedRect(box, 3, 3)
        for across in (box.left() + 3, box.right() - 5):
            painter.fillRect(QRectF(across, box.top() + 4, 2, box.height() - 8), QColor(self._color))
        text, room = action_text(self._bands[lane]), box.intersected(track).adjusted(9, 0, -9, 0)
        if (width := painter.fontMetrics().horizontalAdvance(text) + 2) > room.width():
            left = box.right() + 5 if box.right() + 5 + width < track.right() else box.left() - 5 - width
            room = QRectF(max(left, track.left()), box.top(), width, box.height())
        painter.setPen(ink)
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter, text)


def _cursor(drag: _Drag | None) -> Qt.CursorShape:
    if drag is None or drag.original is None:
        return Qt.CursorShape.CrossCursor if drag else Qt.CursorShape.ArrowCursor
    return Qt.CursorShape.OpenHandCursor if drag.part is Part.WHOLE else Qt.CursorShape.SizeHorCursor
