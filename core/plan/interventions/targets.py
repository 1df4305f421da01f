"""Where interventions act in a model, read from its flows."""

from functools import lru_cache

from core.errors import InputError
from core.i18n import msg
from core.model import roles
from core.model.model import Flow, Model

VACCINATIONS = "vaccinations"
DEATHS = "deaths"


@lru_cache(maxsize=64)
def contagions(model: Model) -> tuple[Flow, ...]:
    """The flows by which people catch the disease. Those of mosquitoes are left out, or a cut would count twice."""
    marked = [flow for flow in model.flows if flow.infection]
    flows = marked or [flow for flow in model.flows if _looks_contagious(model, flow)]
    return tuple(flow for flow in flows if flow.target in roles.hosts(model))


def _looks_contagious(model: Model, flow: Flow) -> bool:
    """Whether those who have gone through the flow drive it."""
    if flow.source is None or flow.target is None or flow.source in model.infected:
        return False
    return bool((roles.driving(model, flow.rate) - {flow.source}) & roles.downstream(model, {flow.target}))


@lru_cache(maxsize=64)
def susceptible(model: Model) -> tuple[str, ...]:
    """Those who can be vaccinated: they can catch the disease, and have had no vaccine."""
    sources = {flow.source for flow in contagions(model)} - set(model.infected)
    vaccinated = {flow.target for flow in model.flows if flow.name == VACCINATIONS and flow.source}
    return tuple(name for name in model.compartments if name in (sources - vaccinated or sources))


def protected(model: Model, source: str) -> str | None:
    """Where the model's own vaccine takes `source`, or else where immunity wanes from. None if it has neither."""
    for flow in model.flows:
        if flow.name == VACCINATIONS and flow.source == source and flow.target:
            return flow.target
    ill = {*model.infected, *roles.driving(model, *(flow.rate for flow in contagions(model)))}
    recovered = {flow.target for flow in model.flows if flow.source in ill} - ill - set(susceptible(model))
    return next((flow.source for flow in model.flows if flow.target == source and flow.source in recovered), None)


def check_can_cut(model: Model) -> None:
    if not contagions(model):
        raise InputError(
            msg(
                "The model does not say which flow is transmission. Mark it with “infection = true” in the model "
                "file, or change a parameter instead."
            )
        )


def check_can_vaccinate(model: Model) -> None:
    if not susceptible(model):
        raise InputError(
            msg(
                "The model has no susceptible people to vaccinate: no flow with “infection = true” leaves a "
                "compartment. Mark one in the model file, or change a parameter instead."
            )
        )
