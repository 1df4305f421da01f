"""Slips that leave a model valid, but probably not the one that was meant."""

from collections.abc import Iterator

from core.editor.names import POPULATION
from core.i18n import Message, msg
from core.model import roles
from core.model.expression import Name, terms_of
from core.model.fields import Address
from core.model.model import Model

Caution = tuple[Address, Message]


def cautions(model: Model) -> list[Caution]:
    return [*_of_infection(model), *_of_rates(model), *_of_population(model), *_unused(model)]


def _of_infection(model: Model) -> Iterator[Caution]:
    if not model.infected:
        yield ("compartments",), msg("No compartment is ticked as infected, so there will be no R₀.")
        return
    if not any(model.compartments[name].value for name in model.infected):
        yield ("compartments",), msg("Nobody is infected on day 0. Give an infected compartment some people.")
    if not any(flow.infection for flow in model.flows):
        yield ("flows",), msg("No flow is ticked as a new infection, so there will be no R₀.")
    for index, flow in enumerate(model.flows):
        if flow.infection and flow.target not in model.infected:
            yield ("flows", index), msg("This new infection does not lead to a compartment ticked as infected.")
        elif flow.infection and flow.source in model.infected:
            yield ("flows", index), msg("These people are already infected, so R₀ would count them twice.")
        elif not flow.infection and flow.target in model.infected and _is_contagion(model, index):
            yield ("flows", index), msg("This looks like a new infection. Tick it as one, or R₀ will leave it out.")


def _is_contagion(model: Model, index: int) -> bool:
    flow = model.flows[index]
    is_from_healthy = flow.source is not None and flow.source not in model.infected
    return is_from_healthy and not roles.driving(model, flow.rate).isdisjoint(model.infected)


def _of_rates(model: Model) -> Iterator[Caution]:
    for index, flow in enumerate(model.flows):
        if flow.source and not flow.stop_when_empty and flow.source not in roles.driving(model, flow.rate):
            yield (
                ("flows", index),
                msg(
                    "The rate does not depend on {name}, so it goes on when {name} is empty. "
                    "A rate is in people a day: did you mean to multiply by {name}?",
                    name=flow.source,
                ),
            )


def _of_population(model: Model) -> Iterator[Caution]:
    """A sum that was written by hand does not grow with the model."""
    formula = model.definitions.get(POPULATION)
    terms = terms_of(formula) if formula else ()
    counted = {term.name for term in terms if isinstance(term, Name) and term.name in model.compartments}
    if len(counted) == len(terms) and POPULATION in model.reads(*model.rates):
        living = roles.downstream(model, counted) & {flow.source for flow in model.flows}
        if missing := [name for name in model.compartments if name in living - counted]:
            problem = msg("N leaves out {names}. Add them to it if they mix with the rest.", names=", ".join(missing))
            yield ("definitions", POPULATION), problem


def _unused(model: Model) -> Iterator[Caution]:
    formulas = [*model.rates, *(output.formula for output in model.outputs.values())]
    used = model.reads(*formulas) | model.delay_parameters | {*model.capacities.values()}
    ends = {end for flow in model.flows for end in (flow.source, flow.target)}
    for name in model.compartments:
        if name not in ends:
            yield ("compartments", name), msg("No flow enters or leaves {name}.", name=name)
    for name in model.parameters:
        if name not in used:
            yield ("parameters", name), msg("No formula uses {name}, so it has no effect.", name=name)
