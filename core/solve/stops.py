"""Why a run ended before its horizon."""

from dataclasses import dataclass
from enum import StrEnum

from core.i18n import Message, msg


class Reason(StrEnum):
    NEGATIVE = "negative"
    UNBOUNDED = "unbounded"
    UNDEFINED = "undefined"
    BUDGET = "budget"
    SOLVER = "solver"


@dataclass(frozen=True)
class Stop:
    day: float
    reason: Reason
    subject: Message | str = ""  # the compartment or flow at fault

    def __str__(self) -> str:
        return str(self.message)

    @property
    def message(self) -> Message:
        return msg("The run stopped on day {day:.2f}: {why}", day=self.day, why=self._why())

    def _why(self) -> Message:
        match self.reason:
            case Reason.NEGATIVE:
                return msg(
                    "compartment {name} would fall below zero, because more leaves it than it holds. "
                    "Lower the rates or delays of the flows out of it, or make them stop when it is empty.",
                    name=self.subject,
                )
            case Reason.UNBOUNDED:
                return msg(
                    "compartment {name} grows without limit. Check the flows into it, or shorten the horizon.",
                    name=self.subject,
                )
            case Reason.UNDEFINED:
                return msg(
                    "{name} has no value (a division by zero, an overflow, or the root or logarithm of a "
                    "negative number). Check the values that it uses.",
                    name=self.subject,
                )
            case Reason.BUDGET:
                return msg(
                    "the solver used up its work budget, because the model changes very fast or very often. "
                    "Shorten the horizon, or lower the largest rates."
                )
            case Reason.SOLVER:
                return msg(
                    "the solver cannot reach the required accuracy. Look for an extreme value, or a rate that jumps."
                )
