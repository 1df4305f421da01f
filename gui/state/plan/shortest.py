"""The limits within which an outbreak is controlled, and the shortest intervention that keeps to them."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from core.model.scenario import Scenario
from core.plan.control.choices import Limits
from core.plan.control.results import Shortest
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.session import Session


def _plan(scenario: Scenario, limits: Limits, progress: Progress) -> Shortest:
    from core.plan.control.shortest import shortest_intervention

    return shortest_intervention(scenario, limits)


class ShortestState(QObject):
    """The page on late information shares these limits."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._state = session.state
        self.limits = Limits()
        self.plan: Computation[Shortest] = Computation(self)

    def choose(self, limits: Limits) -> None:
        self.limits = limits
        self.changed.emit()

    def request(self) -> None:
        key = (self._state.scenario, self.limits)
        self.plan.request(key, partial(_plan, *key))
