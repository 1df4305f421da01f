"""Unexpected errors, from any thread: each is logged and told briefly, and the work stays open."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Signal

from core.error_log import record_error

_MOST_REPEATS = 3  # an error in painting comes again with each message about it


class ErrorCatcher(QObject):
    caught = Signal(str)  # the details

    def __init__(self, parent: QObject, folder: Path) -> None:
        super().__init__(parent)
        self._folder = folder
        self._counts: dict[str, int] = {}

    @contextmanager
    def catching(self) -> Iterator[None]:
        before, sys.excepthook = sys.excepthook, self._catch
        try:
            yield
        finally:
            sys.excepthook = before

    def _catch(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        place = "".join(traceback.format_tb(trace)[-1:])
        self._counts[place] = self._counts.get(place, 0) + 1
        if self._counts[place] <= _MOST_REPEATS:
            self.caught.emit(record_error(error, self._folder))
