"""The values that a fit estimates: their bounds, and the scenario that a set of them gives."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from enum import StrEnum
from functools import lru_cache

from core.data.series import Period
from core.errors import InputError
from core.estimate.counts import Calendar
from core.estimate.fit.population import balanced, population_of, total_of
from core.estimate.fit.problem import FitProblem, Free, reporting_name
from core.i18n import Message, msg
from core.model import roles
from core.model.expression import Name, Negative, Number, Sum
from core.model.model import FRACTION, Change, Model
from core.model.scenario import LONGEST_HORIZON, Scenario, check_value
from core.model.symbols import symbol_text
from core.names import suggest

_BEYOND_SLIDER = 20  # a slider's range is a convenience, and the best fit often lies outside it
_BEYOND_VALUE = 1000
_LONG_DELAY = 30.0


class Role(StrEnum):
    PARAMETER = "parameter"
    DELAY = "delay"
    PIECE = "piece"
    INITIAL = "initial"
    REPORTING = "reporting"


@dataclass(frozen=True)
class Unknown:
    free: Free
    role: Role
    guess: float
    low: float
    high: float
    series: int = 0  # whose reporting fraction it is
    when: Message | str = ""  # of a change

    @property
    def key(self) -> str:
        return self.free.key

    @property
    def label(self) -> Message | str:
        symbol = symbol_text(self.free.name)
        if self.role is Role.REPORTING:
            return (
                msg("Reporting fraction {number}", number=self.series + 1) if self.series else msg("Reporting fraction")
            )
        if self.role is Role.PIECE:
            return msg("{name} from {when}", name=symbol, when=self.when)
        return f"{symbol}(0)" if self.role is Role.INITIAL else symbol


def fitted_day_text(problem: FitProblem, day: float) -> Message | str:
    """Without dates, in the first series' own numbers, as the axis and the date fields count."""
    first = problem.observed[0]
    if first.series.dates is not None or first.series.period is Period.MONTH:
        return _day_text(problem.scenario, day)
    number = Calendar.of(first.series).text_of(day - first.offset)
    return msg("week {number}", number=number) if first.series.period is Period.WEEK else msg("day {day}", day=number)


def _day_text(scenario: Scenario, day: float) -> Message | str:
    if scenario.start and day <= LONGEST_HORIZON:
        return str(scenario.start + timedelta(day))
    return msg("day {day}", day=f"{day:g}")


@lru_cache(maxsize=64)
def usually_free(model: Model) -> tuple[str, ...]:
    """Transmission, the rate at which the infectious leave, and the first cases."""
    infectious = roles.infectious(model)
    rates = [name for name in model.parameters if name not in model.delay_parameters]
    driving = roles.driving(model, *(flow.rate for flow in model.flows if flow.infection))
    leaving = model.reads(*(flow.rate for flow in model.flows if flow.source in infectious and flow.target))
    transmission = [name for name in rates if name in driving][:1]
    removal = [name for name in rates if name in leaving and roles.has_duration(model, name)][:1]
    return (*(transmission + removal or rates[:2]), *infectious[:1])


def unknowns_of(problem: FitProblem) -> tuple[Unknown, ...]:
    keys = [free.key for free in problem.free]
    if not keys:
        raise InputError(msg("Nothing is free to be estimated. Choose at least one parameter or initial value."))
    if repeated := next((key for key in keys if keys.count(key) > 1), None):
        raise InputError(msg("{name} is listed twice as free. List it once.", name=repeated))
    reporting = [observed.reporting for observed in problem.observed]
    unknowns = [unknown_for(problem.scenario, free, reporting) for free in problem.free]
    if stuck := next((one for one in unknowns if one.low == one.high), None):
        raise InputError(
            msg(
                "{name} cannot be estimated: its people would come from {first}, which starts empty. "
                "Give {first} an initial value.",
                name=stuck.label,
                first=population_of(problem.scenario.model, stuck.free.name)[0],
            )
        )
    return tuple(replace(one, when=fitted_day_text(problem, one.free.day)) if one.free.day else one for one in unknowns)


def unknown_for(scenario: Scenario, free: Free, reporting: Sequence[float]) -> Unknown:
    """`reporting` holds the fraction of each series."""
    model, name = scenario.model, free.name
    fractions = [reporting_name(model, index) for index in range(len(reporting))]
    known = [*model.parameters] if free.day is not None else [*model.parameters, *model.compartments, *fractions]
    if name not in known:
        problem = msg("The model has no parameter “{name}”.", name=name)
        raise InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(name, known)))
    if name in fractions:
        index = fractions.index(name)
        return _bounded(Unknown(free, Role.REPORTING, reporting[index], 0.0, 1.0, index), model)
    if name in model.compartments:
        return _bounded(Unknown(free, Role.INITIAL, scenario.initial[name], 0.0, _most_in(scenario, name)), model)
    role, guess = Role.DELAY if name in model.delay_parameters else Role.PARAMETER, scenario.parameters[name]
    if free.day is not None:
        if free.day <= 0:
            raise InputError(msg("{name} must change after day 0. Choose a later day.", name=name))
        role, guess = Role.PIECE, float(scenario.parameter_at(name, free.day))
        replace(scenario, changes=(Change(name, free.day, guess),))  # refuses a change of a delay
    unknown = Unknown(free, role, guess, *_default_bounds(scenario, name, guess))
    return _bounded(replace(unknown, when=_day_text(scenario, free.day or 0)), model)


def _most_in(scenario: Scenario, name: str) -> float:
    members = population_of(scenario.model, name)
    if name == members[0]:
        return _BEYOND_VALUE * max(sum(scenario.initial[member] for member in members), 1.0)
    return scenario.initial[name] + scenario.initial[members[0]]


def _default_bounds(scenario: Scenario, name: str, guess: float) -> tuple[float, float]:
    model = scenario.model
    quantity = model.parameters[name]
    size = max(abs(guess), abs(quantity.value))
    if quantity.unit.en == FRACTION or (size <= 1 and _is_a_share(model, name)):
        return 0.0, 1.0
    if name in model.delay_parameters:
        return 0.0, max(2 * size, quantity.high or _LONG_DELAY)
    if quantity.high:
        high = _BEYOND_SLIDER * max(size, abs(quantity.high), abs(quantity.low or 0))
    else:
        high = _BEYOND_VALUE * (size or 1.0)
    if "person" in quantity.unit.en or not quantity.unit:  # a rate per person must be larger among fewer people
        high *= max(1.0, total_of(Scenario.of(model)) / (total_of(scenario) or math.inf))
    elif quantity.unit.en.startswith("people"):
        high *= max(1.0, total_of(scenario) / (total_of(Scenario.of(model)) or math.inf))
    return -high if min(guess, quantity.low or 0) < 0 else 0.0, high


def _is_a_share(model: Model, name: str) -> bool:
    """A rate that holds `1 - p` would run backwards with `p` above 1."""
    return Sum((Number(1.0), Negative(Name(name)))) in model.nodes(*model.rates)


def _bounded(unknown: Unknown, model: Model) -> Unknown:
    free = unknown.free
    low = unknown.low if free.low is None else free.low
    high = unknown.high if free.high is None else free.high
    if not low < high and (free.low, free.high) != (None, None):  # a value without room can still be listed
        raise InputError(
            msg(
                "The bounds of {name} run from {low:g} to {high:g}. Make the lower one less than the upper one.",
                name=unknown.label,
                low=low,
                high=high,
            )
        )
    if unknown.role is Role.REPORTING:
        check_reporting(high)
        check_reporting(low or high)
    else:
        for bound in (free.low, free.high):
            if bound is not None:
                check_value(model, free.name, bound)
    return replace(unknown, low=low, high=high, guess=min(max(unknown.guess, low), high))


def check_reporting(fraction: float) -> None:
    if not 0 < fraction <= 1:
        raise InputError(msg("A reporting fraction cannot be {value:g}. Give more than 0, up to 1.", value=fraction))


def applied(
    problem: FitProblem, unknowns: Sequence[Unknown], values: Iterable[float]
) -> tuple[Scenario, tuple[float, ...]]:
    """The scenario, and each series' reporting fraction, with `values` for the unknowns."""
    scenario, plain = problem.scenario, {}
    changes = {(change.parameter, change.day): change for change in scenario.changes}
    reporting = [observed.reporting for observed in problem.observed]
    for unknown, value in zip(unknowns, map(float, values), strict=True):
        name, day = unknown.free.name, unknown.free.day
        if unknown.role is Role.REPORTING:
            reporting[unknown.series] = value
        elif day is None:
            plain[name] = value
        else:
            changes[name, day] = Change(name, day, value)
    plain = balanced(scenario, plain)
    changed = replace(
        scenario,
        parameters={name: plain.get(name, value) for name, value in scenario.parameters.items()},
        initial={name: plain.get(name, value) for name, value in scenario.initial.items()},
        changes=tuple(sorted(changes.values(), key=lambda change: change.day)),
    )
    return changed, tuple(reporting)
