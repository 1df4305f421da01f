"""Which parameters set a model's transmission, and which compartments pass it on, found from its flows."""

from dataclasses import replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from core.data.series import Floats
from core.errors import InputError
from core.estimate.counts import NeedsChoice, check_population
from core.i18n import msg
from core.model import roles
from core.model.evaluate import Values, evaluate
from core.model.expression import TIME, Name
from core.model.model import FRACTION, Model
from core.model.scenario import Scenario

_MOST_TRIED_TOGETHER = 3
_PROBES = np.array([0.7, 40.0, 3e3, 2e6])  # sizes and days, so that each side of an `if` is met


@lru_cache(maxsize=64)
def transmission_parameters(model: Model) -> tuple[str, ...]:
    """The fewest parameters that, doubled together, double every infection: β, or β₁ and β₂ of two routes.

    Where there are none, those that raise infections at all, which still move them in the right direction.
    """
    others = model.nodes(*(flow.rate for flow in model.flows if not flow.infection))
    base = _infections(model)
    raising = [
        name
        for name in model.parameters
        if name not in model.delay_parameters
        and (doubled := _infections(model, name)).sum() > base.sum() * (1 + 1e-12)
        and (doubled >= base).all()
    ]
    raising.sort(key=lambda name: (Name(name) in others, model.parameters[name].unit.en == FRACTION))
    own = tuple(name for name in raising if Name(name) not in others)
    groups = (group for size in range(_MOST_TRIED_TOGETHER) for group in combinations(raising[:12], size + 1))
    for group in (*groups, own):
        if group and np.allclose(_infections(model, *group), 2 * base, rtol=1e-9, atol=0):
            return group
    if not raising:
        raise InputError(
            msg(
                "The model has no transmission rate. In its file, mark the flow of new cases with "
                "infection = true, and multiply that flow's rate by a parameter."
            )
        )
    return tuple(raising[:1])


def _infections(model: Model, *doubled: str) -> Floats:
    """At arbitrary values, since the model's own may hide its structure behind a zero."""
    values: Values = {TIME.name: _PROBES}
    for place, name in enumerate(model.parameters):
        values[name] = (0.2 + 0.1 / (place + 1)) * (2 if name in doubled else 1)
    values.update((name, _PROBES * (1 + 0.1 * place)) for place, name in enumerate(model.compartments))
    values.update((node, values[node.name]) for node in model.delayed)
    rates = evaluate([flow.rate for flow in model.flows if flow.infection], model.rate_definitions, values)
    return np.nan_to_num(abs(np.array([np.broadcast_to(rate, _PROBES.shape) for rate in rates])))


@lru_cache(maxsize=64)
def susceptible(model: Model) -> tuple[str, ...]:
    sources = {flow.source for flow in model.flows if flow.infection}
    return tuple(name for name in model.compartments if name in sources and name not in model.infected)


def susceptible_hosts(model: Model) -> list[str]:
    return [name for name in susceptible(model) if name in roles.hosts(model)]


@lru_cache(maxsize=64)
def infected(model: Model) -> tuple[str, ...]:
    """As the model lists them, or else everything that follows an infection and leads on to another."""
    if model.infected:
        return model.infected
    targets = {flow.target for flow in model.flows if flow.infection and flow.target}
    after = roles.downstream(model, targets) - set(susceptible(model))
    spreading = tuple(name for name in model.compartments if name in after)
    drivers = set(roles.infectious(replace(model, infected=spreading)))
    onward = replace(model, flows=tuple(flow for flow in model.flows if not flow.infection))
    return tuple(name for name in spreading if roles.downstream(onward, {name}) & drivers)


@lru_cache(maxsize=64)
def populations(model: Model) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """For each population (people, mosquitoes): its first susceptible compartment, and its other compartments."""
    groups = roles.populations(model)
    sources = (next((name for name in group if name in susceptible(model)), None) for group in groups)
    return tuple(
        (source, tuple(name for name in group if name != source))
        for source, group in zip(sources, groups, strict=True)
        if source
    )


def population_of(scenario: Scenario) -> float:
    return sum(scenario.initial[name] for name in roles.hosts(scenario.model))


def resized(scenario: Scenario, population: float | None) -> Scenario:
    """With `population` people in the same proportions. A parameter `N` and fixed births follow."""
    model, present = scenario.model, population_of(scenario)
    check_population(population)
    if present <= 0:
        raise InputError(msg("The model has nobody in it. Give its compartments initial values."))
    ratio = 1.0 if population is None else population / present
    births = {flow.rate.name for flow in model.flows if flow.source is None and isinstance(flow.rate, Name)}
    sizes = ({"N"} | births) & set(model.parameters)
    return replace(
        scenario,
        initial={name: value * ratio for name, value in scenario.initial.items()},
        parameters={name: value * (ratio if name in sizes else 1) for name, value in scenario.parameters.items()},
        changes=tuple(replace(c, value=c.value * ratio) if c.parameter in sizes else c for c in scenario.changes),
    )


def with_infected(scenario: Scenario, levels: dict[str, float]) -> Scenario:
    """With these infected on day 0, and no others. The susceptible give way, so that each population stays."""
    initial = {**scenario.initial, **dict.fromkeys(infected(scenario.model), 0.0), **levels}
    for source, rest in populations(scenario.model):
        initial[source] += sum(scenario.initial[name] - initial[name] for name in rest)
        if initial[source] < 0:
            raise too_few_people(scenario)
    return replace(scenario, initial=initial)


def too_few_people(scenario: Scenario) -> InputError:
    return NeedsChoice(
        "--population",
        msg(
            "The model runs out of susceptible people: its population of {population} cannot produce these "
            "cases. Give the real population, or choose another model.",
            population=people_text(population_of(scenario)),
        ),
    )


def people_text(count: float) -> str:
    """Thousands are parted by a thin space, which no country can misread."""
    return f"{count:,.0f}".replace(",", "\u202f") if count >= 100 else f"{count:.3g}"
