"""Each free value and each reproduction number, with its 95% interval."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.analysis.dynamics import Dynamics
from core.analysis.reproduction import basic_reproduction_number, reproduction_at
from core.data.series import Floats
from core.errors import BroteError
from core.estimate.fit.descent import slopes_of
from core.estimate.fit.preparation import Prepared
from core.estimate.fit.profile import Level, Profile
from core.estimate.fit.result import R0, Estimate
from core.estimate.fit.uncertainty import Uncertainty
from core.estimate.fit.unknowns import applied, fitted_day_text
from core.i18n import Message, msg
from core.model.scenario import Scenario

_SMALL_R = 1e-3  # R is linear below this and logarithmic above, so that it may be 0
_WIDEST = math.log(1e6)  # an end farther than this from R is no limit at all
_ROUNDING = 1e-9
_WORTH_TELLING = 0.05  # R on day 0 is listed where it is this far from R0


@dataclass(frozen=True)
class _Number:
    key: str
    label: Message | str
    of: Callable[[Scenario], float | None]


def estimates_of(prepared: Prepared, optima: Sequence[Uncertainty], profile: Profile | None) -> list[Estimate]:
    """The free values, then the reproduction numbers. Each interval spans all the `optima`; the best is the first."""
    best, spans = optima[0], optima[:1] if profile else optima  # a profile takes the others in by itself
    ends = np.vstack([best.values, *(_free_ends(spread, profile) for spread in spans)])
    rows = np.column_stack([best.values, ends.min(axis=0), ends.max(axis=0)]).tolist()
    estimates = [Estimate(one.key, one.label, *row) for one, row in zip(prepared.unknowns, rows, strict=True)]
    scenario = applied(prepared.problem, prepared.unknowns, best.values)[0]
    for number in _numbers(prepared, scenario):
        if (value := number.of(scenario)) is not None:
            found = [end for one in spans for end in _ends(partial(_level, prepared, one, number), one, profile)]
            estimates.append(Estimate(number.key, number.label, value, min([value, *found]), max([value, *found])))
    return estimates


def _free_ends(spread: Uncertainty, profile: Profile | None) -> Floats:
    if profile:
        ends = np.array([profile.interval(axis.dot, axis) for axis in np.eye(len(spread.place))]).T
    else:
        ends = spread.place + spread.reach * np.outer([-1, 1], spread.errors)
        ends[:, spread.is_open] = [[-math.inf], [math.inf]]
    return spread.coordinates.values(ends)


def _numbers(prepared: Prepared, scenario: Scenario) -> list[_Number]:
    r0 = basic_reproduction_number(scenario)
    if r0 is None:
        return []
    numbers = [_Number(R0, "R₀", basic_reproduction_number)]
    for day in sorted({unknown.free.day for unknown in prepared.unknowns if unknown.free.day}):
        label = msg("{name} from {when}", name="R₀", when=fitted_day_text(prepared.problem, day))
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


def _ends(level: Level, spread: Uncertainty, profile: Profile | None) -> tuple[float, ...]:
    """None at all where the number does not depend on what is free."""

    def as_array(place: Floats) -> Floats | None:
        return None if (found := level(place)) is None else np.array([found])

    if (here := level(spread.place)) is None:
        return ()
    gradient = slopes_of(as_array, spread.coordinates.box, spread.place, np.array([here]))[0]
    if abs(gradient).max() < _ROUNDING:
        return ()
    reach = spread.reach * float(spread.error_of(gradient))
    low, high = profile.interval(level, gradient) if profile else (here - reach, here + reach)
    return max(0.0, math.exp(low) - _SMALL_R), math.exp(high) - _SMALL_R if high - here < _WIDEST else math.inf
