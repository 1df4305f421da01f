"""The right-hand side for many members at once, each on a day of its own."""

from functools import lru_cache
from typing import Any

import numpy as np

from core.model.compiled import compiled_rates, constants_of
from core.model.evaluate import Values, evaluate
from core.model.expression import TIME, Expression
from core.model.model import Model
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.batch_members import Flags
from core.solve.breakpoints import switches_of


@lru_cache(maxsize=64)
def _state_switches(model: Model) -> tuple[Expression, ...]:
    return tuple(switch for switch in switches_of(model) if model.reads_state(switch))


@lru_cache(maxsize=64)
def effects_of(model: Model) -> Array:
    """What each flow does to each variable. There is one more column for the net change of each source that can run
    empty: that keeps it at exactly 0, without the rounding of a sum."""
    sources = list(model.stopping_flows)
    effects = np.hstack([model.stoichiometry.T, np.eye(model.stoichiometry.shape[1])[:, sources]])
    effects[sources, : len(model.flows)] = 0.0
    return effects


class Flows:
    """Within one leg. Arrays have a column for each member."""

    def __init__(self, model: Model, values: Values, leg: tuple[Any, Any], empty: Flags) -> None:
        """`empty` says which compartments count as run out, for as long as this object is used."""
        self.model, self._values, self._rates = model, values, compiled_rates(model)
        self._constants = [values[key] for key in constants_of(model)]
        self._first, self._last = leg[0] + accuracy.INSIDE, leg[1] - accuracy.INSIDE
        self.reads_time = model.reads_time
        self._sources = [(row, flows, empty[row]) for row, flows in model.stopping_flows.items()]
        self._is_short: list[Flags] = []

    def fill(self, amounts: Array, days: Any, levels: Any, delayed: Any, lengths: Any) -> None:
        """What would flow in `lengths` days at the present rates: a row for each column of `effects_of`."""
        for row, rate in enumerate(self._rates(self._inside(days), levels, delayed, self._constants)):
            np.multiply(rate, lengths, out=amounts[row])
        if self._sources:
            self._ration(amounts)

    def _ration(self, amounts: Array) -> None:
        count, self._is_short = len(self.model.flows), []
        for change, (row, stopping, empty) in zip(amounts[count:], self._sources, strict=True):
            np.matmul(self.model.stoichiometry[:, row], amounts[:count], out=change)
            if empty.any():  # the flows that stop share whatever arrives
                demand = amounts[stopping].sum(axis=0)
                is_short, supply = empty & (change < 0) & (demand > 0), change + demand
                amounts[stopping] *= np.where(is_short, np.maximum(supply, 0) / demand, 1)
                np.minimum(supply, 0, out=change, where=is_short)
                self._is_short.append(is_short)

    def sides(self, days: Array, levels: Array, delayed: Array) -> Flags:
        """Which side of each jump or corner in the rates a member is on. Call it after `fill`, with the same state."""
        model, sides = self.model, [*self._is_short]
        if switches := _state_switches(model):
            values = {**self._values, TIME.name: self._inside(days)}
            values.update(zip(model.compartments, levels, strict=True))
            values.update(zip(model.delayed_states, delayed, strict=False))
            sides += [excess > 0 for excess in evaluate(switches, model.definitions_for(switches), values)]
        return np.array(sides, dtype=bool).reshape(len(sides), len(days))

    def _inside(self, days: Any) -> Any:
        return np.minimum(np.maximum(days, self._first), self._last) if self.reads_time else 0.0
