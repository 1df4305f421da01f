"""A model's equations with time standing still: what equilibria, R0 and the phase field are computed from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from core.analysis.rate_forms import has_roots, past_start_up, subtracting_flows
from core.errors import InputError
from core.i18n import msg
from core.model.compiled import compiled_rates, constants_of
from core.model.evaluate import Values, evaluate
from core.model.expression import TIME, Delayed
from core.model.model import Model
from core.model.scenario import LONGEST_HORIZON, Scenario

Array = NDArray[np.float64]

# A step of this size along the imaginary axis gives a derivative that is exact to rounding. Its real part
# makes the derivative at an empty compartment the one from inside.
_STEP, _COARSER_STEP, _NOTHING = 1e-100, 1e-50, 1e-80
_LAST_DIGITS = 1e-14


@dataclass(frozen=True)
class Dynamics:
    """A state has the compartments along its first axis. Further axes, here or in `constants`, are many at once."""

    model: Model
    constants: tuple[Any, ...]  # as `constants_of(model)` orders them
    day: Any
    initial: tuple[float, ...]

    @classmethod
    def of(cls, scenario: Scenario, day: Any = 0.0) -> Self:
        """With the values in force on `day`."""
        model, values = past_start_up(scenario.model), scenario.values_at(day)
        constants = [values[key] for key in constants_of(model)]
        if not isinstance(day, np.ndarray) or not day.ndim:
            constants, day = [float(value) for value in constants], float(day) if model.reads_time else 0.0
        return cls(model, tuple(constants), day, tuple(scenario.initial.values()))

    def with_values(self, values: Mapping[str, Any]) -> Self:
        """Unchecked, so that a search may pass through any value."""
        keys = constants_of(self.model)
        names = (key.name if isinstance(key, Delayed) else key for key in keys)
        constants = tuple(values.get(name, old) for name, old in zip(names, self.constants, strict=True))
        initial = tuple(values.get(name, old) for name, old in zip(self.model.compartments, self.initial, strict=True))
        return type(self)(self.model, constants, self.day, initial)

    @cached_property
    def values(self) -> Values:
        return dict(zip(constants_of(self.model), self.constants, strict=True)) | {TIME.name: self.day}

    @cached_property
    def lags(self) -> list[float]:
        """The delay of each of `model.delayed_states`."""
        formulas = [node.delay for node in self.model.delayed_states]
        return [float(lag) for lag in evaluate(formulas, self.model.definitions_for(formulas), self.values)]

    @property
    def has_delays(self) -> bool:
        return bool(self.model.delayed_states) and any(self.lags)

    @cached_property
    def effects(self) -> Array:
        """A row for each compartment: what one person in each flow does to it."""
        return self.model.stoichiometry[:, : len(self.initial)].T

    def flows(self, state: Array, rationed: bool = True) -> Array:
        levels = state.tolist() if state.ndim == 1 else list(state)
        with np.errstate(all="ignore"):
            rates = self._rates(levels, [levels[column] for column in delayed_columns(self.model)])
            return self._rationed(rates, state) if rationed else rates

    def change(self, state: Array) -> Array:
        return _apply(self.effects, self.flows(state))

    def jacobian(self, state: Array) -> Array:
        """As if every delay were zero. The two axes of the matrix come first."""
        return _apply(self.effects, self.gradients(state))

    def jacobians_by_lag(self, state: Array) -> dict[float, Array]:
        """The derivatives by the state of so many days before. The first is that of the present."""
        size, slopes = len(state), _apply(self.effects, self.gradients(state, apart=True))
        by_lag = {0.0: slopes[:, :size].copy()}
        for lag, column, slope in zip(self.lags, delayed_columns(self.model), slopes.T[size:], strict=True):
            by_lag.setdefault(lag, np.zeros((size, size)))[:, column] += slope
        return by_lag

    def gradients(self, state: Array, columns: Sequence[int] | None = None, apart: bool = False) -> Array:
        """Each flow's derivative by each of `columns`: infinite where it is, as that of I^0.9 at 0.

        With `apart`, the delayed states are variables of their own, numbered on from the compartments.
        """
        wanted = range(len(state) + apart * len(self.model.delayed_states)) if columns is None else columns
        with np.errstate(all="ignore"):
            slopes = self._slopes(state, wanted, apart, _STEP)
            if has_roots(self.model):
                coarser = self._slopes(state, wanted, apart, _COARSER_STEP)
                limits = np.where(abs(slopes) > abs(coarser), np.copysign(np.inf, slopes), 0.0)
                slopes = np.where(abs(slopes - coarser) > 1e-6 * abs(slopes), limits, slopes)
        slopes[abs(slopes) < _NOTHING] = 0.0
        return slopes

    def rounding(self, state: Array, flows: Sequence[int]) -> Array | float:
        """What may be left of each of `flows` where it should be 0, as of `A - mu * S`."""
        if subtracting_flows(self.model).isdisjoint(flows):
            return 0.0
        slopes = np.nan_to_num(abs(self.gradients(state)[flows]), posinf=0.0)
        return np.asarray(_LAST_DIGITS * slopes @ abs(state))

    def held(self, state: Array) -> list[int]:
        """The compartments that flows which stop when empty hold at zero."""
        if not self.model.exhaustible:
            return []
        demanded = _apply(self.effects, self.flows(state, rationed=False))
        return [column for column in self.model.stopping_flows if state[column] <= 0 and demanded[column] < 0]

    def _slopes(self, state: Array, columns: Sequence[int], apart: bool, step: float) -> Array:
        size, sources = len(state), delayed_columns(self.model)
        extended = np.concatenate([state, state[sources]]) if apart else state
        if state.ndim == 1 and size <= 12 and not self.model.exhaustible:  # plain numbers are faster
            rates, levels, slopes = compiled_rates(self.model), extended.tolist(), []
            for column in columns:
                nudged = levels.copy()
                nudged[column] += complex(step, step)
                delayed = nudged[size:] if apart else [nudged[source] for source in sources]
                slopes.append(rates(self.day, nudged[:size], delayed, self.constants))
            return np.array(slopes, dtype=complex).reshape(len(columns), len(self.model.flows)).imag.T / step
        nudges = complex(step, step) * np.eye(len(extended))[:, columns]
        moved = extended[:, None] + nudges.reshape(nudges.shape + (1,) * (state.ndim - 1))
        flows = self._rates(list(moved[:size]), list(moved[size:] if apart else moved[sources]))
        return np.asarray(self._rationed(flows, state).imag / step)

    def _rates(self, levels: list[Any], delayed: list[Any]) -> NDArray[Any]:
        rates = compiled_rates(self.model)(self.day, levels, delayed, self.constants)
        if not isinstance(levels[0], np.ndarray):
            return np.array(rates, dtype=float)
        stacked = np.empty((len(rates), *levels[0].shape), dtype=levels[0].dtype)
        for row, rate in zip(stacked, rates, strict=True):
            row[...] = rate
        return stacked

    def _rationed(self, rates: NDArray[Any], state: Array) -> NDArray[Any]:
        """While a source is empty, its flows that stop share what arrives."""
        for column, stopping in self.model.stopping_flows.items():
            demand, change = rates[stopping].sum(axis=0), _apply(self.effects[[column]], rates)[0]
            supply = np.where((change + demand).real >= 0, change + demand, 0)
            is_short = (state[column] <= 0) & (change.real < 0) & (demand.real > 0)
            rates[stopping] *= np.where(is_short, supply / demand, 1)
        return rates


def changes_with_time(scenario: Scenario) -> bool:
    return bool(scenario.changes) or past_start_up(scenario.model).reads_time


def checked_day(day: float) -> float:
    if not 0 <= day <= LONGEST_HORIZON:
        raise InputError(msg("There is no day {day:g}. Choose one from 0 to {most:g}.", day=day, most=LONGEST_HORIZON))
    return day


def _apply(effects: Array, rates: NDArray[Any]) -> NDArray[Any]:
    with np.errstate(all="ignore"):
        if rates.ndim <= 2:
            return effects @ rates
        return (effects @ rates.reshape(len(rates), -1)).reshape(len(effects), *rates.shape[1:])


@lru_cache(maxsize=64)
def delayed_columns(model: Model) -> list[int]:
    return [[*model.compartments].index(node.name) for node in model.delayed_states]


@lru_cache(maxsize=64)
def infected_columns(model: Model) -> list[int]:
    return [column for column, name in enumerate(model.compartments) if name in model.infected]
