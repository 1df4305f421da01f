"""A model with its values, schedule and horizon: all that one run needs. A `Scenario` is always valid."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from types import MappingProxyType
from typing import Any, Self

import numpy as np

from core.errors import InputError
from core.i18n import Message, msg
from core.model.evaluate import Values, evaluate
from core.model.expression import TIME, Delayed
from core.model.model import FRACTION, Change, Model, Quantity
from core.names import suggest

LONGEST_HORIZON = 36_525.0
SHORTEST_HORIZON = 0.001
LARGEST_VALUE = 1e100
EARLIEST_START, LATEST_START = date(1000, 1, 1), date(9000, 1, 1)


@dataclass(frozen=True)
class Scenario:
    model: Model
    parameters: Mapping[str, float]
    initial: Mapping[str, float]
    days: float
    changes: tuple[Change, ...] = ()
    start: date | None = None
    preset: str | None = None

    @classmethod
    def of(cls, model: Model, preset: str | None = None) -> Self:
        """The model's own values, or those of one of its presets."""
        scenario = cls(model, {}, {}, model.days)
        if preset is None:
            return scenario
        if preset not in model.presets:
            raise _unknown(msg("The model has no preset “{name}”.", name=preset), preset, model.presets)
        chosen = model.presets[preset]
        days = model.days if chosen.days is None else chosen.days
        return cls(model, chosen.parameters, chosen.initial, days, chosen.changes, chosen.start, preset)

    def with_values(self, values: Mapping[str, float]) -> Self:
        """A copy with other values of parameters, or initial values of compartments."""
        initial = {name: value for name, value in values.items() if name in self.initial}
        parameters = {name: value for name, value in values.items() if name not in self.initial}
        return replace(self, parameters={**self.parameters, **parameters}, initial={**self.initial, **initial})

    def __hash__(self) -> int:
        return hash((self.model, *self.parameters.values(), *self.initial.values(), self.days, self.changes))

    def __post_init__(self) -> None:
        model = self.model
        for name in (*self.parameters, *(change.parameter for change in self.changes)):
            check_parameter(model, name)
        for name in self.initial:
            if name not in model.compartments:
                raise _unknown(msg("The model has no compartment “{name}”.", name=name), name, model.compartments)
        object.__setattr__(self, "parameters", _completed(self.parameters, model.parameters))
        object.__setattr__(self, "initial", _completed(self.initial, model.compartments))
        object.__setattr__(self, "changes", tuple(self.changes))
        for name, value in (*self.parameters.items(), *self.initial.items()):
            check_value(model, name, value)
        self._check_time()
        self._check_changes()
        for node, delay in self.delays.items():
            if not 0 <= delay < math.inf:
                raise InputError(
                    msg(
                        "The delay of {name} comes to {value:g} days. Make it 0 or more.",
                        name=node.name,
                        value=delay,
                    )
                )

    def _check_time(self) -> None:
        if not SHORTEST_HORIZON <= self.days <= LONGEST_HORIZON:
            raise InputError(
                msg(
                    "The horizon cannot be {value:g} days. Choose more than 0 and at most {most:g} (100 years).",
                    value=self.days,
                    most=LONGEST_HORIZON,
                )
            )
        if self.start and not EARLIEST_START <= self.start <= LATEST_START:
            raise InputError(msg("The start date must lie between the years 1000 and 9000. Check its year."))

    def _check_changes(self) -> None:
        seen = set()
        for change in self.changes:
            name = change.parameter
            check_value(self.model, name, change.value)
            if not 0 <= change.day <= LARGEST_VALUE:
                raise InputError(
                    msg(
                        "{name} cannot change on day {day:g}. Choose day 0 or later.",
                        name=name,
                        day=change.day,
                    )
                )
            if name in self.model.delay_parameters:
                raise InputError(
                    msg(
                        "{name} sets a delay, and delays are constant. Give it one value for the whole run.",
                        name=name,
                    )
                )
            if (name, change.day) in seen:
                raise InputError(
                    msg(
                        "{name} changes twice on day {day:g}. Keep one of the changes.",
                        name=name,
                        day=change.day,
                    )
                )
            seen.add((name, change.day))

    @cached_property
    def delays(self) -> Mapping[Delayed, float]:
        """The length in days of each of the model's delays."""
        if not self.model.delayed:
            return {}
        formulas = [node.delay for node in self.model.delayed]
        values: Values = dict(self.parameters.items())
        lengths = evaluate(formulas, self.model.definitions_for(formulas), values)
        return dict(zip(self.model.delayed, map(float, lengths), strict=True))

    @property
    def state_delays(self) -> list[float]:
        """The lengths, zero aside, that make this a delay equation rather than an ODE."""
        return sorted({self.delays[node] for node in self.model.delayed_states} - {0.0})

    def parameter_at(self, name: str, day: Any) -> Any:
        """The value in force on `day`, which may be an array."""
        schedule = sorted((change.day, change.value) for change in self.changes if change.parameter == name)
        if not schedule:
            return self.parameters[name]
        days, values = zip(*schedule, strict=True)
        return np.array([self.parameters[name], *values])[np.searchsorted(days, day, side="right")]

    def values_at(self, day: Any) -> Values:
        """Time and every parameter, delayed ones too, on `day`."""
        values: Values = {name: self.parameter_at(name, day) for name in self.parameters}
        for node, delay in self.delays.items():
            if node.name in self.parameters:
                values[node] = self.parameter_at(node.name, day - delay)
        values[TIME.name] = day
        return values


def check_value(model: Model, name: str, value: float) -> None:
    quantity = model.compartments.get(name) or model.parameters[name]
    if not abs(value) <= LARGEST_VALUE:
        raise InputError(msg("{name} cannot be {value:g}. Give a finite number up to 1e100.", name=name, value=value))
    if quantity.unit.en == FRACTION and not 0 <= value <= 1:
        raise InputError(
            msg(
                "{name} is a fraction and cannot be {value:g}. Give a number from 0 to 1.",
                name=name,
                value=value,
            )
        )
    if value < 0 and (name in model.compartments or (quantity.low is not None and quantity.low >= 0)):
        raise InputError(msg("{name} cannot be negative ({value:g}). Give 0 or more.", name=name, value=value))


def check_parameter(model: Model, name: str) -> None:
    if name not in model.parameters:
        raise _unknown(msg("The model has no parameter “{name}”.", name=name), name, model.parameters)


def _unknown(problem: Message, name: str, known: Collection[str]) -> InputError:
    return InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(name, known)))


def _completed(given: Mapping[str, float], quantities: Mapping[str, Quantity]) -> Mapping[str, float]:
    return MappingProxyType({name: float(given.get(name, quantity.value)) for name, quantity in quantities.items()})
