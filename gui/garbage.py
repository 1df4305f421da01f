"""Collects garbage on the window's thread. On a worker, a collection would destroy widgets from the wrong thread."""

import ctypes
import gc
import sys

from PySide6.QtCore import QTimer

_INTERVAL_MS = 500
_LARGE_IMPORT = 40  # modules
_M_ARENA_MAX = -8  # from glibc's malloc.h


def share_one_heap() -> None:
    """Before any worker starts. With a heap for each, what one has freed serves no other, and the window grows."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)


class Collector:
    """What the libraries hold is frozen: walking through it would stall the window for a fifth of a second."""

    def __init__(self) -> None:
        gc.disable()
        gc.freeze()
        self._modules, self._has_frozen_widgets = len(sys.modules), False
        self._timer = QTimer(interval=_INTERVAL_MS)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()

    def finish(self) -> None:
        """Once the window is deleted."""
        if self._has_frozen_widgets:
            gc.unfreeze()
        gc.collect()
        gc.enable()

    def _collect(self) -> None:
        if len(sys.modules) > self._modules + _LARGE_IMPORT:
            self._modules, self._has_frozen_widgets = len(sys.modules), True
            gc.freeze()
        for generation, limit in enumerate(gc.get_threshold()):
            if gc.get_count()[generation] <= limit:
                break
            gc.collect(generation)
