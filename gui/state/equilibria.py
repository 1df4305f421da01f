"""The equilibria under the values at the time cursor: followed while those move, and searched for when they rest."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from core.i18n import Message, msg
from core.progress import Progress
from gui.worker import Worker

if TYPE_CHECKING:
    from core.analysis.dynamics import Dynamics
    from core.analysis.equilibria import Equilibria
    from core.analysis.exploration import Moment

_REST_MS = 120


def _search(dynamics: Dynamics, progress: Progress) -> Equilibria:
    from core.analysis.equilibria import find_equilibria

    return find_equilibria(dynamics, progress)


class EquilibriumSearch(QObject):
    finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.found: Equilibria | None = None
        self.latest: Equilibria | None = None  # perhaps of earlier values: those to follow from
        self._searched: Equilibria | None = None
        self._wanted: Dynamics | None = None
        self._problem: Message | None = None
        self._worker = Worker(self)
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._start)
        self._worker.finished.connect(self._take)
        self._worker.failed.connect(self._fail)

    @property
    def busy(self) -> bool:
        return self._rest.isActive() or self._worker.busy

    @property
    def complete(self) -> Equilibria | None:
        """Those found, once a search has confirmed that they are all."""
        return self.found if self.found is self._searched else None

    @property
    def staleness(self) -> Message | None:
        return self._problem or (None if self.found else msg("Computing…"))

    def follow(self, moment: Moment, hurried: bool) -> None:
        if moment.dynamics == self._wanted:
            return
        self._wanted, self.found, self._problem = moment.dynamics, moment.equilibria, None
        if self.found:
            self.latest = self.found
            self._worker.cancel()
            self._rest.start(_REST_MS if hurried else 0)
        elif not (hurried and self._worker.busy):  # one that is under way gives the drag something to follow
            self._rest.start(0)

    def forget(self) -> None:
        self._worker.cancel()
        self._rest.stop()
        self.found = self.latest = self._wanted = None

    def _start(self) -> None:
        if self._wanted:
            self._worker.submit(partial(_search, self._wanted))

    def _take(self, found: Equilibria) -> None:
        self.latest = found
        if found.dynamics == self._wanted:
            self.found = self._searched = found
            self.finished.emit()
        else:
            self._rest.start(_REST_MS)

    def _fail(self, problem: Message) -> None:
        self.found, self._problem = None, problem
        self.finished.emit()
