"""Named plans made of interventions, and the ordinary `Scenario` that a plan makes of a baseline."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial

from core.errors import InputError
from core.i18n import msg
from core.model.model import Change, Model
from core.model.scenario import LARGEST_VALUE, LONGEST_HORIZON, SHORTEST_HORIZON, Scenario, check_value
from core.names import suggest
from core.plan.interventions.steering import steerable

_NEVER_REACHED = 1e-9  # the share that a coverage of 100% leaves out, since its rate must be finite


class Kind(StrEnum):
    CUT = "cut"  # `amount` is the share of transmission that is prevented
    VACCINATE = "vaccinate"  # …the people vaccinated each day
    COVER = "cover"  # …the share of the susceptible who are vaccinated between start and end
    HOLD = "hold"  # …the value of `parameter`


@dataclass(frozen=True)
class Intervention:
    """In force from day `start` up to day `end`, or for good. Only `apply_plan` can tell whether it suits a model."""

    kind: Kind
    amount: float
    start: float = 0.0
    end: float | None = None
    parameter: str = ""

    def __post_init__(self) -> None:
        if self.kind in (Kind.CUT, Kind.COVER) and not 0 <= self.amount <= 1:
            raise InputError(msg("A share cannot be {percent:g}%. Give 0% to 100%.", percent=100 * self.amount))
        if self.kind is Kind.VACCINATE and not 0 <= self.amount <= LARGEST_VALUE:
            raise InputError(msg("{value:g} people a day cannot be vaccinated. Give 0 or more.", value=self.amount))
        for day in (self.start, self.end or 0.0):
            if not 0 <= day <= 2 * LONGEST_HORIZON:
                raise InputError(
                    msg("An intervention cannot start or end on day {day:g}. Choose a day of the run.", day=day)
                )
        if self.end is not None and self.end - self.start < SHORTEST_HORIZON:
            raise InputError(msg("An intervention must end after it starts. Choose a later end or an earlier start."))
        if self.kind is Kind.COVER and self.end is None:
            raise InputError(msg("A coverage is reached by some day. Give it an end."))

    def acts_on(self, day: float) -> bool:
        return self.start <= day and (self.end is None or day < self.end)


@dataclass(frozen=True)
class Plan:
    """What users call a scenario. The baseline is a plan without interventions."""

    name: str
    interventions: tuple[Intervention, ...] = ()


def apply_plan(baseline: Scenario, plan: Plan) -> Scenario:
    """The baseline under `plan`; raises `InputError` if the plan does not suit its model.

    The model gains parameters that steer it, and perhaps compartments for the vaccinated. The baseline's own values
    and schedule are left alone, so they can still be varied: `simulate_batch(apply_plan(...), varied)` is right.
    """
    if not plan.interventions:
        return baseline
    cuts, doses, covers, holds = ([one for one in plan.interventions if one.kind is kind] for kind in Kind)
    for hold in holds:
        _check_hold(baseline.model, hold)
    held = tuple(sorted({hold.parameter for hold in holds}))
    steered = steerable(baseline.model, bool(cuts), bool(doses or covers), held)

    changes = [
        *_schedule(steered.remaining, cuts, lambda acting: math.prod(1 - cut.amount for cut in acting)),
        *_schedule(steered.doses, doses, lambda acting: sum(one.amount for one in acting)),
        *_schedule(steered.uptake, covers, lambda acting: sum(map(_uptake, acting))),
    ]
    parameters = dict(baseline.parameters)
    for name, (switch, value) in steered.holds.items():
        own = [hold for hold in holds if hold.parameter == name]
        if name in baseline.model.delay_parameters:
            parameters |= {switch: 1.0, value: own[-1].amount}
        else:
            changes += [*_schedule(switch, own, bool), *_schedule(value, own, partial(held_value, otherwise=0.0))]
    return replace(baseline, model=steered.model, parameters=parameters, changes=(*baseline.changes, *changes))


def held_value(acting: Sequence[Intervention], otherwise: float) -> float:
    """Of overlapping changes to one parameter, that which began last counts."""
    return max(reversed(acting), key=lambda hold: hold.start).amount if acting else otherwise


def _schedule(name: str, group: list[Intervention], combine: Callable[[list[Intervention]], float]) -> list[Change]:
    days = sorted({day for one in group for day in (one.start, one.end) if day is not None})
    return [Change(name, day, float(combine([one for one in group if one.acts_on(day)]))) for day in days]


def _uptake(cover: Intervention) -> float:
    """The rate for each person that reaches the coverage by the end."""
    return -math.log(max(1 - cover.amount, _NEVER_REACHED)) / ((cover.end or math.inf) - cover.start)


def _check_hold(model: Model, hold: Intervention) -> None:
    name = hold.parameter
    if name not in model.parameters:
        problem = msg("The model has no parameter “{name}”.", name=name)
        raise InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(name, model.parameters)))
    check_value(model, name, hold.amount)
    if name in model.delay_parameters and (hold.start or hold.end is not None):
        raise InputError(
            msg("{name} sets a delay, and delays are constant. Change it from day 0, with no end.", name=name)
        )
