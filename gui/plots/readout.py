"""The values under the pointer, for a figure whose x is time."""

import html
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtWidgets import QLabel

from gui.formatting import number_text
from gui.plots.canvas import Canvas
from gui.plots.figure import Shape, Trace, extent
from gui.plots.pens import color_of
from gui.theme import Theme

_MOST_LINES = 14
_STROKES = (Shape.SEGMENTS, Shape.ARROWS, Shape.HEADS)


class Readout(QLabel):
    def __init__(self, canvas: Canvas, theme: Theme, heading: Callable[[float], str]) -> None:
        super().__init__(canvas, textFormat=Qt.TextFormat.RichText)
        self._canvas, self._theme, self._heading = canvas, theme, heading
        self.setProperty("role", "readout")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        canvas.scene().sigMouseMoved.connect(self._follow)
        canvas.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self.hide()
        return False

    def _follow(self, position: QPointF) -> None:
        view = self._canvas.getPlotItem().getViewBox()
        inside = view.sceneBoundingRect().contains(position)
        text = self._table(view.mapSceneToView(position).x(), view.viewPixelSize()[0]) if inside else ""
        self.setVisible(bool(text))
        if text:
            self.setText(text)
            self.adjustSize()
            on_left = position.x() + 16 + self.width() > self._canvas.width()
            self.move(max(0, round(position.x()) + (-16 - self.width() if on_left else 16)), 6)

    def _table(self, pointer: float, days_per_pixel: float) -> str:
        traces = list(filter(_is_curve, self._canvas.figure.traces)) if self._canvas.figure else []
        if not traces:
            return ""
        wanted = round(pointer) if days_per_pixel > 0.03 else pointer
        # Snap to a reported point close by, so that sparse data can be read at all.
        nearest = [(trace, float(trace.x[np.nanargmin(abs(trace.x - wanted))])) for trace in traces]
        near = [x for trace, x in nearest if not trace.style.is_line and abs(x - pointer) <= 5 * days_per_pixel]
        day = min(near or [x for _, x in nearest], key=lambda x: abs(x - wanted))
        rows = [
            f'<tr><td style="color: {color_of(trace.style, self._theme)}">●</td>'
            f"<td>&nbsp;{html.escape(trace.label)}&nbsp;&nbsp;</td>"
            f'<td align="right"><b>{_reading(value, trace)}</b></td></tr>'
            for trace in traces
            for value in trace.y[trace.x == day][:1]
            if not np.isnan(value)
        ]
        return f'<b>{html.escape(self._heading(day))}</b><table cellspacing="0">{"".join(rows[:_MOST_LINES])}</table>'


def _is_curve(trace: Trace) -> bool:
    """Arrows, strokes, upright markers and unnamed ornaments hold no value of a day."""
    is_upright = trace.style.is_line and len(trace.x) > 1 and trace.x.min() == trace.x.max()
    return bool(len(trace.x) and trace.label) and trace.style.shape not in _STROKES and not is_upright


def _reading(value: float, trace: Trace) -> str:
    """A curve a hair below zero is the solver's rounding; a reported negative is real."""
    is_rounding = trace.style.is_line and -1e-6 * extent(trace.y)[1] < value < 0
    return "≈ 0" if is_rounding else number_text(value)
