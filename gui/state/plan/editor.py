"""What the user does to the list of plans, and their comparison."""

from dataclasses import replace
from functools import partial
from itertools import count

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.i18n import msg, tr
from core.model.scenario import Scenario
from core.names import fold
from core.plan.comparison.result import PlanComparison
from core.plan.interventions.plans import Intervention, Plan, apply_plan
from core.plan.interventions.watch import Watch
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.plan.plans import Plans
from gui.state.session import Session

_GRACE = 0.25


def compare_on_worker(
    baseline: Scenario, plans: tuple[Plan, ...], watch: Watch, progress: Progress, earlier: PlanComparison | None = None
) -> PlanComparison:
    from core.plan.comparison.compare import compare_plans  # SciPy loads on the worker

    return compare_plans(baseline, plans, watch, progress, earlier)


class PlanEditor(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.comparison: Computation[PlanComparison] = Computation(self, _GRACE)
        self.log_axis = False
        self._state, self._plans, self.wanted_place = session.state, session.part(Plans), 0
        for signal in (self._plans.changed, self.comparison.changed):
            signal.connect(self.changed)

    @property
    def plans(self) -> tuple[Plan, ...]:
        return self._plans.plans

    @property
    def selected(self) -> int:
        """-1 if there are no plans."""
        return min(self.wanted_place, len(self.plans) - 1)

    @property
    def plan(self) -> Plan | None:
        return self.plans[self.selected] if self.plans else None

    @property
    def last_deleted(self) -> Plan | None:
        return deleted[-1][1] if (deleted := self._plans.planning.deleted) else None

    def compare(self) -> None:
        if self._plans.is_ready:
            asked = (self._state.scenario, self.plans, self._plans.watch)
            self.comparison.request(asked, partial(compare_on_worker, *asked, earlier=self.comparison.result))
        else:
            self.comparison.clear()

    def select(self, index: int) -> None:
        self.wanted_place = max(index, 0)
        self.changed.emit()

    def set_log_axis(self, is_on: bool) -> None:
        self.log_axis = is_on
        self.changed.emit()

    def add(self, plan: Plan) -> None:
        """Under another name, if its own is taken."""
        self.wanted_place = len(self.plans)
        self._store((*self.plans, self._renamed_if_taken(plan)))

    def copy(self) -> None:
        if self.plan:
            self.add(replace(self.plan, name=tr("{name} (copy)", name=self.plan.name)))

    def rename(self, name: str) -> None:
        name = " ".join(name.split())
        if self.plan and name != self.plan.name:
            if fold(name) != fold(self.plan.name) and self._is_taken(name):
                raise InputError(msg("The name “{name}” is empty or taken. Give each scenario its own.", name=name))
            self._replace(replace(self.plan, name=name))

    def delete(self) -> None:
        if plan := self.plan:
            planning, rest = self._plans.planning, tuple(other for other in self.plans if other is not plan)
            self._plans.edit(replace(planning, plans=rest, deleted=(*planning.deleted, (self.selected, plan))))

    def restore(self) -> None:
        planning, plans = self._plans.planning, list(self.plans)
        if planning.deleted:
            self.wanted_place, plan = planning.deleted[-1]
            plans.insert(self.wanted_place, self._renamed_if_taken(plan))
            self._plans.edit(replace(planning, plans=tuple(plans), deleted=planning.deleted[:-1]))

    def put(self, index: int, one: Intervention | None, gesture: object = None) -> None:
        """Replaces, adds or with None removes an intervention of the selected plan. May raise `InputError`."""
        if plan := self.plan:
            given = (one,) if one else ()
            apply_plan(self._state.scenario, Plan("", given))
            interventions = (*plan.interventions[:index], *given, *plan.interventions[index + 1 :])
            self._replace(replace(plan, interventions=interventions), gesture)

    def _replace(self, plan: Plan, gesture: object = None) -> None:
        self._store((*self.plans[: self.selected], plan, *self.plans[self.selected + 1 :]), gesture)

    def _store(self, plans: tuple[Plan, ...], gesture: object = None) -> None:
        if plans != self.plans:
            self._plans.edit(replace(self._plans.planning, plans=plans), gesture)

    def _is_taken(self, name: str) -> bool:
        return fold(name) in {"", "baseline", fold(tr("Baseline")), *(fold(plan.name) for plan in self.plans)}

    def _renamed_if_taken(self, plan: Plan) -> Plan:
        names = (f"{plan.name} {number}" if number > 1 else plan.name for number in count(1))
        return replace(plan, name=next(name for name in names if not self._is_taken(name)))
