"""The last phase is read as the present, but a turn is proposed only once the counts have moved far from it."""

import numpy as np

from core.estimate.counts import Counts
from core.estimate.growth.exponential import fit_exponential
from core.i18n import Message, msg

_RECENT_DAYS = 21  # whole weeks, so that weekdays cancel
_FEWEST_VALUES = 4


def late_turn(phase: Counts, rate: float | None) -> list[Message]:
    """A warning, if the end of the last phase goes the other way, and too clearly for its `rate`."""
    count = max(_FEWEST_VALUES, int(np.count_nonzero(phase.days > phase.days[-1] - _RECENT_DAYS)))
    if rate is None or len(phase) < 1.5 * count:
        return []
    recent = fit_exponential(phase.only(slice(-count, None)))
    if recent is None or recent.rate * rate >= 0 or abs(recent.rate - rate) <= recent.margin:
        return []
    return [
        msg(
            "Since {first} the values go against the trend of the last phase, so its rate and R₀ do not describe "
            "the present. Add a turning point there.",
            first=phase.calendar.text_of(phase.days[-count]),
        )
    ]
