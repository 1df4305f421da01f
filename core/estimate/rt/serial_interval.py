"""The time from one case to those that it causes, as a chance for each whole day."""

import numpy as np

from core.data.series import Floats
from core.errors import InputError
from core.i18n import msg

_LONGEST = 365.0


def check_serial_interval(mean: float, deviation: float) -> None:
    if not 1 < mean <= _LONGEST:
        raise InputError(
            msg("The serial interval's mean cannot be {days:g} days. Give more than 1 and at most 365.", days=mean)
        )
    if not 0.01 <= deviation <= _LONGEST:
        raise InputError(
            msg(
                "The serial interval's standard deviation cannot be {days:g} days. Give from 0.01 to 365.",
                days=deviation,
            )
        )


def daily_weights(mean: float, deviation: float, count: int) -> Floats:
    """The chance of each lag from 0 to `count` - 1 days (Cori et al. 2013).

    The interval is one day plus a gamma variable, so lag 0 has no weight. Each case falls at any hour of its day,
    which shares an interval between the two nearest lags. That share is the second difference of the integral of
    the survival function, a form that keeps its precision far into the tail.
    """
    from scipy.special import gammaincc  # the window imports this module as it starts

    check_serial_interval(mean, deviation)
    shape, scale = ((mean - 1) / deviation) ** 2, deviation**2 / (mean - 1)
    limits = np.arange(-2.0, count)
    scaled = limits.clip(0) / scale
    excess = shape * scale * gammaincc(shape + 1, scaled) - limits * gammaincc(shape, scaled)
    weights = np.diff(excess, 2).clip(0)
    weights[0] = 0.0
    return weights
