"""Who counts towards the size of an outbreak."""

from core.model import roles
from core.model.model import INFECTIONS, Flow, Model


def infected_hosts(model: Model) -> list[str]:
    return [name for name in model.infected if name in roles.hosts(model)]


def infecting_flows(model: Model) -> list[Flow]:
    """Those named `infections`; failing that, whatever makes somebody infected."""
    return [flow for flow in model.flows if flow.name == INFECTIONS] or [
        flow
        for flow in model.flows
        if flow.infection or (flow.target in model.infected and flow.source not in model.infected)
    ]
