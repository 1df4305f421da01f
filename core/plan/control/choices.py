"""What the user decides, as plain values that check themselves."""

import math
from dataclasses import dataclass

from core.errors import InputError
from core.i18n import msg

SMALLEST_CAP = 1e-9
LONGEST_DELAY = 365.0
SHORTEST_REVIEW, LONGEST_REVIEW = 0.01, 90.0
LARGEST_GAIN = 100.0


@dataclass(frozen=True)
class Limits:
    cap: float = 0.1  # the largest share of the population that may be infectious at once
    max_reduction: float = 0.5  # the largest share of transmission that measures can prevent

    def __post_init__(self) -> None:
        if not SMALLEST_CAP <= self.cap <= 1:
            raise InputError(
                msg(
                    "The cap cannot be {value:g}. Give a fraction of the population from {least:g} to 1, "
                    "such as 0.05 for 5%.",
                    value=self.cap,
                    least=SMALLEST_CAP,
                )
            )
        if not 0 <= self.max_reduction <= 1:
            raise InputError(
                msg(
                    "The strongest cut cannot be {value:g}. Give a fraction from 0 to 1, such as 0.6 for 60%.",
                    value=self.max_reduction,
                )
            )


@dataclass(frozen=True)
class Information:
    """What those who decide know, and when. A delay of None is the model's own, or 0 if it has none."""

    action_delay: float | None = None
    report_delay: float | None = None
    review: float = 1.0  # days between two decisions
    guess: float = 0.8  # the observer's first estimate of the susceptible share
    gains: tuple[float, float] = (2.0, 1.0)

    def __post_init__(self) -> None:
        for delay in (self.action_delay, self.report_delay):
            if delay is not None:
                check_delay(delay)
        if not SHORTEST_REVIEW <= self.review <= LONGEST_REVIEW:
            raise InputError(
                msg(
                    "Decisions cannot be {value:g} days apart. Give from {least:g} to {most:g} days.",
                    value=self.review,
                    least=SHORTEST_REVIEW,
                    most=LONGEST_REVIEW,
                )
            )
        if not 0 <= self.guess <= 1:
            raise InputError(
                msg("The guess of the susceptible share cannot be {value:g}. Give from 0 to 1.", value=self.guess)
            )
        if not all(0 < gain <= LARGEST_GAIN for gain in self.gains):
            raise InputError(msg("Each gain must be above 0 and at most {most:g}. Try 2 and 1.", most=LARGEST_GAIN))

    @property
    def has_proved_gains(self) -> bool:
        """Castaños and Mondié's sufficient condition for the estimate to converge."""
        first, second = self.gains
        return second * (4 * math.sqrt(2) * first - 1) > first**2 + 1


def check_delay(days: float) -> None:
    if not 0 <= days <= LONGEST_DELAY:
        raise InputError(
            msg("A delay of {value:g} days cannot be used. Give from 0 to {most:g}.", value=days, most=LONGEST_DELAY)
        )
