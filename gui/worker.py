"""A background thread on which the newest request wins."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from core.errors import BroteError
from core.i18n import msg
from core.progress import Cancelled, Progress

Job = Callable[[Progress], Any]


class Worker(QObject):
    """Runs one job at a time. A new one replaces any that waits, and cancels the one that runs.

    With `grace`, a running job first gets that many seconds to finish. A drag sends requests faster than they
    are solved, and would otherwise show nothing until it ended. Such a result arrives while `busy` is true.
    """

    finished = Signal(object)
    failed = Signal(object)  # a Message
    progressed = Signal(float)
    _ended = Signal(int, object, object)

    def __init__(self, parent: QObject, grace: float = 0.0) -> None:
        super().__init__(parent)
        self._grace = grace
        self._wake = threading.Condition()
        self._waiting: Job | None = None
        self._newest = self._settled = 0
        self._stopping = False
        self._thread = threading.Thread(target=self._work, name="brote-worker", daemon=True)
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread.start()

    @property
    def busy(self) -> bool:
        return self._settled < self._newest

    def submit(self, job: Job) -> None:
        with self._wake:
            self._newest += 1
            self._waiting = job
            self._wake.notify()

    def cancel(self) -> None:
        """Nothing that was asked for so far will be delivered."""
        with self._wake:
            self._newest += 1
            self._settled, self._waiting = self._newest, None

    def stop(self) -> None:
        self.cancel()
        with self._wake:
            self._stopping = True
            self._wake.notify()
        self._thread.join()

    def _work(self) -> None:
        while True:
            with self._wake:
                self._wake.wait_for(lambda: self._waiting or self._stopping)
                job, number, self._waiting = self._waiting, self._newest, None
            if job is None:
                return
            try:
                self._ended.emit(number, job(self._progress_of(number)), None)
            except Cancelled:
                pass
            except BroteError as error:
                self._ended.emit(number, None, error.message)
            except Exception as error:
                sys.excepthook(type(error), error, error.__traceback__)
                problem = msg("Brote met an unexpected error ({detail}). Try other values.", detail=repr(error))
                self._ended.emit(number, None, problem)

    def _progress_of(self, number: int) -> Progress:
        started = reported = time.monotonic()

        def progress(fraction: float) -> None:
            nonlocal reported
            now = time.monotonic()
            if number <= self._settled or (number < self._newest and now - started >= self._grace):
                raise Cancelled
            if now - reported > 0.1:
                reported = now
                self.progressed.emit(fraction)

        return progress

    def _deliver(self, number: int, result: object, problem: object) -> None:
        if number <= self._settled or (number < self._newest and (problem or not self._grace)):
            return
        self._settled = number
        if problem:
            self.failed.emit(problem)
        else:
            self.finished.emit(result)
