"""How R0 answers to each parameter: its elasticity, and the value at which R0 is 1."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.optimize import brentq

from core.analysis.dynamics import Dynamics
from core.analysis.reproduction import Outlook, r0_measure, start_measure
from core.model.model import FRACTION
from core.progress import Progress, ignore_progress

Measure = Callable[[Dynamics], float]

_STEP = 1e-4  # relative; the second-order difference is then good to about 1e-8
_JUMP_AT_ZERO = 1e-22  # a root below this is only the rounded corner of a jump
_DECADES = np.array([0.1, 0.2, 0.4, 0.7, 1, 1.5, 2, 3, 4, 6, 8, 12])


@dataclass(frozen=True)
class Lever:
    name: str
    value: float
    elasticity: float | None  # the change in percent that 1 % more of the parameter makes
    critical: float | None
    safe_above: bool  # whether it is values above `critical` that keep the measure below 1

    @property
    def safe_side(self) -> str | None:
        return None if self.critical is None else "above" if self.safe_above else "below"


def levers_of(outlook: Outlook, progress: Progress = ignore_progress) -> list[Lever]:
    """Of R0, or of R at day 0 where the outlook leads with that."""
    if outlook.r0 is None and outlook.at_start is None:
        return []
    dynamics, measure = outlook.dynamics, start_measure if outlook.leads_with_start else r0_measure
    model = dynamics.model
    levers: list[Lever] = []
    in_rates = model.reads(*model.rates) | model.delay_parameters
    for name in model.parameters:
        progress(len(levers) / len(model.parameters))
        value = dynamics.values[name]
        if name not in in_rates:
            levers.append(Lever(name, value, 0.0, None, False))
            continue
        response = partial(_response, dynamics, measure, name)
        is_fraction = model.parameters[name].unit.en == FRACTION
        levers.append(Lever(name, value, _elasticity(response, value), *_critical(response, value, is_fraction)))
    return levers


def _response(dynamics: Dynamics, measure: Measure, name: str, value: float) -> float:
    return measure(dynamics.with_values({name: value}))


def _elasticity(response: Callable[[float], float], value: float) -> float | None:
    here = response(value)
    if not here > 0:
        return None
    above, below = response(value * (1 + _STEP)), response(value * (1 - _STEP))
    if math.isnan(above):  # at the end of what the parameter may be
        above = 3 * (here - below) + response(value * (1 - 2 * _STEP))
    elasticity = (above - below) / (2 * _STEP * here)
    return None if math.isnan(elasticity) else round(elasticity, 7) + 0.0


def _critical(response: Callable[[float], float], value: float, is_fraction: bool) -> tuple[float | None, bool]:
    """The crossing nearest to `value`, walking outwards on both sides. The parameter keeps its sign."""
    if is_fraction:
        rising, falling = np.linspace(value, 1, 13)[1:], np.linspace(value, 0, 13)[1:]
    elif value:
        rising, falling = value * 10**_DECADES, np.append(value / 10**_DECADES, 0.0)
    else:
        rising, falling = np.logspace(-14, 10, 13), np.empty(0)
    here, roots = response(value) - 1, []
    for side in (rising, falling):
        inner, excess = value, here
        for outer in side.tolist():
            further = response(outer) - 1
            if math.isnan(further):
                outer, further = _last_defined(response, inner, outer)
            if (excess > 0) != (further > 0) and not math.isnan(excess + further):
                root = root_of(response, inner, outer)
                roots += [] if root is None else [(root, (further > 0) == (outer < inner))]
                break
            inner, excess = outer, further
            if outer not in side:
                break
    return min(roots, key=lambda found: abs(found[0] - value), default=(None, False))


def _last_defined(response: Callable[[float], float], inner: float, outer: float) -> tuple[float, float]:
    """Such as a share of 1, where the model file does not say that the parameter is a share."""
    for _ in range(20):
        middle = (inner + outer) / 2
        inner, outer = (inner, middle) if math.isnan(response(middle)) else (middle, outer)
    return inner, response(inner) - 1


def root_of(response: Callable[[float], float], first: float, second: float) -> float | None:
    """Where the response is 1. None where it jumps past 1, as R0 does when any vaccination at all empties S."""
    try:
        root = brentq(lambda value: response(value) - 1, first, second, xtol=1e-300, rtol=1e-14, maxiter=80, disp=False)
    except ValueError:  # no crossing, or undefined in between
        return None
    return float(root) if abs(response(root) - 1) < 1e-8 and not 0 < abs(root) < _JUMP_AT_ZERO else None
