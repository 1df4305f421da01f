"""What a reader of R(t) must be told."""

from enum import StrEnum

import numpy as np

from core.data.series import Floats
from core.estimate.counts import Counts
from core.estimate.rt.reporting import weekday_weights
from core.i18n import Message, msg

FEW_CASES = 12  # with fewer in a window, the estimate's own spread is over 30% of it
ASSUMPTION = msg(
    "Every case is taken to be local, and the share reported to be steady. The interval covers only the "
    "chance in the counts. R describes infections that happened some days before they were reported."
)
_MUCH_WIDER = 1.5


class Caution(StrEnum):
    FEW_CASES = "few_cases"
    EARLY = "early"
    GAP = "gap"
    INCOMPLETE = "incomplete"


def method_notes(counts: Counts, si_mean: float, window: int, is_known: np.ndarray) -> list[Message]:
    notes = []
    if counts.spacing > 1:
        notes.append(
            msg(
                "The counts are not daily. Each total was spread over its days along a smooth curve, and R is given "
                "once for each period, on its last day."
            )
        )
    if counts.spacing > 1 and si_mean < counts.spacing:
        notes.append(
            msg(
                "The serial interval is shorter than the reporting period, so a sudden change is blurred over the "
                "periods beside it, and the last estimate will move when the next count arrives."
            )
        )
    if window % 7 and np.ptp(weekday_weights(counts)) > 0:
        notes.append(
            msg("Reporting varies with the day of the week, and R swings with it. Estimate over 7 or 14 days.")
        )
    if not is_known.all():
        notes.append(
            msg(
                "Days without a count of their own: {count}. They were not taken as zero: "
                "the cases that they passed on were estimated from their neighbours.",
                count=int((~is_known).sum()),
            )
        )
    return notes


def caution_notes(counts: Counts, days: Floats, cautions: np.ndarray) -> list[Message]:
    doubts = []
    if (early := days[cautions == Caution.EARLY]).size:
        doubts.append(
            msg(
                "Up to {last}, R is too high if there were cases before the series begins.",
                last=counts.calendar.text_of(early[-1]),
            )
        )
    if count := int((cautions == Caution.FEW_CASES).sum()):
        doubts.append(
            msg(
                "Estimates that rest on fewer than {fewest} cases, too few to trust: {count} of {total}. "
                "Estimate over more days, or use a larger area.",
                fewest=FEW_CASES,
                count=count,
                total=len(days),
            )
        )
    if count := int((cautions == Caution.GAP).sum()):
        doubts.append(msg("Estimates that lean heavily on missing days: {count}.", count=count))
    return doubts


def incomplete_note(first: str) -> Message:
    return msg(
        "The counts from {first} on lie far below those before, and are probably incomplete. "
        "R is too low there: do not use it. The counts just before may be short too.",
        first=first,
    )


def scatter_notes(interval: tuple[float, float], widened: tuple[float, float]) -> list[Message]:
    if widened[1] - widened[0] < _MUCH_WIDER * (interval[1] - interval[0]):
        return []
    return [
        msg(
            "The counts scatter more than chance explains, so the intervals are too narrow. "
            "Allowing for that, the latest R is between {low:.2f} and {high:.2f}.",
            low=widened[0],
            high=widened[1],
        )
    ]
