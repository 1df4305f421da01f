"""Many parameter sets of one scenario, solved together as one vectorised system."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.errors import InputError
from core.i18n import msg
from core.model.compiled import compiled_rates, constants_of
from core.model.expression import Delayed
from core.model.scenario import Scenario, check_value
from core.progress import Progress, ignore_progress
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.blind import OverBudget, solve_blind
from core.solve.breakpoints import breakpoints, longest_step, time_switches
from core.solve.codegen import has_state_switch
from core.solve.integrate import integrate
from core.solve.stops import Stop
from core.solve.trajectory import checked_times, regular_times

_MEMBERS_AT_ONCE = 500
_MOST_CALLS = 50_000


@dataclass(frozen=True, eq=False)
class Batch:
    """Arrays with a row for each member and a column for each time; NaN after a member's stop."""

    times: Array
    compartments: Mapping[str, Array]
    cumulative: Mapping[str, Array]
    stops: tuple[Stop | None, ...]


def simulate_batch(
    scenario: Scenario,
    varied: Mapping[str, ArrayLike],
    times: ArrayLike | None = None,
    *,
    progress: Progress = ignore_progress,
) -> Batch:
    """Run `scenario` once for each position in the arrays of `varied` (parameters or initial values).

    Each member is as accurate as a single run, because LSODA bounds the largest error, not the mean.
    A member that misbehaves is run again alone, as is every member where breakpoints or events differ.
    """
    model, wanted = scenario.model, checked_times(scenario, times)
    columns = _checked_columns(scenario, varied)
    count = len(next(iter(columns.values())))
    solved = np.union1d(regular_times(scenario.days), wanted)
    picked = np.searchsorted(solved, wanted)
    results = np.empty((len(model.compartments) + len(model.totals), count, len(wanted)))
    stops: list[Stop | None] = [None] * count
    is_shared = shares_legs(scenario, set(columns))

    for first in range(0, count, _MEMBERS_AT_ONCE):
        members = range(first, min(count, first + _MEMBERS_AT_ONCE))
        alone = list(members)

        def report(fraction: float, done: float = first / count) -> None:
            progress(done)

        if is_shared:
            group = {name: values[members.start : members.stop] for name, values in columns.items()}
            rows, valid = _Group(scenario, group, report).solve(solved)
            results[:, members.start : members.stop] = rows[picked].T
            alone = (first + np.flatnonzero(~valid)).tolist()
        for member in alone:
            progress(member / count)
            single = scenario.with_values({name: values[member] for name, values in columns.items()})
            rows, stops[member] = integrate(single, solved, report)
            reached = picked[picked < len(rows)]
            results[:, member] = np.nan
            results[:, member, : len(reached)] = rows[reached].T

    results.flags.writeable = False
    totals = results[len(model.compartments) :]
    return Batch(
        wanted,
        dict(zip(model.compartments, results, strict=False)),
        dict(zip(model.totals, totals, strict=True)),
        tuple(stops),
    )


def _checked_columns(scenario: Scenario, varied: Mapping[str, ArrayLike]) -> dict[str, Array]:
    columns = {name: np.asarray(values, dtype=float).ravel() for name, values in varied.items()}
    lengths = {len(values) for values in columns.values()}
    if len(lengths) != 1 or 0 in lengths:
        raise InputError(msg("Give at least one varied name, and the same number of values for each."))
    scenario.with_values({name: values[0] for name, values in columns.items()})  # checks the names
    for name, values in columns.items():
        for extreme in (values.min(), values.max()):
            check_value(scenario.model, name, extreme)
    return columns


def shares_legs(scenario: Scenario, varied: set[str]) -> bool:
    """Whether the members can be solved together, which is some ten times faster."""
    model = scenario.model
    return not (
        model.delayed_states
        or model.exhaustible
        or varied & (model.delay_parameters | model.reads(*time_switches(model)))
        or has_state_switch(model)
    )


class _Group:
    """Members side by side in one state vector, so that its Jacobian is a narrow band."""

    def __init__(self, scenario: Scenario, varied: dict[str, Array], progress: Progress) -> None:
        model = scenario.model
        self._scenario, self._varied, self._progress = scenario, varied, progress
        self._initial = np.zeros((len(next(iter(varied.values()))), model.stoichiometry.shape[1]))
        for column, (name, value) in enumerate(scenario.initial.items()):
            self._initial[:, column] = varied.get(name, value)
        self._rates = np.empty((len(model.flows), len(self._initial)))
        self._calls = 0

    def solve(self, days: Array) -> tuple[Array, NDArray[np.bool_]]:
        """Rows by day, member and variable; and for each member, whether its rows can be trusted."""
        model, state = self._scenario.model, self._initial
        members, size = state.shape
        # The smallest values set the finest tolerance, and the lowest limit; a member past it is run alone.
        smallest = np.minimum(state.min(axis=0, where=state > 0, initial=np.inf), state.max(axis=0))
        scale, infected = accuracy.Scale.of(smallest.tolist()), accuracy.infected_columns(model)
        rows = np.empty((len(days), members, size))
        rows[0] = state
        seeded = min(accuracy.SEEDING_DAYS, self._scenario.days)
        for start, end in pairwise(sorted({*breakpoints(self._scenario), seeded})):
            inside = (days > start) & (days <= end)
            tolerance = scale.absolute_tolerance(size, infected if start >= seeded else [])
            leg = solve_blind(
                self._derivative,
                state.ravel(),
                np.append(days[inside], end) - start,
                args=(start, end, self._values_on((start + end) / 2)),
                atol=np.tile(tolerance, members),
                hmax=longest_step(self._scenario),
                ml=size - 1,
                mu=size - 1,
            )
            if leg is None:
                return rows, np.zeros(members, dtype=bool)
            rows[inside], state = leg[:-1].reshape(-1, members, size), leg[-1]
        count = len(model.compartments)
        valid = np.asarray(scale.is_valid(rows[:, :, :count], self._initial[:, :count]).all(axis=1))
        for column in infected:
            levels = rows[:, :, column]
            valid &= ~((levels != 0) & (levels < scale.extinct)).any(axis=0)
        return rows, valid

    def _values_on(self, day: float) -> list[Any]:
        scenario = self._scenario
        values = scenario.values_at(day)
        for key in values:
            name, delay = (key.name, scenario.delays[key]) if isinstance(key, Delayed) else (key, 0.0)
            has_changed = any(change.parameter == name and change.day <= day - delay for change in scenario.changes)
            if name in self._varied and not has_changed:
                values[key] = self._varied[name]
        return [values[key] for key in constants_of(scenario.model)]

    def _derivative(self, elapsed: float, state: Array, start: float, end: float, constants: list[Any]) -> Array:
        self._calls += 1
        self._progress(0.0)
        if self._calls > _MOST_CALLS:
            raise OverBudget
        model = self._scenario.model
        levels = state.reshape(self._initial.shape).T[: len(model.compartments)]
        day = min(max(start + elapsed, start + accuracy.INSIDE), end - accuracy.INSIDE)
        with np.errstate(all="ignore"):
            for row, rate in zip(self._rates, compiled_rates(model)(day, list(levels), (), constants), strict=True):
                row[:] = rate
            return (self._rates.T @ model.stoichiometry).ravel()
