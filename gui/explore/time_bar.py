"""The time cursor's slider, with play and pause."""

from PySide6.QtCore import QElapsedTimer, QPointF, Qt, QTimer
from PySide6.QtGui import QColor, QHideEvent, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from gui.formatting import moment_text
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import flat_button, label, row
from gui.widgets.slider import Slider

_SECONDS_TO_PLAY = 10.0
_PLAY = [[(16, 8), (56, 32), (16, 56)]]
_PAUSE = [[(left, 10), (left + 14, 10), (left + 14, 54), (left, 54)] for left in (13, 37)]


def _icon(polygons: list[list[tuple[int, int]]], color: str) -> QIcon:
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(color))
        for corners in polygons:
            painter.drawPolygon([QPointF(x, y) for x, y in corners])
    return QIcon(pixmap)


class TimeBar(QWidget):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._session, self._theme = session, theme
        self._steps_per_day, self._last_day = 1, 0.0
        self.play = flat_button("", self._toggle)
        self.slider = Slider(tr("Time cursor"))
        self.moment = label()
        self.moment.setFixedWidth(self.fontMetrics().horizontalAdvance("day 00 000 · 00 mmm 0000") + 20)
        self.setLayout(row(self.play, self.slider, self.moment, spacing=10, grow=1))
        self._timer, self._clock = QTimer(self, interval=25), QElapsedTimer()
        self._timer.timeout.connect(self._advance)
        self.slider.valueChanged.connect(self._follow_slider)
        self.slider.sliderPressed.connect(self._pause)
        for signal in (session.results.updated, session.results.cursor_moved, session.datasets.changed):
            signal.connect(self._show)
        self._set_playing(False)
        self._show()

    def hideEvent(self, event: QHideEvent) -> None:
        self._pause()

    def _show(self) -> None:
        results = self._session.results
        if results.exploration is None:
            return
        trajectory = results.exploration.trajectory
        self._last_day = float(trajectory.times[-1])
        self._steps_per_day = 1 if self._last_day >= 50 else 16 if self._last_day >= 3 else 4096
        self.slider.blockSignals(True)
        self.slider.setRange(0, int(self._last_day * self._steps_per_day))
        self.slider.show_position(round(results.cursor * self._steps_per_day))
        day = float(trajectory.times[trajectory.nearest(results.cursor)])
        self.moment.setText(moment_text(day, self._session.start_of(trajectory.scenario)))

    def _follow_slider(self, position: int) -> None:
        self._session.results.move_cursor(position / self._steps_per_day)

    def _toggle(self) -> None:
        if not self._timer.isActive() and self._session.results.cursor >= self._last_day:
            self._session.results.move_cursor(0.0)
        self._set_playing(not self._timer.isActive())

    def _pause(self) -> None:
        self._set_playing(False)

    def _set_playing(self, playing: bool) -> None:
        name = tr("Pause") if playing else tr("Play")
        self.play.setIcon(_icon(_PAUSE if playing else _PLAY, self._theme.accent))
        self.play.setAccessibleName(name)
        self.play.setToolTip(name)
        self._clock.start()
        if playing:
            self._timer.start()
        else:
            self._timer.stop()

    def _advance(self) -> None:
        day = self._session.results.cursor + self._last_day * self._clock.restart() / 1000 / _SECONDS_TO_PLAY
        self._session.results.move_cursor(min(day, self._last_day))
        if day >= self._last_day:
            self._pause()
