"""What the form of a model's rates says about how they must be analysed."""

from dataclasses import replace
from functools import lru_cache

from core.model.expression import TIME, Binary, Call, Comparison, Expression, Negative, Number, Sum, rewritten
from core.model.model import Model

LATE = Number(1e30)


@lru_cache(maxsize=64)
def subtracting_flows(model: Model) -> frozenset[int]:
    """The flows whose rates subtract something that depends on the state."""
    return frozenset(
        index
        for index, rate in enumerate(model.rates)
        for node in model.nodes(rate)
        if isinstance(node, Sum) and any(isinstance(term, Negative) for term in node.terms) and model.reads_state(node)
    )


@lru_cache(maxsize=64)
def has_roots(model: Model) -> bool:
    """Whether a rate may have no derivative where a compartment is empty."""
    return any(
        (isinstance(node, Call) and node.function in ("sqrt", "log"))
        or (isinstance(node, Binary) and node.operator == "^")
        for node in model.nodes(*model.rates)
        if model.reads_state(node)
    )


@lru_cache(maxsize=64)
def past_start_up(model: Model) -> Model:
    """A delay model's `if(t < tau, …)` only sees its first cases out, and is no part of its lasting behaviour."""
    lengths = {node.delay for node in model.delayed_states}

    def later(node: Expression) -> Expression:
        if isinstance(node, Comparison) and node.left == TIME and node.right in lengths:
            return replace(node, left=LATE)
        if isinstance(node, Comparison) and node.right == TIME and node.left in lengths:
            return replace(node, right=LATE)
        return node

    flows = tuple(replace(flow, rate=rewritten(flow.rate, later)) for flow in model.flows)
    definitions = {name: rewritten(formula, later) for name, formula in model.definitions.items()}
    is_same = flows == model.flows and definitions == model.definitions
    return model if is_same else replace(model, flows=flows, definitions=definitions)
