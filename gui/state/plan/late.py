"""How late those who decide know and act, and what comes of it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.model.scenario import Scenario
from core.plan.control.choices import Information, Limits
from core.plan.control.results import LateComparison
from core.plan.control.structure import structure_of
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.plan.shortest import ShortestState
from gui.state.session import Session

USUAL_INFORMATION = Information(action_delay=3.0, report_delay=7.0)  # the delays of a model that has none


def _compare(scenario: Scenario, limits: Limits, information: Information, progress: Progress) -> LateComparison:
    from core.plan.control.late import late_control

    return late_control(scenario, limits, information, progress)


class LateState(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._state, self._shortest = session.state, session.part(ShortestState)
        self.information = USUAL_INFORMATION
        self.comparison: Computation[LateComparison] = Computation(self, grace=0.2)

    def choose(self, information: Information) -> None:
        self.information = information
        self.changed.emit()

    def request(self) -> None:
        scenario, information = self._state.scenario, self.information
        found = structure_of(scenario.model)
        if found.delayed_causes:
            information = replace(information, action_delay=None)
        if found.report:
            information = replace(information, report_delay=None)
        key = (scenario, self._shortest.limits, information)
        self.comparison.request(key, partial(_compare, *key))
