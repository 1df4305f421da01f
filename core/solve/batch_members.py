"""The members of a batch: one scenario, and the values in which they differ from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.errors import InputError
from core.i18n import msg
from core.model.evaluate import Values, evaluate
from core.model.expression import Delayed
from core.model.scenario import Scenario, check_value
from core.solve.accuracy import Array, Scale
from core.solve.breakpoints import breakpoints, time_switches

Key = str | tuple[str, float]
"""A parameter or an initial value by name, or a scheduled change by its parameter and day."""
Indexes = NDArray[np.intp]
Flags = NDArray[np.bool_]


def name_of(key: Key) -> str:
    return key if isinstance(key, str) else key[0]


def values_of(scenario: Scenario) -> dict[Key, float]:
    """All that a batch can vary."""
    changes = {(change.parameter, change.day): change.value for change in scenario.changes}
    return dict([*scenario.parameters.items(), *scenario.initial.items(), *changes.items()])


def with_keys(scenario: Scenario, values: Mapping[Key, float]) -> Scenario:
    named = scenario.with_values({key: value for key, value in values.items() if isinstance(key, str)})
    if all(isinstance(key, str) for key in values):
        return named
    changes = [replace(one, value=values.get((one.parameter, one.day), one.value)) for one in scenario.changes]
    return replace(named, changes=tuple(changes))


@dataclass(frozen=True, eq=False)
class Members:
    scenario: Scenario
    columns: Mapping[Key, Array]

    @classmethod
    def checked(cls, scenario: Scenario, varied: Mapping[Any, ArrayLike]) -> Self:
        columns = {key: np.asarray(values, dtype=float).ravel() for key, values in varied.items()}
        lengths = {len(values) for values in columns.values()}
        if len(lengths) != 1 or 0 in lengths:
            raise InputError(msg("Give at least one varied name, and the same number of values for each."))
        with_keys(scenario, {key: values[0] for key, values in columns.items()})  # checks the names
        if unknown := columns.keys() - values_of(scenario).keys():
            raise ValueError(f"The scenario has no such changes: {unknown}")
        for key, values in columns.items():
            for extreme in (values.min(), values.max()):
                check_value(scenario.model, name_of(key), extreme)
        return cls(scenario, columns)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def part(self, chosen: slice | Indexes | Flags) -> Self:
        return replace(self, columns={key: values[chosen] for key, values in self.columns.items()})

    def single(self, member: int) -> Scenario:
        return with_keys(self.scenario, {key: float(values[member]) for key, values in self.columns.items()})

    @cached_property
    def initial(self) -> Array:
        """A row for each compartment and then each total, and a column for each member."""
        state = np.zeros((self.scenario.model.stoichiometry.shape[1], len(self)))
        for row, (name, value) in zip(state, self.scenario.initial.items(), strict=False):
            row[:] = self.columns.get(name, value)
        return state

    @cached_property
    def scale(self) -> Scale:
        """The smallest values set the finest tolerance, and the lowest limit; a member past it is run alone."""
        state = self.initial
        return Scale.of(np.minimum(state.min(axis=1, where=state > 0, initial=np.inf), state.max(axis=1)).tolist())

    @cached_property
    def delays(self) -> Mapping[Delayed, Any]:
        """As `Scenario.delays`, with an array for whatever differs."""
        model = self.scenario.model
        values: Values = {name: self.columns.get(name, value) for name, value in self.scenario.parameters.items()}
        formulas = [node.delay for node in model.delayed]
        return dict(zip(model.delayed, evaluate(formulas, model.definitions_for(formulas), values), strict=True))

    @cached_property
    def timing(self) -> list[Key]:
        """What is varied that can move a breakpoint."""
        model = self.scenario.model
        names = model.delay_parameters | model.reads(*time_switches(model))
        return [key for key in self.columns if name_of(key) in names]

    @cached_property
    def breakpoints(self) -> Sequence[Any]:
        """Days that all share, or else arrays with each member's. One that has fewer repeats the horizon."""
        if not self.timing:
            return breakpoints(self.scenario)
        kinds, places = np.unique([self.columns[key] for key in self.timing], axis=1, return_inverse=True)
        each = [breakpoints(with_keys(self.scenario, dict(zip(self.timing, kind, strict=True)))) for kind in kinds.T]
        return [np.array(days)[places] for days in zip_longest(*each, fillvalue=self.scenario.days)]

    def values_on(self, day: Any) -> Values:
        """As `Scenario.values_at`, with an array for whatever differs. `day` may be one for each member."""
        scenario = self.scenario
        values: Values = {name: self._parameter_on(name, day) for name in scenario.parameters}
        for node, delay in self.delays.items():
            if node.name in scenario.parameters:
                values[node] = self._parameter_on(node.name, day - delay)
        return values

    def _parameter_on(self, name: str, day: Any) -> Any:
        value = self.columns.get(name, self.scenario.parameters[name])
        for change in sorted(self.scenario.changes, key=lambda change: change.day):
            if change.parameter == name:
                value = np.where(day >= change.day, self.columns.get((name, change.day), change.value), value)[()]
        return value

    def are_valid(self, rows: Array) -> Flags:
        """Whether each member's compartments stay in bounds. `rows` go by member, time and variable."""
        count = len(self.scenario.initial)
        if self.scale.lowest(0.0) <= rows.min() and rows.max() < self.scale.unbounded:
            return np.ones(len(self), dtype=bool)
        levels = rows[:, :, :count].swapaxes(0, 1).copy()
        return np.asarray(self.scale.is_valid(levels, self.initial[:count].T).all(axis=1))
