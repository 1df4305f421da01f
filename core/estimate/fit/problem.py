"""What to fit to what: plain values, which the window builds without importing the solver."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from core.analysis.comparison import first_date
from core.data.incomplete import complete_part
from core.data.series import Period, Series
from core.errors import InputError
from core.i18n import Message, msg
from core.model.model import Change, Model
from core.model.scenario import Scenario
from core.names import suggest
from core.solve.curves import Measure, ModelCurve

DEFAULT_SEED = 1


class Loss(StrEnum):
    SQUARES = "squares"
    POISSON = "poisson"
    NEGBIN = "negbin"

    @property
    def label(self) -> Message:
        return {
            Loss.SQUARES: msg("Least squares"),
            Loss.POISSON: msg("Poisson"),
            Loss.NEGBIN: msg("Negative binomial"),
        }[self]


@dataclass(frozen=True)
class Observed:
    """A series, and the model's curve that it measures."""

    series: Series
    target: ModelCurve
    offset: float = 0.0  # the scenario's day of the series' first value
    reporting: float = 1.0  # the share of the curve that gets reported


@dataclass(frozen=True)
class Free:
    """A parameter, an initial value or a reporting fraction to estimate. A bound that is None is chosen for it."""

    name: str
    day: float | None = None  # if given, the parameter's value from that day on
    low: float | None = None
    high: float | None = None

    @property
    def key(self) -> str:
        return self.name if self.day is None else f"{self.name}@{self.day:g}"


@dataclass(frozen=True)
class FitProblem:
    scenario: Scenario  # gives every value that is not free, and the date of day 0
    observed: tuple[Observed, ...]
    free: tuple[Free, ...]
    loss: Loss | None = None  # None: negative binomial for counts, else least squares
    first_day: float = -math.inf
    last_day: float = math.inf  # later values are held out
    profile: bool = False
    seed: int = DEFAULT_SEED


def targets_of(model: Model) -> dict[str, ModelCurve]:
    return {
        **{flow: ModelCurve(Measure.DAILY, flow) for flow in model.totals},
        **{output: ModelCurve(Measure.OUTPUT, output) for output in model.outputs},
        **{compartment: ModelCurve(Measure.COMPARTMENT, compartment) for compartment in model.compartments},
    }


def target_named(model: Model, name: str) -> ModelCurve:
    known = targets_of(model)
    if name not in known:
        problem = msg("The model has no compartment, output or named flow “{name}”.", name=name)
        raise InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(name, known)))
    return known[name]


def is_flow(target: ModelCurve) -> bool:
    return target.measure in (Measure.DAILY, Measure.CUMULATIVE)


def reporting_name(model: Model, index: int) -> str:
    """The name of a series' reporting fraction. No model can use a name with a point in it."""
    is_taken = "reporting" in model.parameters or "reporting" in model.compartments
    return f"reporting.{index + 1}" if index or is_taken else "reporting"


def offsets_of(series: Sequence[Series]) -> list[float]:
    """Days from the first value of the first series to the first value of each."""
    dates = [first_date(one) for one in series]
    if all(dates):
        return [float((day - dates[0]).days) for day in dates if day and dates[0]]
    if any(dates) or len({one.period is Period.WEEK for one in series}) > 1:
        raise InputError(
            msg("These series cannot be placed on one time axis. Give dates to all of them, or fit them one by one.")
        )
    step = 7.0 if series[0].period is Period.WEEK else 1.0
    return [step * float(one.times[0] - series[0].times[0]) for one in series]


def restarted(scenario: Scenario, start: date | None) -> Scenario:
    """`scenario` with day 0 on `start`. If it had a date, its scheduled changes stay on their own dates."""
    if scenario.start is None or start is None or start == scenario.start:
        return replace(scenario, start=start)
    shift = (start - scenario.start).days
    return replace(
        scenario,
        start=start,
        parameters={name: float(scenario.parameter_at(name, shift)) for name in scenario.parameters},
        changes=tuple(Change(c.parameter, c.day - shift, c.value) for c in scenario.changes if c.day > shift),
    )


def last_complete_day(observed: Observed) -> float:
    """Later values are no test of a projection."""
    return observed.offset + float(complete_part(observed.series).days[-1])


def last_data_day(problem: FitProblem) -> float:
    return max(map(last_complete_day, problem.observed))


def holding_out(problem: FitProblem, days: float) -> FitProblem:
    """`problem` without its last `days`, nor the changes that only they could tell."""
    last_day = min(problem.last_day, last_data_day(problem)) - days
    late = {(free.name, free.day) for free in problem.free if free.day and free.day >= last_day}
    changes = tuple(change for change in problem.scenario.changes if (change.parameter, change.day) not in late)
    free = tuple(free for free in problem.free if (free.name, free.day) not in late)
    return replace(problem, scenario=replace(problem.scenario, changes=changes), free=free, last_day=last_day)
