"""Recognises the one structure for which the methods of control are proved: S → I → out, at constant rates."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from core.errors import InputError
from core.i18n import Message, msg
from core.model.catalogue import catalogue_ids, load_model
from core.model.expression import TIME, Binary, Delayed, Expression, Name, Negative, Number, Sum
from core.model.model import Flow, Model, route
from core.model.roles import driving

Powers = dict[str, float]


@dataclass(frozen=True)
class Structure:
    susceptible: str
    infectious: str
    infections: tuple[Flow, ...]
    removals: tuple[Flow, ...]
    cuts: tuple[str, ...]  # each parameter p that the rates read only in a factor (1 - p) of transmission
    delayed_causes: tuple[Delayed, ...]  # the parameters whose changes reach transmission late
    report: Delayed | None  # the infectious of some days ago, in an output


def structure_of(model: Model) -> Structure:
    if reason := misfit(model):
        raise InputError(
            msg(
                "{reason} For any model, “brote least-effort” finds the smallest constant reduction. "
                "Built-in models that fit: {models}.",
                reason=reason,
                models=", ".join(each.id for each in fitting_models()),
            )
        )
    return _read(model)


@lru_cache(maxsize=64)
def misfit(model: Model) -> Message | None:
    """Why the methods do not hold for `model`, if they do not."""
    problem = _problem(model)
    return problem and msg(
        "This method holds only for an SIR model: people are infected once, are infectious at once, "
        "and leave at a constant rate. {problem}",
        problem=problem,
    )


def fitting_models() -> list[Model]:
    return [model for model in map(load_model, catalogue_ids()) if not misfit(model)]


@cache
def suggested_model(with_delays: bool) -> Model:
    """The built-in model that is made for the method: with both delays, or else with a cut of its own."""

    def merit(model: Model) -> int:
        found = _read(model)
        return bool(found.delayed_causes) + bool(found.report) if with_delays else bool(found.cuts)

    return max(fitting_models(), key=merit)


def _ends(model: Model) -> tuple[str, str] | None:
    """Of the first infection; a file that marks none may still have a flow that is proportional to both its ends."""
    between = [(flow, flow.source, flow.target) for flow in model.flows if flow.source and flow.target]
    marked = [(source, target) for flow, source, target in between if flow.infection]
    unmarked = [(s, i) for flow, s, i in between if _powers(model, flow.rate) == {s: 1, i: 1}]
    return next(iter(marked or unmarked), None)


def _problem(model: Model) -> Message | None:
    ends = _ends(model)
    if ends is None:
        return msg("This model has no flow of infections from one compartment to another.")
    susceptible, infectious = ends
    if infectious not in driving(model, *(flow.rate for flow in model.flows if flow.source == susceptible)):
        return msg("In this model the newly infected ({name}) are not the ones who transmit.", name=infectious)
    for flow in model.flows:
        leaves = flow.source == infectious and flow.target not in ends
        if (flow.source, flow.target) != ends and not leaves:
            return msg("This model also has the flow {flow}.", flow=route(flow.source or "∅", flow.target or "∅"))
    if not any(flow.source == infectious for flow in model.flows):
        return msg("In this model nobody leaves {name}.", name=infectious)
    for flow in model.flows:
        name, factors = route(flow.source, flow.target or "∅"), ends if flow.source == susceptible else ends[1:]
        if TIME.name in model.reads(flow.rate):
            return msg("In this model the rate of {flow} depends on the day.", flow=name)
        if set(model.nodes(flow.rate)) & set(model.delayed_states):
            return msg("In this model the rate of {flow} depends on earlier numbers of people.", flow=name)
        if _powers(model, flow.rate) != dict.fromkeys(factors, 1):
            return msg(
                "In this model the rate of {flow} is not a constant times {product}.",
                flow=name,
                product="·".join(factors),
            )
    return None


@lru_cache(maxsize=64)
def _read(model: Model) -> Structure:
    ends = _ends(model)
    assert ends
    susceptible, infectious = ends
    infections = tuple(flow for flow in model.flows if flow.source == susceptible)
    removals = tuple(flow for flow in model.flows if flow.source == infectious)
    nodes = model.nodes(*(flow.rate for flow in infections))
    causes = tuple(dict.fromkeys(node for node in nodes if isinstance(node, Delayed)))
    report = next((node for node in model.delayed if node.name == infectious), None)
    cuts = tuple(name for name in model.parameters if _is_cut(model, name, infections, removals))
    return Structure(susceptible, infectious, infections, removals, cuts, causes, report)


def _is_cut(model: Model, name: str, infections: tuple[Flow, ...], removals: tuple[Flow, ...]) -> bool:
    def is_scaled(flow: Flow) -> bool:
        match [factor for factor in _factors(model, flow.rate) if name in model.reads(factor)]:
            case [Sum((Number(1), Negative(Name() | Delayed())))]:
                return True
        return False

    return all(map(is_scaled, infections)) and name not in model.reads(*(flow.rate for flow in removals))


def _factors(model: Model, node: Expression) -> Iterator[Expression]:
    match node:
        case Name(name) if name in model.definitions:
            yield from _factors(model, model.definitions[name])
        case Binary("*", left, right):
            yield from _factors(model, left)
            yield from _factors(model, right)
        case Binary("/", left, right):
            yield from _factors(model, left)
            yield Binary("/", Number(1), right)
        case _:
            yield node


def _powers(model: Model, node: Expression) -> Powers | None:
    """The power of each compartment, if `node` is a constant times their product. It is read, not probed."""
    if not model.reads_state(node) or _is_fixed_total(model, node):
        return {}
    match node:
        case Name(name):
            return _powers(model, model.definitions[name]) if name in model.definitions else {name: 1}
        case Negative(operand):
            return _powers(model, operand)
        case Sum(terms):
            first, *others = (_powers(model, term) for term in terms)
            return first if all(other == first for other in others) else None
        case Binary("^", base, Number(exponent)):
            return _product({}, _powers(model, base), exponent)
        case Binary("*" | "/" as operator, left, right):
            return _product(_powers(model, left), _powers(model, right), 1 if operator == "*" else -1)
    return None


def _product(left: Powers | None, right: Powers | None, exponent: float) -> Powers | None:
    if left is None or right is None:
        return None
    powers = {name: left.get(name, 0) + exponent * right.get(name, 0) for name in left | right}
    return {name: power for name, power in powers.items() if power}


def _is_fixed_total(model: Model, node: Expression) -> bool:
    is_closed = all(flow.source and flow.target for flow in model.flows)
    return is_closed and Counter(_terms(model, node)) == Counter(map(Name, model.compartments))


def _terms(model: Model, node: Expression) -> list[Expression]:
    if isinstance(node, Name) and node.name in model.definitions:
        return _terms(model, model.definitions[node.name])
    return [part for term in node.terms for part in _terms(model, term)] if isinstance(node, Sum) else [node]
