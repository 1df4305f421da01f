"""The user's plans, the watched curve and its capacity: `session.part(Plans)`, which emits `changed`.

Read `plans` and `watch`. They belong to the current model, and start as an example that arrives from a worker a
moment after they are first read. A plan may not suit the baseline: `apply_plan` then raises `InputError`.
"""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.i18n import language
from core.model.scenario import Scenario
from core.plan.interventions.plans import Plan
from core.plan.interventions.watch import Watch, usual_curve
from core.progress import Progress
from core.solve.curves import ModelCurve, curves_of
from gui.state.computation import Computation
from gui.state.session import Session
from gui.state.undo import JoinableStep, take_step

Example = tuple[tuple[Plan, ...], Watch]


@dataclass(frozen=True)
class Planning:
    """What the user chose for one model. Whatever is None follows the example."""

    plans: tuple[Plan, ...] | None = None
    curve: ModelCurve | None = None
    capacities: tuple[Watch, ...] = ()  # one for each curve that was given its own
    deleted: tuple[tuple[int, Plan], ...] = ()  # with the place that each had


def _example_job(baseline: Scenario, curve: ModelCurve, progress: Progress) -> Example:
    from core.plan.interventions.example import example  # SciPy loads on the worker

    plans, watch = example(baseline, usual_curve(baseline.model), progress)
    return plans, watch if watch.curve == curve else example(baseline, curve, progress)[1]


class Plans(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._state = session.state
        self.by_model: dict[str, Planning] = {}
        self._example: Computation[Example] = Computation(self)
        self._example.changed.connect(self._announce_example)

    @property
    def planning(self) -> Planning:
        return self.by_model.get(self._state.scenario.model.id, Planning())

    @property
    def is_ready(self) -> bool:
        """False while the example is on its way."""
        return self._current_example() is not None or self._example.problem is not None

    @property
    def plans(self) -> tuple[Plan, ...]:
        """Without the baseline."""
        if self.planning.plans is not None:
            return self.planning.plans
        return example[0] if (example := self._current_example()) else ()

    @property
    def watch(self) -> Watch:
        example = self._current_example()
        return self._own_watch() or (example[1] if example else Watch(self._curve()))

    @property
    def capacity_is_example(self) -> bool:
        """Whether the capacity comes from neither the user nor the model, and so means nothing."""
        return self._own_watch() is None and self.watch.capacity is not None

    @property
    def ready_example(self) -> Example | None:
        """Without asking for one."""
        return self._example.result if self._example.key == self._example_key() else None

    def given_capacity(self, curve: ModelCurve) -> float | None:
        """The user's or the model's, on day 0. Never the example."""
        watch = next((watch for watch in self.planning.capacities if watch.curve == curve), Watch(curve))
        return watch.first_capacity(self._state.scenario)

    def adopt_example(self, example: Example) -> None:
        self._example.adopt(self._example_key(), example)

    def choose_curve(self, curve: ModelCurve) -> None:
        self.edit(replace(self.planning, curve=curve))

    def set_capacity(self, capacity: float | None) -> None:
        """None goes back to the model's own, or to the example."""
        curve = self._curve()
        others = tuple(watch for watch in self.planning.capacities if watch.curve != curve)
        self.edit(replace(self.planning, capacities=others if capacity is None else (*others, Watch(curve, capacity))))

    def edit(self, planning: Planning, gesture: object = None) -> None:
        """Joins the window's history. Successive edits of one `gesture` are undone together."""
        if planning != self.planning:
            take_step(self._state.history, _Edit(self, self._state.scenario.model.id, planning, gesture))

    def show(self, model_id: str, planning: Planning) -> None:
        self.by_model[model_id] = planning
        self.changed.emit()

    def _curve(self) -> ModelCurve:
        model, curve = self._state.scenario.model, self.planning.curve
        return curve if curve and curve in curves_of(model) else usual_curve(model)

    def _own_watch(self) -> Watch | None:
        return next((watch for watch in self.planning.capacities if watch.curve == self._curve()), None)

    def _example_key(self) -> object:
        # Parameters and horizon are left out, so that the example holds still while they are tried.
        baseline = self._state.scenario
        return baseline.model, baseline.preset, dict(baseline.initial), self._curve(), language()

    def _current_example(self) -> Example | None:
        self._example.request(self._example_key(), partial(_example_job, self._state.scenario, self._curve()))
        return self._example.current

    def _announce_example(self) -> None:
        if not self._example.busy:
            self.changed.emit()


class _Edit(JoinableStep):
    def __init__(self, plans: Plans, model_id: str, after: Planning, gesture: object) -> None:
        super().__init__()
        self._show, self._gesture = partial(plans.show, model_id), gesture
        self._before, self._after = plans.planning, after

    def absorb(self, later: JoinableStep) -> bool:
        if isinstance(later, _Edit) and self._gesture is not None and later._gesture == self._gesture:
            self._after = later._after
            return True
        return False

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)
