"""A question of least effort, and its answer."""

from dataclasses import asdict, dataclass, replace
from datetime import date
from enum import StrEnum
from typing import Any

from core.csv_output import Cell, Column
from core.i18n import Message
from core.model.scenario import Scenario
from core.plan.comparison.result import Outcome
from core.plan.comparison.tables import as_columns, outcome_record
from core.plan.interventions.days import date_on
from core.plan.interventions.plans import Intervention, Plan
from core.plan.interventions.watch import Watch


@dataclass(frozen=True)
class Question:
    """How little of `most` will do? Or, with `latest_start`, how late can it start, lasting as long?"""

    most: Intervention
    latest_start: bool = False
    on_top_of: Plan = Plan("")  # noqa: RUF009
    past_horizon: bool = True  # whether a rebound after the horizon counts as a failure

    def intervention(self, value: float) -> Intervention:
        """With `value` for what is asked."""
        if not self.latest_start:
            return replace(self.most, amount=value)
        end = self.most.end
        return replace(self.most, start=value, end=None if end is None else value + (end - self.most.start))

    def plan(self, value: float, name: str = "answer") -> Plan:
        return Plan(name, (*self.on_top_of.interventions, self.intervention(value)))


class Verdict(StrEnum):
    FOUND = "found"
    NOT_NEEDED = "not_needed"
    TOO_LATE = "too_late"  # the curve is over capacity before the intervention may start
    NOT_ENOUGH = "not_enough"


@dataclass(frozen=True)
class Trial:
    value: float
    peak: float  # NaN if the run stopped before the horizon
    excess: float  # …and this is then infinite

    @property
    def suffices(self) -> bool:
        return self.excess <= 0


@dataclass(frozen=True, eq=False)
class LeastEffort:
    baseline: Scenario
    watch: Watch
    question: Question
    verdict: Verdict
    judged_until: float
    without: Outcome
    outcome: Outcome | None = None  # of `value`
    value: float | None = None  # the answer, rounded to the safe side; or if none is enough, what comes closest
    threshold: float | None = None  # the answer before rounding
    too_much: float | None = None  # the greatest effort that still suffices, where more fails again
    trials: tuple[Trial, ...] = ()  # by rising value
    cautions: tuple[Message, ...] = ()

    @property
    def answer(self) -> Intervention | None:
        is_found = self.verdict is Verdict.FOUND
        return self.question.intervention(self.value) if is_found and self.value is not None else None

    @property
    def outcomes(self) -> list[Outcome]:
        return [self.without, *filter(None, [self.outcome])]


def _record(result: LeastEffort, start: date | None) -> dict[str, Cell]:
    answer = result.answer
    return {
        "verdict": result.verdict.value,
        "answer": result.value if answer else None,
        "threshold": result.threshold,
        "too_much": result.too_much,
        "closest": None if answer else result.value,
        "start_date": date_on(answer.start, start) if answer else None,
        "judged_until": result.judged_until,
        "peak_without": result.without.peak,
        **outcome_record(result.outcomes[-1], start),
    }


def answer_columns(result: LeastEffort, start: date | None) -> list[Column]:
    return as_columns([_record(result, start)])


def trial_columns(result: LeastEffort) -> list[Column]:
    return [(name, [getattr(trial, name) for trial in result.trials]) for name in ("value", "peak", "suffices")]


def least_effort_json(result: LeastEffort, start: date | None) -> dict[str, Any]:
    return {
        "curve": result.watch.curve.key,
        **_record(result, start),
        "intervention": asdict(result.answer) if result.answer else None,
        "warnings": list(map(str, result.cautions)),
    }
