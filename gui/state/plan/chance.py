"""The choices for runs by chance, and their result."""

from dataclasses import dataclass, field, replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.model.scenario import Scenario
from core.plan.interventions.plans import Plan, apply_plan
from core.plan.interventions.watch import usual_curve
from core.plan.stochastic.ensemble import Ensemble, recorded_curves
from core.plan.stochastic.outcomes import checked_threshold
from core.plan.stochastic.settings import Method, Settings
from core.progress import Progress
from core.solve.curves import ModelCurve
from gui.state.computation import Computation
from gui.state.plan.plans import Plans
from gui.state.session import Session


@dataclass(frozen=True)
class ChanceChoices:
    settings: Settings = field(default_factory=Settings)
    plan: str | None = None  # by name; None is the baseline
    threshold: int | None = None  # the least size of a large outbreak; None follows the population


def _simulate(baseline: Scenario, plan: Plan, settings: Settings, progress: Progress) -> Ensemble:
    from core.plan.stochastic.simulation import simulate_chance  # SciPy loads on the worker

    return simulate_chance(apply_plan(baseline, plan), settings, progress=progress)


class ChanceState(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choices = ChanceChoices()
        self.runs: Computation[Ensemble] = Computation(self)
        self.plans = session.part(Plans)
        self._state = session.state
        self._subject = (self._state.scenario.model.id, self._state.scenario.preset)
        self._place: int | None = None  # of the chosen plan, which survives a change of name or of language
        self._count = 0
        self.runs.changed.connect(self.changed)
        self.plans.changed.connect(self.changed)
        self._state.changed.connect(self._follow_model)

    @property
    def plan(self) -> Plan | None:
        return next((plan for plan in self.plans.plans if plan.name == self.choices.plan), None)

    @property
    def curve(self) -> ModelCurve:
        """The watched one, if runs by chance record it."""
        model, watched = self._state.scenario.model, self.plans.watch.curve
        return watched if watched in recorded_curves(model) else usual_curve(model)

    @property
    def is_waiting(self) -> bool:
        """Whether the chosen plan is an example that is being worked out again."""
        return self.choices.plan is not None and not self.plans.plans and not self.plans.is_ready

    def request(self) -> None:
        if self.is_waiting:
            return
        self._follow_plan()
        # A plan's name is left out, so that renaming it costs nothing.
        inputs = (self._state.scenario, replace(self.plan or Plan(""), name=""), self.choices.settings)
        self.runs.request(inputs, partial(_simulate, *inputs))

    def choose_plan(self, name: str | None) -> None:
        self._choose(replace(self.choices, plan=name))

    def choose_method(self, method: Method) -> None:
        self._choose(replace(self.choices, settings=replace(self.choices.settings, method=method)))

    def set_count(self, name: str, value: float) -> None:
        """`runs` or `seed`."""
        self._choose(replace(self.choices, settings=replace(self.choices.settings, **{name: value})))  # type: ignore[arg-type]

    def set_threshold(self, size: float | None) -> None:
        self._choose(replace(self.choices, threshold=None if size is None else checked_threshold(size)))

    def _choose(self, choices: ChanceChoices) -> None:
        self.choices = choices
        self.changed.emit()

    def _follow_plan(self) -> None:
        names, chosen = [plan.name for plan in self.plans.plans], self.choices.plan
        if chosen is not None and chosen not in names:
            chosen = names[self._place] if self._place is not None and len(names) == self._count else None
            self.choices = replace(self.choices, plan=chosen)
        self._place, self._count = None if chosen is None else names.index(chosen), len(names)

    def _follow_model(self) -> None:
        """A size that suited one population would mislead in another."""
        subject = (self._state.scenario.model.id, self._state.scenario.preset)
        if subject != self._subject:
            plan = self.choices.plan if subject[0] == self._subject[0] else None
            self._subject, self.choices = subject, ChanceChoices(self.choices.settings, plan)
        self.changed.emit()
