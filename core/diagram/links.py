"""The arrows that a model needs, before any has a place."""

from dataclasses import dataclass
from enum import Enum

from core.model.expression import Binary, Delayed, Expression, Name, children
from core.model.model import Flow, Model
from core.model.roles import populations

_MOST_CONTAGIONS = 8  # more dashed lines would hide the flows


class Kind(Enum):
    FLOW = "flow"
    INFECTION = "infection"
    CONTAGION = "contagion"  # nobody moves: `source` causes the infection that `onto` draws


@dataclass(frozen=True)
class Link:
    source: str | None
    target: str | None
    kind: Kind
    onto: "Link | None" = None


def flows_by_link(model: Model) -> dict[Link, tuple[Flow, ...]]:
    """Flows of one kind between the same ends share an arrow, whose rate is their sum."""
    grouped: dict[Link, tuple[Flow, ...]] = {}
    for flow in model.flows:
        link = Link(flow.source, flow.target, Kind.INFECTION if flow.infection else Kind.FLOW)
        grouped[link] = (*grouped.get(link, ()), flow)
    return grouped


def infectors(model: Model, flows: tuple[Flow, ...]) -> list[str]:
    """The compartments that cause these infections. One that only divides, as in a total, causes none."""
    read: set[str] = set()
    waiting: list[Expression] = [flow.rate for flow in flows if flow.infection]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Name | Delayed) and node.name not in read:
            read.add(node.name)
            if node.name in model.definitions and node.name != "N":
                waiting.append(model.definitions[node.name])
        waiting += [node.left] if isinstance(node, Binary) and node.operator == "/" else children(node)
    return [name for name in model.infected or model.compartments if name in read and name != flows[0].source]


def contagions(model: Model) -> list[Link]:
    """From a compartment to an infection that it causes in another population, as a mosquito does."""
    group = {name: members for members in populations(model) for name in members}
    every: list[Link] = []
    essential: list[Link] = []  # onto infections that have no cause in their own population
    for link, flows in flows_by_link(model).items():
        if link.source and link.target:
            causes = infectors(model, flows)
            foreign = [Link(name, None, Kind.CONTAGION, link) for name in causes if name not in group[link.source]]
            every += foreign
            essential += foreign if len(foreign) == len(causes) else []
    return next((links for links in (every, essential) if len(links) <= _MOST_CONTAGIONS), [])
