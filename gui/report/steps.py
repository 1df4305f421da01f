"""Long work that needs widgets, and so the window's thread: a generator, advanced between the window's events."""

import time
from collections.abc import Generator
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

T = TypeVar("T")
Steps = Generator[bool, None, T]
"""Yields True while it waits for a worker, and False wherever the window may have a turn."""

_TURN_SECONDS = 0.004
_WAIT_MS = 10


class Stepper(QObject):
    finished = Signal(object)
    failed = Signal(object)  # the exception

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Steps[object] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._advance)

    @property
    def busy(self) -> bool:
        return self._steps is not None

    def start(self, steps: Steps[object]) -> None:
        self.cancel()
        self._steps = steps
        self._timer.start(0)

    def cancel(self) -> None:
        self._timer.stop()
        if self._steps:
            self._steps.close()
        self._steps = None

    def _advance(self) -> None:
        if self._steps is None:
            return
        until = time.monotonic() + _TURN_SECONDS
        try:
            while not (is_waiting := next(self._steps)) and time.monotonic() < until:
                pass
        except StopIteration as end:
            self._steps = None
            self.finished.emit(end.value)
        except Exception as error:
            self._steps = None
            self.failed.emit(error)
        else:
            self._timer.start(_WAIT_MS if is_waiting else 1)
