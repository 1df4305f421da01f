"""Solves members side by side as one system for LSODA, whose Jacobian is then a narrow band. For stiff ones."""

from itertools import pairwise

import numpy as np

from core.progress import Progress
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.batch_members import Flags, Members
from core.solve.batch_rates import Flows
from core.solve.blind import OverBudget, solve_blind
from core.solve.breakpoints import breakpoints
from core.solve.forcing import longest_step

_MOST_CALLS = 50_000


def solve_banded(members: Members, days: Array, rows: Array, progress: Progress) -> Flags:
    """Fills `rows`, by member, day and variable, and says which can be trusted. It knows no events or delays.

    Each member is as accurate as a single run, because LSODA bounds the largest error, not the mean.
    """
    scenario, scale, state = members.scenario, members.scale, members.initial
    model, (size, count), calls = scenario.model, state.shape, 0
    infected, rates = accuracy.infected_columns(model), np.empty((len(model.flows), count))

    def derivative(elapsed: float, flat: Array, start: float, flows: Flows) -> Array:
        nonlocal calls
        calls += 1
        progress((start + elapsed) / scenario.days)
        if calls > _MOST_CALLS:
            raise OverBudget
        with np.errstate(all="ignore"):
            flows.fill(rates, start + elapsed, flat.reshape(count, size).T[: len(model.compartments)], (), 1.0)
            return (rates.T @ model.stoichiometry).ravel()

    rows[:, 0] = state.T
    seeded = min(accuracy.SEEDING_DAYS, scenario.days)
    for start, end in pairwise(sorted({*breakpoints(scenario), seeded})):
        inside = (days > start) & (days <= end)
        flows = Flows(model, members.values_on((start + end) / 2), (start, end), np.zeros(state.shape, dtype=bool))
        tolerance = scale.absolute_tolerance(size, infected)
        if start < seeded:
            tolerance[infected] = scale.filling
        leg = solve_blind(
            derivative,
            state.T.ravel(),
            np.append(days[inside], end) - start,
            args=(start, flows),
            atol=np.tile(tolerance, count),
            hmax=longest_step(scenario),
            ml=size - 1,
            mu=size - 1,
        )
        if leg is None:
            return np.zeros(count, dtype=bool)
        states = leg.reshape(-1, count, size)
        rows[:, inside], state = states[:-1].swapaxes(0, 1), states[-1].T
    levels = rows[:, :, infected]
    return members.are_valid(rows) & ~((levels != 0) & (levels < scale.extinct)).any(axis=(1, 2))
