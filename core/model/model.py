"""A model as immutable data, and what follows from its structure alone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from graphlib import TopologicalSorter

import numpy as np
from numpy.typing import NDArray

from core.i18n import Text
from core.model.expression import TIME, Delayed, Expression, Name, walk

INFECTIONS = "infections"
FRACTION = "fraction"
GROUPS = ("basic", "demography", "vaccination", "control", "hospital", "delays", "vector")


@dataclass(frozen=True)
class Quantity:
    """A compartment or a parameter. `low` and `high` are the slider's range, where the file gives one."""

    name: str
    value: float
    low: float | None = None
    high: float | None = None
    unit: Text = field(default_factory=Text)
    label: Text = field(default_factory=Text)
    help: Text = field(default_factory=Text)


@dataclass(frozen=True)
class Flow:
    source: str | None
    target: str | None
    rate: Expression
    infection: bool = False
    name: str | None = None
    label: Text = field(default_factory=Text)
    stop_when_empty: bool = False


def route(source: object, target: object) -> str:
    return f"{source or ''} → {target or ''}".strip()


@dataclass(frozen=True)
class Output:
    formula: Expression
    label: Text = field(default_factory=Text)


@dataclass(frozen=True)
class Change:
    """From `day` on, `parameter` is `value`."""

    parameter: str
    day: float
    value: float


@dataclass(frozen=True)
class Preset:
    name: Text
    note: Text
    source: Text
    start: date | None
    days: float | None
    parameters: Mapping[str, float]
    initial: Mapping[str, float]
    changes: tuple[Change, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    id: str
    name: Text
    description: Text
    source: Text
    group: str | None
    days: float
    compartments: Mapping[str, Quantity]
    parameters: Mapping[str, Quantity]
    definitions: Mapping[str, Expression]  # each after those that it uses
    flows: tuple[Flow, ...]
    infected: tuple[str, ...]
    outputs: Mapping[str, Output]
    capacities: Mapping[str, str]
    presets: Mapping[str, Preset]
    text: str = ""  # of the file that it was read from

    def __repr__(self) -> str:
        return f"<Model {self.id}>"

    @cached_property
    def totals(self) -> Mapping[str, Text]:
        """The names under which flows are totalled, with their labels."""
        labels: dict[str, Text] = {}
        for flow in self.flows:
            if flow.name:
                labels[flow.name] = labels.get(flow.name) or flow.label
        return labels

    @cached_property
    def rates(self) -> tuple[Expression, ...]:
        return tuple(flow.rate for flow in self.flows)

    def definitions_for(self, expressions: Iterable[Expression]) -> dict[str, Expression]:
        """The definitions that `expressions` need, directly or not, in an order fit to compute them."""
        needed = {name for expression in expressions for name in names_in(expression)}
        for name in reversed(list(self.definitions)):
            if name in needed:
                needed |= names_in(self.definitions[name])
        return {name: formula for name, formula in self.definitions.items() if name in needed}

    @cached_property
    def rate_definitions(self) -> Mapping[str, Expression]:
        return self.definitions_for(self.rates)

    @cached_property
    def stoichiometry(self) -> NDArray[np.float64]:
        """A row for each flow: what one person in it does to each compartment, and then to each total."""
        return np.array(
            [
                [(flow.target == name) - (flow.source == name) for name in self.compartments]
                + [flow.name == name for name in self.totals]
                for flow in self.flows
            ],
            dtype=float,
        )

    def nodes(self, *expressions: Expression) -> list[Expression]:
        """Every node of `expressions` and of the definitions behind them, innermost first."""
        return [node for root in (*self.definitions_for(expressions).values(), *expressions) for node in walk(root)]

    def reads(self, *expressions: Expression) -> set[str]:
        """Every name on which the value of `expressions` depends, now or with a delay."""
        return {node.name for node in self.nodes(*expressions) if isinstance(node, Name | Delayed)}

    def reads_state(self, expression: Expression) -> bool:
        return not self.reads(expression).isdisjoint(self.compartments)

    @cached_property
    def reads_time(self) -> bool:
        return TIME.name in self.reads(*self.rates)

    @cached_property
    def delayed(self) -> tuple[Delayed, ...]:
        """The delayed values in rates and outputs."""
        nodes = self.nodes(*self.rates, *(output.formula for output in self.outputs.values()))
        return tuple(dict.fromkeys(node for node in nodes if isinstance(node, Delayed)))

    @cached_property
    def delayed_states(self) -> tuple[Delayed, ...]:
        """The delayed compartments in rates: those that make this a delay equation."""
        in_rates = set(self.nodes(*self.rates))
        return tuple(node for node in self.delayed if node in in_rates and node.name in self.compartments)

    @cached_property
    def delay_parameters(self) -> frozenset[str]:
        return frozenset(self.reads(*(node.delay for node in self.delayed)) & set(self.parameters))

    @cached_property
    def exhaustible(self) -> tuple[str, ...]:
        """Sources of flows that stop when empty, each after those that feed it."""
        stopping = [flow for flow in self.flows if flow.stop_when_empty]
        feeders = {
            flow.source: [other.source for other in stopping if other.target == flow.source] for flow in stopping
        }
        return tuple(name for name in TopologicalSorter(feeders).static_order() if name)

    @cached_property
    def stopping_flows(self) -> Mapping[int, list[int]]:
        """For the column of each of `exhaustible`, in that order, the flows that stop when it is empty."""
        return {
            list(self.compartments).index(name): [
                index for index, flow in enumerate(self.flows) if flow.stop_when_empty and flow.source == name
            ]
            for name in self.exhaustible
        }


def names_in(expression: Expression) -> set[str]:
    return {node.name for node in walk(expression) if isinstance(node, Name)}
