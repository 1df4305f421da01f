"""The values with which a new intervention starts."""

import math
from dataclasses import replace

from core.model.scenario import Scenario
from core.plan.interventions import targets
from core.plan.interventions.plans import Intervention, Kind

_CAMPAIGN_DAYS = 14.0


def kinds_for(baseline: Scenario) -> list[Kind]:
    """Those that the model can take."""
    model = baseline.model
    can_vaccinate = targets.susceptible(model)
    needs = (targets.contagions(model), can_vaccinate, can_vaccinate, model.parameters)
    return [kind for kind, need in zip(Kind, needs, strict=True) if need]


def susceptible_people(baseline: Scenario) -> float:
    return sum(baseline.initial[name] for name in targets.susceptible(baseline.model))


def one_digit(value: float) -> float:
    return float(f"{value:.1g}")


def usual_intervention(kind: Kind, baseline: Scenario, start: float = 0.0, parameter: str = "") -> Intervention:
    """Of moderate strength, and with no end unless it needs one."""
    if kind is Kind.CUT:
        return Intervention(kind, 0.5, start)
    if kind is Kind.VACCINATE:
        return Intervention(kind, one_digit(susceptible_people(baseline) / baseline.days), start)
    if kind is Kind.COVER:
        return Intervention(kind, 0.5, start, start + min(_CAMPAIGN_DAYS, math.ceil(baseline.days / 10)))
    name = parameter or next(iter(baseline.parameters))
    start = 0.0 if name in baseline.model.delay_parameters else start
    return Intervention(kind, float(baseline.parameter_at(name, start)) / 2, start, parameter=name)


def with_parameter(hold: Intervention, name: str, baseline: Scenario) -> Intervention:
    """A change of another parameter, on the same days if it can be."""
    if name == hold.parameter:
        return hold
    usual = usual_intervention(Kind.HOLD, baseline, hold.start, name)
    return usual if name in baseline.model.delay_parameters else replace(usual, end=hold.end)
