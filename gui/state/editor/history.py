"""One step in the history of the editor's draft."""

import time
from collections.abc import Callable
from typing import Generic, TypeVar

from gui.state.undo import JoinableStep

T = TypeVar("T")

_PAUSE = 1.5  # seconds without typing, after which Undo has another step


class Step(JoinableStep, Generic[T]):
    def __init__(
        self, apply: Callable[[T, str], None], before: tuple[T, str], after: tuple[T, str], gesture: object
    ) -> None:
        super().__init__()
        self._apply, self._before, self._after = apply, before, after
        self._gesture, self._time = gesture, time.monotonic()

    def absorb(self, later: JoinableStep) -> bool:
        if not isinstance(later, Step) or self._gesture is None or later._gesture != self._gesture:
            return False
        if later._time - self._time > _PAUSE:
            return False
        self._after, self._time = later._after, later._time
        return True

    def redo(self) -> None:
        self._apply(*self._after)

    def undo(self) -> None:
        self._apply(*self._before)
