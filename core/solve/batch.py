"""Many parameter sets of one scenario, each solved by the fastest method that suits it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress
from core.solve.accuracy import Array
from core.solve.batch_banded import solve_banded
from core.solve.batch_explicit import solve_explicit
from core.solve.batch_members import Key, Members
from core.solve.batch_race import FEWEST_MEMBERS, can_race
from core.solve.codegen import has_state_switch
from core.solve.integrate import integrate
from core.solve.stops import Stop
from core.solve.trajectory import checked_times, regular_times

_MEMBERS_AT_ONCE = 2500
_NUMBERS_AT_ONCE = 6_000_000


@dataclass(frozen=True, eq=False)
class Batch:
    """Arrays with a row for each member and a column for each time; NaN after a member's stop."""

    times: Array
    compartments: Mapping[str, Array]
    cumulative: Mapping[str, Array]
    stops: tuple[Stop | None, ...]


def simulate_batch(
    scenario: Scenario,
    varied: Mapping[str, ArrayLike] | Mapping[Key, ArrayLike],
    times: ArrayLike | None = None,
    *,
    progress: Progress = ignore_progress,
    explicit: bool = True,
) -> Batch:
    """Run `scenario` once for each position in the arrays of `varied` (parameters, initial values or changes).

    Each member is as accurate as a single run: its own largest error is bounded, not the mean of all.
    A member that misbehaves is run again alone, as is one with a very short delay.
    Without `explicit`, that method is not tried: for members that it has already given up.
    """
    model, wanted = scenario.model, checked_times(scenario, times)
    members = Members.checked(scenario, varied)
    count, size = len(members), model.stoichiometry.shape[1]
    solved = np.union1d(regular_times(scenario.days), wanted)
    results = np.empty((count, len(wanted), size))
    at_once = members_at_once(size * len(solved))
    stops: list[Stop | None] = []
    for first in range(0, count, at_once):
        group, part = members.part(slice(first, first + at_once)), results[first : first + at_once]

        def report(fraction: float, first: int = first) -> None:
            progress((first + fraction * min(at_once, count - first)) / count)

        if len(solved) == len(wanted):
            stops += _solve(group, solved, part, explicit, report)
        else:
            rows = np.empty((len(group), len(solved), size))
            stops += _solve(group, solved, rows, explicit, report)
            part[:] = rows[:, solved.searchsorted(wanted)]

    results.flags.writeable = False
    curves = np.moveaxis(results, 2, 0)
    return Batch(
        wanted,
        dict(zip(model.compartments, curves, strict=False)),
        dict(zip(model.totals, curves[len(model.compartments) :], strict=True)),
        tuple(stops),
    )


def members_at_once(numbers_each: int) -> int:
    return max(FEWEST_MEMBERS, min(_MEMBERS_AT_ONCE, _NUMBERS_AT_ONCE // numbers_each))


def can_band(members: Members) -> bool:
    """Whether stiff members can still be solved together."""
    model = members.scenario.model
    return not (members.timing or model.delayed_states or model.exhaustible or has_state_switch(model))


def _solve(members: Members, days: Array, rows: Array, explicit: bool, progress: Progress) -> list[Stop | None]:
    """Fills `rows`, by member, day and variable."""
    count = len(members)
    left, done = np.arange(count), 0.0

    def report(fraction: float) -> None:
        """A later method starts from day 0 again, but the progress does not go back."""
        nonlocal done
        done = max(done, 1 - (1 - fraction) * len(left) / count)
        progress(done)

    if explicit and can_race(members).sum() >= FEWEST_MEMBERS:
        left = left[~solve_explicit(members, days, rows, report)]
    if len(left) > 1 and can_band(members):
        part = np.empty((len(left), *rows.shape[1:]))
        is_solved = solve_banded(members.part(left), days, part, report)
        rows[left], left = part, left[~is_solved]
    stops: list[Stop | None] = [None] * count
    for place, member in enumerate(left.tolist()):
        report(place / len(left))
        alone, stops[member] = integrate(members.single(member), days, lambda _: progress(done))
        rows[member, : len(alone)], rows[member, len(alone) :] = alone, np.nan
    return stops
