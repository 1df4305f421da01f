"""Keeps a population's total while its initial values change."""

import math
from collections.abc import Mapping
from dataclasses import replace

from core.errors import InputError
from core.i18n import msg
from core.model.model import Model
from core.model.roles import populations
from core.model.scenario import Scenario

TOTAL = "N"


def population_of(model: Model, compartment: str) -> tuple[str, ...]:
    """People and mosquitoes are counted apart."""
    return next(group for group in populations(model) if compartment in group)


def people_in(model: Model) -> tuple[str, ...]:
    return population_of(model, next(iter(model.compartments)))


def total_of(scenario: Scenario) -> float:
    return sum(scenario.initial[name] for name in people_in(scenario.model))


def with_population(scenario: Scenario, total: float) -> Scenario:
    """The first compartment makes up the total. `N` is set too, where it is a parameter."""
    first, *others = people_in(scenario.model)
    taken = sum(scenario.initial[name] for name in others)
    if not taken < total < math.inf:
        raise InputError(
            msg(
                "A population of {total:.10g} leaves nobody in {name}: the other compartments start with "
                "{taken:.10g}. Give a larger population, or smaller initial values.",
                total=total,
                name=first,
                taken=taken,
            )
        )
    return scenario.with_values({first: total - taken} | ({TOTAL: total} if TOTAL in scenario.parameters else {}))


def carried_over(scenario: Scenario, model: Model) -> Scenario:
    """`model` with the population, the start date and the like-named values of `scenario`."""
    own = Scenario.of(model)
    parameters = {
        name: value
        for name, value in scenario.parameters.items()
        if name in own.parameters and model.parameters[name].unit == scenario.model.parameters[name].unit
    }
    people = people_in(model)
    initial = {name: scenario.initial.get(name, 0.0) for name in people}
    return with_population(replace(own.with_values(parameters | initial), start=scenario.start), total_of(scenario))


def balanced(scenario: Scenario, values: Mapping[str, float]) -> dict[str, float]:
    """`values`, and what gives way to them. Where the first compartment is itself among them, the total moves."""
    model, result = scenario.model, dict(values)
    for name in values:
        if name in scenario.initial and (first := population_of(model, name)[0]) not in values:
            result[first] = result.get(first, scenario.initial[first]) - (values[name] - scenario.initial[name])
    if TOTAL not in values and math.isclose(scenario.parameters.get(TOTAL, -1), total_of(scenario)):
        people = people_in(model)
        if people[0] in values:
            result[TOTAL] = sum(result.get(name, scenario.initial[name]) for name in people)
    return result
