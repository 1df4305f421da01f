"""The disease-free state as formulas."""

from collections.abc import Collection

from core.analysis.algebra import row_reduced
from core.analysis.disease_free import entrances, healthy_flows, settling
from core.analysis.dynamics import Dynamics
from core.analysis.elimination import TooHard
from core.analysis.symbolic.linearisation import Dual, Key, Linearisation
from core.analysis.symbolic.ratios import Ratio, Variables
from core.analysis.symbolic.tidy import sum_of
from core.model.expression import Name, terms_of
from core.model.model import Model
from core.model.symbols import STAR

Levels = dict[str, Ratio]


def starred_name(model: Model, name: str) -> str:
    name += STAR
    return starred_name(model, name) if name in (*model.compartments, *model.parameters, *model.definitions) else name


def starred_state(dynamics: Dynamics, variables: Variables, numbers: dict[str, float]) -> Levels:
    """A symbol for each compartment that holds anybody, or from which anybody could be infected."""
    model = dynamics.model
    exposed = {flow.source for flow in model.flows if flow.infection} - {*model.infected}
    return {
        name: variables.standing_for(Name(starred_name(model, name)), number)
        for name, number in numbers.items()
        if number or name in exposed
    }


def solved_state(dynamics: Dynamics, variables: Variables, numbers: dict[str, float], zeros: Collection[str]) -> Levels:
    """In parameters and totals, if the flows among the healthy are linear."""
    model, zero, one = dynamics.model, variables.constant(0), variables.constant(1)
    names = settling(model)
    start = {first: _total(model, variables, numbers, members) for first, members in entrances(model).items()}
    unknowns = {name: variables.standing_for(Name(f"{name}?"), numbers[name]) for name in names}
    state: dict[Key, Dual] = {name: Dual(zero, {}) for name in model.compartments}
    algebra = Linearisation(dynamics, variables, state | {n: Dual(v, {n: one}) for n, v in unknowns.items()}, zeros)
    rows = []
    for name in names:
        change = Dual(zero, {})
        for flow in (model.flows[index] for index in healthy_flows(model)):
            if name in (flow.source, flow.target):
                change += algebra.value(flow.rate) if flow.target == name else -algebra.value(flow.rate)
        slopes = [change.slope(other) for other in names]
        rows.append([*slopes, sum((s * unknowns[n] for s, n in zip(slopes, names, strict=True)), -change.value)])
    if any(entry.depends_on(unknown) for row in rows for entry in row for unknown in unknowns.values()):
        raise TooHard

    transposed = row_reduced([[row[column] for row in rows] for column in range(len(names))])
    for spare in (row for row in range(len(names)) if row not in transposed):
        weights = [
            -transposed[n][spare] if n in transposed else variables.constant(n == spare) for n in range(len(names))
        ]
        rows.append([*weights, sum((w * start.get(name, zero) for w, name in zip(weights, names, strict=True)), zero)])
    pivots = row_reduced(rows)
    if sorted(pivots) != list(range(len(names))):
        raise TooHard
    return {name: pivots[column][-1] for column, name in enumerate(names)}


def _total(model: Model, variables: Variables, numbers: dict[str, float], members: tuple[str, ...]) -> Ratio:
    """By the model's own name for it, such as N, if there is one."""
    present = [name for name in members if numbers[name]] or [members[0]]
    number = sum(numbers[name] for name in present)
    for name, formula in model.definitions.items():
        terms = terms_of(formula)
        if {*map(Name, present)} <= {*terms} <= {*map(Name, members)} and len({*terms}) == len(terms):
            return variables.standing_for(Name(name), number)
    return variables.standing_for(sum_of([Name(starred_name(model, name)) for name in present]), number)
