"""The weighted interval score, and the flat baseline that a forecast must beat."""

from collections.abc import Sequence

import numpy as np

from core.data.daily import DailyCounts
from core.data.series import Floats
from core.estimate.forecast.result import INTERVALS, QUANTILES, Skill, Trial

_LEVELS = np.array(QUANTILES)
_LEAST_CHANGES = 3
"""With fewer, the baseline's intervals are an accident, and beating them proves nothing."""


def interval_score(quantiles: Floats, reported: float) -> float:
    """The mean pinball loss over `QUANTILES`, in cases."""
    errors = reported - quantiles
    return float(np.maximum(_LEVELS * errors, (_LEVELS - 1) * errors).mean())


def flat_baseline(counts: DailyCounts, lead: int) -> Floats | None:
    """The quantiles of the week that ends `lead` days after `counts`, or None if too little is known.

    They are the last week's total plus the quantiles of all past changes over that lead and their negatives.
    """
    totals = counts.totals()
    if np.isnan(totals).all():
        return None
    unknown_weeks = int(np.argmax(~np.isnan(totals[::-1])))
    earlier = counts.until(counts.end - lead - 7 * unknown_weeks).totals()
    changes = totals[len(totals) - len(earlier) :] - earlier
    changes = changes[~np.isnan(changes)]
    if len(changes) < _LEAST_CHANGES:
        return None
    return np.maximum(totals[-1 - unknown_weeks] + np.quantile(np.concatenate([changes, -changes]), _LEVELS), 0)


def skill_of(trials: Sequence[Trial]) -> Skill:
    def is_covered(trial: Trial, percent: int) -> bool:
        low, high = trial.forecast.interval(percent)
        return low <= trial.reported <= high

    return Skill(
        len(trials),
        sum(trial.score for trial in trials),
        sum(trial.baseline_score for trial in trials),
        tuple(sum(is_covered(trial, percent) for trial in trials) for percent in INTERVALS),
    )
