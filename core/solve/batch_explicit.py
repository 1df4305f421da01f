"""Many members' states on the wanted days, from a race."""

import numpy as np

from core.progress import Progress
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.batch_members import Flags, Indexes, Members
from core.solve.batch_race import race
from core.solve.batch_step import Step
from core.solve.batch_tolerance import Tolerance

_MOST_SLACK = 1e4


def solve_explicit(members: Members, days: Array, rows: Array, progress: Progress) -> Flags:
    """Fills `rows`, by member, day and variable. False for a member that is stiff, stuck or out of bounds.

    The last traces of an infection need full relative accuracy only if a wave grows back from them. So they first get
    less, and the members in which one does are solved again.
    """
    tolerance = Tolerance(members, accuracy.RELATIVE, 1.0 if members.scenario.model.delayed_states else _MOST_SLACK)
    is_solved = race(members, tolerance, Diary(members, days, rows).record, progress)
    if (again := tolerance.has_rebounded).any():
        part, its_rows = members.part(again), rows[again]
        is_solved[again] = race(part, Tolerance(part, accuracy.RELATIVE), Diary(part, days, its_rows).record, progress)
        rows[again] = its_rows
    rows[~is_solved] = 0.0
    return is_solved & members.are_valid(rows)


class Diary:
    """Fills `rows`, by member, day and variable. `days` start with 0."""

    def __init__(self, members: Members, days: Array, rows: Array) -> None:
        self._days, self._rows = days, rows
        self._are_days_whole = np.array_equal(days, np.arange(len(days)))
        self._filled = np.ones(len(members), dtype=np.intp)
        rows[:, 0] = members.initial.T

    def record(self, running: Indexes, step: Step, reached: Array) -> None:
        """Interpolate the wanted days that each member has just passed."""
        passed = reached.astype(np.intp) + 1 if self._are_days_whole else self._days.searchsorted(reached, "right")
        counts = passed - self._filled[running]
        if not counts.any():
            return
        owners = np.repeat(np.arange(len(running)), counts)
        places = np.arange(len(owners)) + (passed - counts.cumsum()).take(owners)
        shares = (self._days.take(places) - step.days.take(owners)) / step.lengths.take(owners)
        places += (running * len(self._days)).take(owners)
        whole_row = np.dtype((np.void, self._rows[0, 0].nbytes))  # copied as one item, several times faster
        self._rows.view(whole_row).put(places, step.states(owners, shares).view(whole_row))
        self._filled[running] = passed
