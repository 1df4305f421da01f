"""What a model's compartments and parameters are for, read from its flows."""

from dataclasses import replace
from functools import lru_cache

from core.model.expression import Binary, Expression, Name
from core.model.model import INFECTIONS, Model

PER_DAY = "1/day"


def downstream(model: Model, names: set[str], both_ways: bool = False) -> set[str]:
    """`names`, and every compartment that people can reach from them."""
    links = {(flow.source, flow.target) for flow in model.flows if flow.source and flow.target}
    if both_ways:
        links |= {(target, source) for source, target in links}
    reached = set(names)
    while further := {target for source, target in links if source in reached} - reached:
        reached |= further
    return reached


@lru_cache(maxsize=64)
def hosts(model: Model) -> tuple[str, ...]:
    """The population in which `infections` are counted: the people, not the mosquitoes."""
    infected = {flow.target for flow in model.flows if flow.name == INFECTIONS and flow.target}
    connected = downstream(model, infected, both_ways=True)
    return tuple(name for name in model.compartments if name in connected or not infected)


def infected_hosts(model: Model) -> list[str]:
    return [name for name in model.infected if name in hosts(model)]


def driving(model: Model, *rates: Expression) -> set[str]:
    """What `rates` read, other than through N: everybody counts in it, which makes nobody infectious."""
    return replace(model, definitions={k: v for k, v in model.definitions.items() if k != "N"}).reads(*rates)


@lru_cache(maxsize=64)
def populations(model: Model) -> tuple[tuple[str, ...], ...]:
    """Groups that exchange nobody, such as people and mosquitoes. An end that several share goes to the first."""
    sources = {flow.source for flow in model.flows}
    passing = replace(model, flows=tuple(flow for flow in model.flows if flow.target in sources))
    groups, left = [], dict.fromkeys(sorted(model.compartments, key=lambda name: name not in sources))
    while left:
        reached = downstream(model, downstream(passing, {next(iter(left))}, both_ways=True))
        groups.append(tuple(name for name in model.compartments if name in reached and name in left))
        left = {name: None for name in left if name not in reached}
    return tuple(groups)


@lru_cache(maxsize=64)
def infectious(model: Model) -> tuple[str, ...]:
    """The compartments whose peak is "the peak": infected hosts that transmit. Empty if the model does not say."""
    drivers = driving(model, *(flow.rate for flow in model.flows if flow.infection))
    infected = infected_hosts(model)
    return tuple([name for name in infected if name in drivers] or infected)


@lru_cache(maxsize=64)
def infects_each_person_once(model: Model) -> bool:
    """Whether infections can be read as a share of the people present on day 0."""
    infections = [flow for flow in model.flows if flow.name == INFECTIONS]
    after = downstream(model, {flow.target for flow in infections if flow.target})
    has_arrivals = any(flow.source is None and flow.target in hosts(model) for flow in model.flows)
    return not has_arrivals and not any(flow.source in after for flow in infections)


def has_duration(model: Model, parameter: str) -> bool:
    """Whether one over the parameter is a mean stay in some compartment."""
    for flow in model.flows:
        if flow.source is None or flow.infection:
            continue
        rate, source = Name(parameter), Name(flow.source)
        if flow.rate in (Binary("*", rate, source), Binary("*", source, rate)):
            return True
        if model.parameters[parameter].unit.en == PER_DAY and parameter in model.reads(flow.rate):
            return not any(other.infection and parameter in model.reads(other.rate) for other in model.flows)
    return False
