"""What plans lead to, beside the baseline."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING

from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.plan.interventions.days import day_label
from core.plan.interventions.plans import Plan
from core.plan.interventions.watch import Watch

if TYPE_CHECKING:
    from core.solve.stops import Stop
    from core.solve.trajectory import Array

SAME_RUN = 1e-7  # two runs that agree to this share of a figure are the same run


class Toll(StrEnum):
    """What a plan may avert. Each value is the name of a field of `Outcome`."""

    PEAK = "peak"
    INFECTIONS = "infections"
    DEATHS = "deaths"
    DAYS_OVER = "days_over_capacity"


@dataclass(frozen=True, eq=False)
class Outcome:
    """One run of a plan. If `stop` is set, the figures cover only the days before it."""

    plan: Plan
    times: Array
    values: Array  # of the watched curve
    capacities: Array | None
    peak: float
    peak_day: float
    still_rising: bool  # the last value is the highest, and the curve has not levelled off
    excess: float | None  # the most by which the curve is over capacity; negative if it stays under
    first_day_over: float | None
    days_over_capacity: float | None
    infections: float | None  # new ones, after day 0
    deaths: float | None
    vaccinated: float  # by the plan
    vanishes_on: float | None  # when less than one person is infected, if the model has a wave grow back from that
    stop: Stop | None

    def doubtful_rebound(self, start: date | None) -> Message | None:
        if self.vanishes_on is None:
            return None
        return msg(
            "From day {day}, less than one person is infected, yet the model has a wave grow back. A real "
            "outbreak could end there, unless the disease is brought in again.",
            day=day_label(self.vanishes_on, start),
        )

    def toll(self, toll: Toll) -> float | None:
        """None if the model does not count it, or the run stopped."""
        return None if self.stop else getattr(self, toll)

    def averts(self, toll: Toll, baseline: Outcome) -> float | None:
        """Negative if the plan makes it worse."""
        own, other = self.toll(toll), baseline.toll(toll)
        if own is None or other is None:
            return None
        return other - own if abs(other - own) > SAME_RUN * abs(other) else 0.0

    def share_averted(self, toll: Toll, baseline: Outcome) -> float | None:
        averted, whole = self.averts(toll, baseline), baseline.toll(toll)
        return averted / whole if averted is not None and whole else None


@dataclass(frozen=True, eq=False)
class Row:
    outcome: Outcome
    later: Outcome  # the same plan, followed well past the horizon
    is_cut_short: bool  # much of its epidemic comes after the horizon


@dataclass(frozen=True, eq=False)
class PlanComparison:
    baseline: Scenario
    watch: Watch
    rows: tuple[Row, ...]  # the baseline first
    later_day: float
    cautions: tuple[Message, ...]

    def averted(self, row: Row, toll: Toll) -> float | None:
        return row.outcome.averts(toll, self.rows[0].outcome)


def about_plan(plan: Plan, text: Message) -> Message:
    """The name is quoted, since it may hold a colon of its own."""
    place = msg("“{name}”", name=plan.name) if plan.name else msg("Baseline")
    return msg("{place}: {problem}", place=place, problem=text)
