"""Gives any model the parameters through which a plan steers it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from core.model.expression import Binary, Call, Delayed, Expression, Name, Negative, Number, Sum, rewritten
from core.model.model import Flow, Model, Quantity, names_in
from core.plan.interventions import targets
from core.plan.interventions.cut import with_cut

# Once fewer people are left than get vaccinated in this many days, doses fall with the square of their number.
# A flow that stopped dead would keep draws from being solved together, and a linear taper is stiff for ever after.
_TAPER = 0.01
_NOBODY = 1e-100


@dataclass(frozen=True)
class Steerable:
    """A model, and the names that it gained. At their default values it behaves as it did."""

    model: Model
    remaining: str  # the share of transmission that is left
    doses: str  # people vaccinated a day
    uptake: str  # the rate at which each susceptible person is vaccinated
    holds: Mapping[str, tuple[str, str]]  # by parameter: whether it is overruled, and by what value


@lru_cache(maxsize=64)
def steerable(model: Model, cuts: bool, vaccinates: bool, held: tuple[str, ...]) -> Steerable:
    remaining, doses, uptake = (_unused(model, f"plan_{name}") for name in ("remaining", "doses", "uptake"))
    holds = {name: (_unused(model, f"plan_holds_{name}"), _unused(model, f"plan_value_{name}")) for name in held}
    steered = model
    if cuts:
        targets.check_can_cut(model)
        steered = _with_parameters(with_cut(model, remaining), {remaining: 1.0})
    if vaccinates:
        targets.check_can_vaccinate(model)
        steered = _with_parameters(_with_vaccine(model, steered, doses, uptake), {doses: 0.0, uptake: 0.0})
    for name, (switch, value) in holds.items():
        steered = _with_parameters(_with_hold(steered, name, switch, value), {switch: 0.0, value: 0.0})
    return Steerable(steered, remaining, doses, uptake, holds)


def vaccinated_total(model: Model) -> str:
    """The name under which a plan for `model` totals its vaccinations."""
    return _unused(model, "plan_vaccinations")


def _unused(model: Model, name: str) -> str:
    while name in {*model.compartments, *model.parameters, *model.definitions, *model.outputs, *model.totals}:
        name += "_"
    return name


def _with_parameters(model: Model, values: Mapping[str, float]) -> Model:
    return replace(model, parameters={**model.parameters, **{name: Quantity(name, v) for name, v in values.items()}})


def _everywhere(model: Model, rewrite: Callable[[Expression], Expression]) -> Model:
    return replace(
        model,
        definitions={name: rewritten(formula, rewrite) for name, formula in model.definitions.items()},
        flows=tuple(replace(flow, rate=rewritten(flow.rate, rewrite)) for flow in model.flows),
        outputs={name: replace(one, formula=rewritten(one.formula, rewrite)) for name, one in model.outputs.items()},
    )


def _with_hold(model: Model, name: str, switch: str, value: str) -> Model:
    def overruled(node: Expression) -> Expression:
        if isinstance(node, Delayed):
            node = replace(node, delay=rewritten(node.delay, overruled))
        if isinstance(node, Name | Delayed) and node.name == name:
            return Call("if", (replace(node, name=switch), replace(node, name=value), node))
        return node

    return _everywhere(model, overruled)


def _with_vaccine(original: Model, model: Model, doses: str, uptake: str) -> Model:
    """Doses are shared among the susceptible groups in proportion to their size."""
    sources = targets.susceptible(original)
    protected = {source: targets.protected(original, source) for source in sources}
    added = {source: _unused(model, f"{source}_vaccinated") for source in sources if protected[source] is None}
    model = _with_compartments(model, added, set(model.compartments) - set(sources))
    waiting = Sum(tuple(map(Name, sources)))
    enough = Call("max", (waiting, Binary("*", Name(doses), Number(_TAPER)), Number(_NOBODY)))
    taper = Binary("/", Call("abs", (waiting,)), enough)
    each = Sum((Binary("*", Binary("/", Name(doses), enough), taper), Name(uptake)))
    total = vaccinated_total(original)
    flows = (Flow(name, protected[name] or added[name], Binary("*", Name(name), each), name=total) for name in sources)
    return replace(model, flows=(*model.flows, *flows))


def _with_compartments(model: Model, added: Mapping[str, str], others: set[str]) -> Model:
    """The vaccinated count in the population, and die, leave or age, as the susceptible that they were."""

    def swapped(node: Expression) -> Expression:
        return replace(node, name=added[node.name]) if isinstance(node, Name | Delayed) and node.name in added else node

    def counted(node: Expression) -> Expression:
        if isinstance(node, Sum) and not others.isdisjoint(map(_head_count, node.terms)):
            return Sum((*node.terms, *(rewritten(term, swapped) for term in node.terms if _head_count(term) in added)))
        return node

    model = _everywhere(model, counted)
    alike = [
        replace(flow, source=added[flow.source], target=added.get(flow.target or ""), rate=_factors(flow.rate, swapped))
        for flow in model.flows
        if flow.source in added and flow.source in names_in(flow.rate) and not flow.infection
        if flow.target is None or flow.target in added
    ]
    compartments = {name: Quantity(name, 0.0, unit=model.compartments[source].unit) for source, name in added.items()}
    return replace(model, compartments={**model.compartments, **compartments}, flows=(*model.flows, *alike))


def _head_count(term: Expression) -> str:
    """The name that a term of a sum adds or takes away whole, if it does."""
    term = term.operand if isinstance(term, Negative) else term
    return term.name if isinstance(term, Name | Delayed) else ""


def _factors(rate: Expression, rewrite: Callable[[Expression], Expression]) -> Expression:
    """Rewrites what the rate is proportional to, and leaves alone the totals and denominators within it."""
    match rate:
        case Binary("*", left, right):
            return Binary("*", _factors(left, rewrite), _factors(right, rewrite))
        case Binary("/", left, right):
            return Binary("/", _factors(left, rewrite), right)
        case Sum(terms):
            return Sum(tuple(term if _head_count(term) else _factors(term, rewrite) for term in terms))
    return rewrite(rate)
