"""What the methods of control give. Shares are fractions of the population, and times are days."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from core.i18n import Message
from core.plan.control.choices import Information, Limits
from core.plan.control.orbits import Array, State
from core.plan.control.outbreak import Outbreak

OVER_CAP = 1.01  # a day counts as over the cap from this multiple of it, so that riding the cap does not


class Action(StrEnum):
    WAIT = "wait"
    BRAKE = "brake"
    HOLD = "hold"
    PUSH = "push"
    FREE = "free"


@dataclass(frozen=True)
class Phase:
    action: Action
    start: float
    end: float  # infinite for the last
    state: State  # at its start
    reductions: tuple[float, float]  # at its start and its end


@dataclass(frozen=True, eq=False)
class Path:
    """Each cut holds from its time on. A time may come twice, with the cut before a jump and then after it."""

    times: Array
    s: Array
    i: Array
    reduction: Array


@dataclass(frozen=True)
class Schedule:
    """Where the cap cannot be kept, its phases are the strongest cut from the first day on which one can act."""

    feasible: bool
    phases: tuple[Phase, ...]
    peak: float
    least_reduction: float | None  # None if the cap is passed before any measure can act

    @property
    def measures(self) -> list[Phase]:
        return [phase for phase in self.phases if phase.action not in (Action.WAIT, Action.FREE)]

    @property
    def start(self) -> float | None:
        return self.measures[0].start if self.feasible and self.measures else None

    @property
    def end(self) -> float | None:
        return self.measures[-1].end if self.feasible and self.measures else None


@dataclass(frozen=True, eq=False)
class Shortest:
    outbreak: Outbreak
    limits: Limits
    schedule: Schedule
    path: Path  # dense enough to draw
    unchecked: Path  # likewise, without measures
    daily: Path
    notices: tuple[Message, ...]


class Knowledge(StrEnum):
    TRUE = "true"
    LATE = "late"
    PREDICTED = "predicted"


@dataclass(frozen=True, eq=False)
class Run:
    """The feedback rule, acting on one kind of knowledge."""

    path: Path
    peak: float
    overshoot: float  # as a share of the cap
    days_over_cap: float
    days_of_measures: float
    start: float | None
    end: float | None  # None also if measures are still needed on the last day
    is_over: bool  # whether, on the last day, the cap is safe without measures


@dataclass(frozen=True, eq=False)
class LateComparison:
    outbreak: Outbreak  # with the delays that were used
    limits: Limits
    information: Information
    feasible: bool
    runs: Mapping[Knowledge, Run]
    estimated_s: Array  # the observer's, at the times of the predicted run, from the reports of up to each
    estimated_i: Array
    notices: tuple[Message, ...]
