"""The question of least effort that is being asked, and its answer."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.model.scenario import Scenario
from core.plan.interventions import targets
from core.plan.interventions.defaults import kinds_for, susceptible_people, usual_intervention
from core.plan.interventions.plans import Intervention, Kind, Plan, apply_plan
from core.plan.interventions.watch import Watch
from core.plan.least_effort.result import LeastEffort, Question
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.plan.baseline import end_of_data
from gui.state.plan.plans import Plans
from gui.state.session import Session
from gui.state.slider_ranges import slider_range


@dataclass(frozen=True)
class EffortChoices:
    kind: Kind = Kind.CUT
    latest_start: bool = False
    typed: tuple[tuple[bool, Intervention], ...] = ()  # for each question that was edited, by `latest_start`
    on_top_of: str = ""  # the name of a plan
    past_horizon: bool = True


def _search(baseline: Scenario, watch: Watch, question: Question, progress: Progress) -> LeastEffort:
    from core.plan.least_effort.answer import least_effort  # SciPy loads on the worker

    return least_effort(baseline, watch, question, progress)


def utmost(one: Intervention, baseline: Scenario) -> Intervention:
    """With as much effort as there could be. A parameter goes to the end of its slider that is likely to help."""
    if one.kind is not Kind.HOLD:
        return replace(one, amount=susceptible_people(baseline) if one.kind is Kind.VACCINATE else 1.0)
    model, limits = baseline.model, slider_range(baseline, one.parameter)
    spreads = one.parameter in model.reads(*(flow.rate for flow in targets.contagions(model)))
    value = baseline.parameters[one.parameter]
    return replace(one, amount=limits.low if value >= limits.high or (spreads and value > limits.low) else limits.high)


class Efforts(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.search: Computation[LeastEffort] = Computation(self)
        self._session, self._state, self._plans = session, session.state, session.part(Plans)
        self.by_model: dict[str, EffortChoices] = {}
        for signal in (self._plans.changed, self.search.changed):
            signal.connect(self.changed)

    @property
    def choices(self) -> EffortChoices:
        choices = self.by_model.get(self._state.scenario.model.id, EffortChoices())
        kinds = kinds_for(self._state.scenario) or [Kind.CUT]  # whose refusal says what the model lacks
        return choices if choices.kind in kinds else replace(choices, kind=kinds[0])

    @property
    def question(self) -> Question:
        choices, baseline = self.choices, self._state.scenario
        most = usual_intervention(choices.kind, baseline, end_of_data(self._session) or 0.0)
        most = most if choices.latest_start else utmost(most, baseline)
        most = next((one for is_latest, one in choices.typed if self._is_asked(is_latest, one)), most)
        under = next((plan for plan in self._plans.plans if plan.name == choices.on_top_of), Plan(""))
        return Question(most, choices.latest_start, under, choices.past_horizon)

    def compute(self) -> None:
        if self._plans.is_ready:
            asked = (self._state.scenario, self._plans.watch, self.question)
            self.search.request(asked, partial(_search, *asked))
        else:
            self.search.clear()

    def choose(self, choices: EffortChoices) -> None:
        self.by_model[self._state.scenario.model.id] = choices
        self.changed.emit()

    def set_most(self, one: Intervention) -> None:
        """May raise `InputError`."""
        apply_plan(self._state.scenario, Plan("", (one,)))
        choices = self.choices
        others = tuple(pair for pair in choices.typed if not self._is_asked(*pair))
        self.choose(replace(choices, typed=(*others, (choices.latest_start, one))))

    def _is_asked(self, latest_start: bool, one: Intervention) -> bool:
        return (latest_start, one.kind) == (self.choices.latest_start, self.choices.kind)
