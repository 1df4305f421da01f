"""A scenario as the few numbers that the methods of control need, in fractions of the population."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from core.errors import InputError
from core.i18n import Message, msg
from core.model.evaluate import Values, evaluate
from core.model.expression import Delayed
from core.model.model import Flow
from core.model.scenario import Scenario
from core.plan.control.orbits import Array, Orbits, State
from core.plan.control.structure import Structure, structure_of

_FASTEST = 1e4  # a day; far beyond any disease, and short of what the solver cannot follow


@dataclass(frozen=True)
class Outbreak:
    scenario: Scenario
    structure: Structure
    population: float
    start: State
    free: Orbits  # without measures
    destinations: Mapping[str, float]  # the share of those who leave I that each compartment gets
    action_delay: float
    report_delay: float
    notices: tuple[Message, ...]  # what was set aside

    def compartments(self, s: Array, i: Array) -> dict[str, Array]:
        """Every compartment of the model, in its own units, along a path from day 0."""
        removed = self.population * (sum(self.start) - s - i).clip(0)
        levels = {name: at + self.destinations.get(name, 0) * removed for name, at in self.scenario.initial.items()}
        names = self.structure
        return levels | {names.susceptible: self.population * s, names.infectious: self.population * i}


def outbreak_of(scenario: Scenario) -> Outbreak:
    found, population = structure_of(scenario.model), sum(scenario.initial.values())
    if not population:
        raise InputError(msg("The population is empty. Give the compartments initial values above 0."))
    # With several factors (1 - p) there is no telling which stands for the measures, so all of them stay.
    own_cut = found.cuts[0] if len(found.cuts) == 1 else None
    values = scenario.values_at(0.0)
    values.update({key: 0.0 for key in values if (key.name if isinstance(key, Delayed) else key) == own_cut})
    # The rates are proportional to S·I and to I, so any state with the right total gives their constants.
    each = population / len(scenario.initial)
    values.update(dict.fromkeys(scenario.initial, each))
    beta = sum(_rates(scenario, found.infections, values)) / each * len(scenario.initial)
    exits = [rate / each for rate in _rates(scenario, found.removals, values)]
    gamma = sum(exits)
    if not (0 <= beta <= _FASTEST and 1 / _FASTEST**2 <= gamma <= _FASTEST and min(exits) >= 0):
        raise InputError(
            msg(
                "Transmission comes to {beta:g} a day and recovery to {gamma:g}. Check the parameters: "
                "recovery must be above 0, and neither can be negative or above {most:g}.",
                beta=beta,
                gamma=gamma,
                most=_FASTEST,
            )
        )
    destinations: dict[str, float] = {}
    for flow, rate in zip(found.removals, exits, strict=True):
        if flow.target:
            destinations[flow.target] = destinations.get(flow.target, 0) + rate / gamma
    start = State(*(scenario.initial[name] / population for name in (found.susceptible, found.infectious)))
    delays = _action_delay(scenario, found, own_cut), scenario.delays[found.report] if found.report else 0.0
    notices = _set_aside(scenario, found, own_cut)
    return Outbreak(scenario, found, population, start, Orbits(beta, gamma), destinations, *delays, notices)


def _rates(scenario: Scenario, flows: tuple[Flow, ...], values: Values) -> list[float]:
    return list(map(float, evaluate([flow.rate for flow in flows], scenario.model.rate_definitions, values)))


def _action_delay(scenario: Scenario, found: Structure, own_cut: str | None) -> float:
    causes = [node for node in found.delayed_causes if node.name == own_cut] or found.delayed_causes
    lengths = [scenario.delays[node] for node in causes] or [0.0]
    if not math.isclose(min(lengths), max(lengths)):
        raise InputError(
            msg("Transmission has several delays, so it is not clear when a measure acts. Give them one value.")
        )
    return lengths[0]


def _set_aside(scenario: Scenario, found: Structure, own_cut: str | None) -> tuple[Message, ...]:
    notices = []
    if own_cut and (scenario.parameters[own_cut] or any(each.parameter == own_cut for each in scenario.changes)):
        notices.append(
            msg(
                "The scenario's own {name} and its changes are set aside: the cut shown here takes their place.",
                name=own_cut,
            )
        )
    if not own_cut and (kept := [name for name in found.cuts if scenario.parameter_at(name, 0.0)]):
        notices.append(
            msg("The scenario's own cuts ({names}) stay; the cut shown here comes on top.", names=", ".join(kept))
        )
    late, read = {node.name for node in scenario.model.delayed}, scenario.model.reads(*scenario.model.rates)
    changed = {each.parameter for each in scenario.changes if each.day or each.parameter in late}
    if names := sorted((changed & read) - {own_cut}):
        notices.append(
            msg(
                "The scheduled changes of {names} are set aside: the values of day 0 hold throughout. "
                "To plan from a later day, give that day's values as the initial ones.",
                names=", ".join(names),
            )
        )
    return tuple(notices)
