"""Totals that a delay model keeps only once those on their way are counted.

With immunity that lasts exactly τ days, R is always the recoveries of the last τ days. The equations alone
balance along a whole line of states, and only that total says at which of them a run can come to rest.
"""

from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from core.analysis.dynamics import Dynamics, delayed_columns
from core.analysis.rate_forms import LATE
from core.analysis.totals import Totals, Weights, freedom_of
from core.model.compiled import compiled_rates
from core.model.expression import Binary, Delayed, Expression, Name, Negative, Number, Sum, rewritten
from core.model.model import Flow, Model


def anchored(dynamics: Dynamics, totals: Totals) -> Dynamics | None:
    """With further flows that cancel only where those totals are as on day 0. It has no meaning but at rest.

    None if there are no such totals, or they cannot be told from the initial values.
    """
    if not totals.hidden or not _is_separable(dynamics, totals):
        return None
    model = _anchored_model(dynamics.model, totals, dynamics.initial)
    return None if model is None else replace(dynamics, model=model)


def _is_separable(dynamics: Dynamics, totals: Totals) -> bool:
    """Whether what the past does to each total is the same whatever the present."""
    start, freedom = np.array(dynamics.initial), freedom_of(totals, len(dynamics.initial))
    other = start + freedom.basis @ (start.sum() / (7.3 + np.arange(len(freedom.free))))
    rates, past = compiled_rates(dynamics.model), delayed_columns(dynamics.model)
    with np.errstate(all="ignore"):
        pairs = product((start, other), repeat=2)
        flows = [rates(dynamics.day, [*now], [*before[past]], dynamics.constants) for now, before in pairs]
        parts = np.array(totals.hidden, dtype=float) @ dynamics.effects @ np.array(flows, dtype=float).T
        return bool((abs(parts @ [1, -1, -1, 1]) <= 1e-10 * abs(parts).sum(axis=1)).all())


@lru_cache(maxsize=16)
def _anchored_model(model: Model, totals: Totals, initial: tuple[float, ...]) -> Model | None:
    effects = model.stoichiometry[:, : len(initial)]
    kept = np.array(totals.weights, dtype=float).reshape(-1, len(initial))
    flows, used = list(model.flows), np.empty((0, len(totals.hidden)))
    routes: list[Flow] = []
    for flow, effect in zip(model.flows, effects, strict=True):
        moves = np.vstack([used, np.array(totals.hidden, dtype=float) @ effect])
        if not (kept @ effect).any() and np.linalg.matrix_rank(moves) > len(used):
            routes, used = [*routes, flow], moves
    if len(routes) < len(totals.hidden):
        return None
    for route, weights in zip(routes, totals.hidden, strict=True):
        terms = _drift(model, weights, initial)
        if terms is None:
            return None
        # A flow for each term, so that their sum is judged against their sizes.
        flows += [Flow(route.source, route.target, term) for term in terms]
    return replace(model, flows=tuple(flows))


def _drift(model: Model, weights: Weights, initial: tuple[float, ...]) -> list[Expression] | None:
    """Terms that add up to the total at rest, less that of day 0. None if a flow has several delays."""
    starts = dict(zip(model.compartments, map(Number, initial), strict=True))
    shares = dict(zip(model.compartments, map(float, weights), strict=True))

    def rate_of(expression: Expression, at_start: bool) -> Expression:
        def fixed(node: Expression) -> Expression:
            if isinstance(node, Name) and node.name in model.definitions:
                return rate_of(model.definitions[node.name], at_start)
            if isinstance(node, Name | Delayed) and node.name in starts:
                return starts[node.name] if at_start or isinstance(node, Name) else Name(node.name)
            return Number(0.0) if at_start and node == LATE else node

        return rewritten(expression, fixed)

    terms: list[Expression] = []
    for name, share in shares.items():
        terms += [Binary("*", Number(share), part) for part in (Name(name), Negative(starts[name])) if share]
    for flow in model.flows:
        share = shares.get(flow.target or "", 0.0) - shares.get(flow.source or "", 0.0)
        delays = {node.delay for node in model.nodes(flow.rate) if node in model.delayed_states}
        if share and len(delays) > 1:
            return None
        if share and delays:
            since_start = Sum((rate_of(flow.rate, False), Negative(rate_of(flow.rate, True))))
            terms.append(Binary("*", Binary("*", Number(share), delays.pop()), since_start))
    return terms
