"""One result that is worked out in the background, and whether it still answers what is asked."""

from collections import deque
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from core.i18n import Message, msg
from core.progress import Progress
from gui.worker import Worker

T = TypeVar("T")

PATIENCE_MS = 150  # a result that lags by less than this is just the previous frame of a drag


class Computation(QObject, Generic[T]):
    """A request's `key` holds all that its result depends on, and is compared by equality."""

    changed = Signal()
    progressed = Signal(float)
    _published = Signal()

    def __init__(self, parent: QObject, grace: float = 0.0) -> None:
        """`grace` is the worker's: for a result that follows a slider."""
        super().__init__(parent)
        self.result: T | None = None
        self.key: object = None  # of `result`
        self.problem: Message | None = None
        self.interim: Any = None  # the last thing that the running job published
        self.was_cancelled = False
        self._wanted: object = None
        self._job: Callable[[Progress], T] | None = None
        self._overdue = False
        self._unseen: deque[tuple[object, object]] = deque(maxlen=1)  # a key, and what its job published
        self._worker = Worker(self, grace)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._become_overdue)
        self._worker.finished.connect(self._take)
        self._worker.failed.connect(self._fail)
        self._worker.progressed.connect(self.progressed)
        self._published.connect(self._take_interim, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    @property
    def is_slow(self) -> bool:
        return self.busy and self._overdue

    @property
    def current(self) -> T | None:
        """The result, if it answers the last request."""
        return self.result if self.key == self._wanted and not self.problem else None

    @property
    def staleness(self) -> Message | None:
        """What to write across a plot of `result`."""
        if self.problem or self.current is not None:
            return self.problem
        return msg("Computing…") if self.busy and (self._overdue or self.result is None) else None

    def request(self, key: object, job: Callable[[Progress], T]) -> None:
        """Does nothing if `key` is the one last asked for, so a page may ask whenever it refreshes."""
        if self._job is None or key != self._wanted:
            self._wanted, self._job = key, job
            self.retry()

    def adopt(self, key: object, result: T) -> None:
        """A result that was worked out before, as if it had just been asked for."""
        self._worker.cancel()
        self._wanted, self._job, self.problem = key, lambda _: result, None
        self._take((key, result))

    def retry(self) -> None:
        key, job = self._wanted, self._job
        if job is not None:
            self.problem, self.interim, self.was_cancelled = None, None, False
            if not self._patience.isActive():
                self._patience.start()
            self._worker.submit(lambda progress: (key, job(progress)))
            self.changed.emit()

    def publisher(self, key: object) -> Callable[[Any], None]:
        """For the job of `key` to call, from its thread, with work in progress.

        Only the newest is shown: a job may publish faster than a page draws, and a queue would freeze the window.
        """

        def publish(value: object) -> None:
            self._unseen.append((key, value))
            self._published.emit()

        return publish

    def cancel(self) -> None:
        if self.busy:
            self._worker.cancel()
            self.was_cancelled = True
            self._fail(msg("Cancelled."))

    def clear(self) -> None:
        """Forgets the request and its result."""
        if self._job is not None:
            self._worker.cancel()
            self.result = self.key = self.problem = self.interim = self._wanted = self._job = None
            self.was_cancelled = False
            self.changed.emit()

    def _take(self, outcome: tuple[object, T]) -> None:
        (self.key, self.result), self.interim, self._overdue = outcome, None, False
        if self.busy:
            self._patience.start()
        else:
            self._patience.stop()
        self.changed.emit()

    def _take_interim(self) -> None:
        if not self._unseen:
            return
        key, value = self._unseen.pop()
        if self.busy and key == self._wanted:
            self.interim = value
            self.changed.emit()

    def _fail(self, problem: Message) -> None:
        self.problem, self.interim, self._overdue = problem, None, False
        self._patience.stop()
        self.changed.emit()

    def _become_overdue(self) -> None:
        self._overdue = self.busy
        self.changed.emit()
