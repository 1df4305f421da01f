"""What the user holds to be uncertain, and the study that follows: `session.part(Uncertainties)`."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.estimate.fit.result import Fit
from core.model.scenario import Scenario
from core.plan.comparison.result import Toll
from core.plan.interventions.plans import Plan
from core.plan.interventions.watch import Watch
from core.plan.uncertainty.result import Sample, Study
from core.plan.uncertainty.settings import Range, Sampling, check_range, ranges_in_force, usual_ranges
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.estimate.fits import fit_behind
from gui.state.plan.plans import Plans
from gui.state.session import Session

_DRAWING = 0.6  # of the work, when the draws come from a fit


@dataclass(frozen=True)
class Choices:
    """For one model and preset."""

    ranges: tuple[Range, ...] | None = None  # None follows the example
    prefers_fit: bool = True
    sampling: Sampling = Sampling()  # noqa: RUF009 (it is frozen)
    shown_plan: str = ""  # the baseline has no name
    ranked_toll: Toll = Toll.PEAK
    log_axis: bool = False

    def shown_in(self, study: Study) -> tuple[int, Toll]:
        """The place of the plan to show and the toll to rank by, as far as `study` has them."""
        names = [one.plan.name for one in study.spreads]
        place = names.index(self.shown_plan) if self.shown_plan in names else 0
        return place, self.ranked_toll if self.ranked_toll in study.spreads[0].tolls else Toll.PEAK


class Uncertainties(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.by_baseline: dict[tuple[str, str | None], Choices] = {}
        self.study: Computation[Study] = Computation(self)
        self._session, self._plans = session, session.part(Plans)
        self._fit_draws: tuple[object, Sample] | None = None  # slow to make, and the same whatever the plans
        self.study.changed.connect(self.changed)
        self._plans.changed.connect(self.changed)

    @property
    def choices(self) -> Choices:
        return self.by_baseline.get(self._baseline_key(), Choices())

    @property
    def ranges(self) -> tuple[Range, ...]:
        baseline, chosen = self._session.state.scenario, self.choices.ranges
        return usual_ranges(baseline) if chosen is None else ranges_in_force(baseline, chosen)

    @property
    def fit(self) -> Fit | None:
        """The fit that the draws come from, if they do."""
        return fit_behind(self._session) if self.choices.prefers_fit else None

    def choose(self, **changes: Any) -> None:
        self.by_baseline[self._baseline_key()] = replace(self.choices, **changes)
        self.changed.emit()

    def sample_with(self, name: str, value: float) -> None:
        changes: dict[str, Any] = {name: value if value % 1 else int(value)}
        self.choose(sampling=replace(self.choices.sampling, **changes))

    def put(self, place: tuple[str, float | None], one: Range | None) -> None:
        if one:
            check_range(self._session.state.scenario, one)
        others = tuple(other for other in self.choices.ranges or self.ranges if other.place != place)
        self.choose(ranges=(*others, one) if one else others)

    def request(self) -> None:
        if self._plans.is_ready:
            source = self.fit or self.ranges
            key = (self._session.state.scenario, self._plans.plans, self._plans.watch, source, self.choices.sampling)
            self.study.request(key, partial(self._job, *key))

    @property
    def current(self) -> Study | None:
        return self.study.current if self._plans.is_ready else None

    def _baseline_key(self) -> tuple[str, str | None]:
        return self._session.state.scenario.model.id, self._session.state.scenario.preset

    def _job(
        self,
        baseline: Scenario,
        plans: tuple[Plan, ...],
        watch: Watch,
        source: Fit | tuple[Range, ...],
        sampling: Sampling,
        progress: Progress,
    ) -> Study:
        from core.plan.uncertainty.sample import sample_fit, sample_ranges  # SciPy loads on the worker
        from core.plan.uncertainty.study import study_plans

        if not isinstance(source, Fit):
            return study_plans(baseline, plans, watch, sample_ranges(baseline, source, sampling), progress)
        if self._fit_draws is None or self._fit_draws[0] != (source, sampling):
            sample = sample_fit(baseline, source, sampling, lambda done: progress(_DRAWING * done))
            self._fit_draws = ((source, sampling), sample)
        return study_plans(
            baseline, plans, watch, self._fit_draws[1], lambda done: progress(_DRAWING + (1 - _DRAWING) * done)
        )
