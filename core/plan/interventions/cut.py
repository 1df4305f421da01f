"""Scales a model's transmission by a factor, as it was at the moment of contact.

With a fixed infectious period, the flow out of I repeats the infections of some days before. Cutting only the
infections would have more people recover than had fallen ill.
"""

from dataclasses import replace

from core.model.expression import Binary, Delayed, Expression, Name, children, with_children
from core.model.model import Flow, Model
from core.plan.interventions.targets import contagions


def with_cut(model: Model, factor: str) -> Model:
    flows = contagions(model)
    sources = {flow.source for flow in flows}
    infectious = (set(model.infected) or set(model.compartments)) - sources

    def past_contact(node: Expression) -> Expression | None:
        """The delay, if `node` multiplies the susceptible of some days ago by the infectious."""
        parts = _numerator(model, node)
        for index, part in enumerate(parts):
            rest = model.nodes(*parts[:index], *parts[index + 1 :])
            if any(isinstance(other, Delayed) and other.name in infectious for other in rest):
                for one in model.nodes(part):
                    if isinstance(one, Delayed) and one.name in sources and not model.reads(part) & infectious:
                        return one.delay
        return None

    def echoes_cut(node: Expression) -> Expression:
        if isinstance(node, Name) and node.name in model.definitions:
            formula = model.definitions[node.name]
            return node if (changed := echoes_cut(formula)) == formula else changed
        if (delay := past_contact(node)) is not None:
            return Binary("*", Delayed(factor, delay), node)
        return with_children(node, [echoes_cut(child) for child in children(node)])

    def cut(flow: Flow) -> Flow:
        rate = echoes_cut(flow.rate) if model.delayed_states else flow.rate
        return replace(flow, rate=Binary("*", Name(factor), rate) if rate == flow.rate and flow in flows else rate)

    outputs = {
        name: replace(output, formula=echoes_cut(output.formula)) if model.delayed else output
        for name, output in model.outputs.items()
    }
    return replace(model, flows=tuple(map(cut, model.flows)), outputs=outputs)


def _numerator(model: Model, node: Expression) -> list[Expression]:
    match node:
        case Binary("*", left, right):
            return [*_numerator(model, left), *_numerator(model, right)]
        case Binary("/", left, _):
            return _numerator(model, left)
        case Name(name) if name in model.definitions:
            return _numerator(model, model.definitions[name])
    return [node]
