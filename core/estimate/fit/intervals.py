"""Each free value and each reproduction number, with its 95% interval."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.analysis.dynamics import Dynamics
from core.analysis.reproduction import basic_reproduction_number, reproduction_at
from core.data.series import Floats
from core.errors import BroteError
from core.estimate.fit.preparation import Prepared
from core.estimate.fit.profile import Profile
from core.estimate.fit.result import R0, Estimate
from core.estimate.fit.uncertainty import Uncertainty, slopes_of
from core.estimate.fit.unknowns import applied
from core.i18n import Message, msg
from core.model.scenario import Scenario

_SMALL_R = 1e-3  # R is linear below this and logarithmic above, so that it may be 0
_WIDEST = math.log(1e6)  # an end farther than this from R is no limit at all
_WORTH_TELLING = 0.05  # R on day 0 is listed where it is this far from R0


@dataclass(frozen=True)
class _Number:
    key: str
    label: Message | str
    of: Callable[[Scenario], float | None]


def free_estimates(prepared: Prepared, spread: Uncertainty, values: Floats, profile: Profile | None) -> list[Estimate]:
    axes = np.eye(len(values))
    if profile:
        ends = np.array([profile.interval(axis.dot, axis) for axis in axes]).T
    else:
        ends = spread.place + spread.critical * np.outer([-1, 1], spread.errors)
    lows, highs = np.minimum(spread.coordinates.values(ends[0]), values), spread.coordinates.values(ends[1])
    rows = np.column_stack([values, lows, np.maximum(highs, values)]).tolist()
    return [Estimate(unknown.key, unknown.label, *row) for unknown, row in zip(prepared.unknowns, rows, strict=True)]


def reproduction_estimates(
    prepared: Prepared, spread: Uncertainty, values: Floats, profile: Profile | None
) -> list[Estimate]:
    scenario = applied(prepared.problem, prepared.unknowns, values)[0]
    estimates = []
    for number in _numbers(prepared, scenario):
        if (value := number.of(scenario)) is not None:
            low, high = _interval(partial(_level, prepared, spread, number), spread, value, profile)
            estimates.append(Estimate(number.key, number.label, value, min(low, value), max(high, value)))
    return estimates


def _numbers(prepared: Prepared, scenario: Scenario) -> list[_Number]:
    r0 = basic_reproduction_number(scenario)
    if r0 is None:
        return []
    numbers = [_Number(R0, "R₀", basic_reproduction_number)]
    for day in sorted({unknown.free.day for unknown in prepared.unknowns if unknown.free.day}):
        label = msg("{name} from day {day:g}", name="R₀", day=day)
        numbers.append(_Number(f"{R0}@{day:g}", label, partial(_r0_from, day)))
    if abs((_first_r(scenario) or r0) - r0) > _WORTH_TELLING * r0:
        numbers.append(_Number("r_day_0", msg("R on day 0"), _first_r))
    return numbers


def _r0_from(day: float, scenario: Scenario) -> float | None:
    parameters = {name: float(scenario.parameter_at(name, day)) for name in scenario.parameters}
    return basic_reproduction_number(replace(scenario, parameters=parameters, changes=()))


def _first_r(scenario: Scenario) -> float | None:
    value = float(reproduction_at(Dynamics.of(scenario), np.array(list(scenario.initial.values()))))
    return value if math.isfinite(value) else None


def _level(prepared: Prepared, spread: Uncertainty, number: _Number, place: Floats) -> float | None:
    try:
        value = number.of(applied(prepared.problem, prepared.unknowns, spread.coordinates.values(place))[0])
    except BroteError:  # initial values that exceed the population
        return None
    return None if value is None else math.log(value + _SMALL_R)


def _interval(
    level: Callable[[Floats], float | None], spread: Uncertainty, value: float, profile: Profile | None
) -> tuple[float, float]:
    def as_array(place: Floats) -> Floats | None:
        return None if (found := level(place)) is None else np.array([found])

    here = math.log(value + _SMALL_R)
    gradient = slopes_of(as_array, spread.coordinates.box, spread.place, np.array([here]))[0]
    if not gradient.any():
        return value, value
    reach = spread.critical * float(spread.error_of(gradient))
    low, high = profile.interval(level, gradient) if profile else (here - reach, here + reach)
    return max(0.0, math.exp(low) - _SMALL_R), math.exp(high) - _SMALL_R if high - here < _WIDEST else math.inf
