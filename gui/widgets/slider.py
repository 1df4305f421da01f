"""A slider over real values, linear or logarithmic."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QMouseEvent
from PySide6.QtWidgets import QSlider, QStyle

from gui.state.slider_ranges import STEPS, SliderRange
from gui.widgets.basic import ignore_wheel

_HANDLE = 16


class Slider(QSlider):
    """A press on the groove brings the handle there and starts a drag. With Shift, a pixel is one step."""

    def __init__(self, name: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(name)
        self._pointer = 0.0
        ignore_wheel(self)

    def show_position(self, position: int) -> None:
        self.blockSignals(True)
        self.setValue(position)
        self.blockSignals(False)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position().x()
        span, across = self.width() - _HANDLE, round(event.position().x()) - _HANDLE // 2
        handle = QStyle.sliderPositionFromValue(self.minimum(), self.maximum(), self.value(), span)
        if event.button() == Qt.MouseButton.LeftButton and abs(across - handle) >= _HANDLE // 2 - 1:
            self.setSliderDown(True)
            self.setValue(QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), across, span))
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        moved, self._pointer = round(event.position().x() - self._pointer), event.position().x()
        if self.isSliderDown() and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.setValue(self.value() + moved)
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.setSliderDown(False)

    def hideEvent(self, event: QHideEvent) -> None:
        """A shortcut may take it away in mid-drag, and the release then never comes."""
        self.setSliderDown(False)


class ValueSlider(Slider):
    moved = Signal(float)

    def __init__(self, name: str, limits: SliderRange) -> None:
        super().__init__(name)
        self._usual = self.limits = limits
        self._announced: float | None = None
        self.setRange(0, STEPS)
        self.setPageStep(25)
        self.valueChanged.connect(self._announce)

    def show_value(self, value: float) -> None:
        """The range stretches to a value typed beyond it."""
        if value != self._announced:
            self._announced, self.limits = value, self._usual.including(value)
            self.show_position(self.limits.position_of(value))

    def _announce(self, position: int) -> None:
        self._announced = self.limits.value_at(position)
        self.moved.emit(self._announced)
