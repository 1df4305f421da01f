"""Solves many members at once by an explicit method. Each keeps its own clock, step, error and events."""

from itertools import pairwise

import numpy as np

from core.model.evaluate import Values
from core.progress import Progress
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.batch_members import Flags, Indexes, Members
from core.solve.batch_rates import Flows, stopping_flows
from core.solve.batch_step import Scratch, Step
from core.solve.breakpoints import breakpoints, longest_step

FEWEST_MEMBERS = 16  # a step of any batch costs about as much as this many single runs spend on one
_FIRST_STEP = 0.25
_REVIEW_EVERY = 200  # steps
_MOST_STEPS_LEFT = 3_000  # or one a day, if that is more


def solve_explicit(members: Members, days: Array, rows: Array, progress: Progress) -> Flags:
    """Fills `rows`, by member, day and variable. False for a member that is stiff, stuck or out of bounds."""
    with np.errstate(all="ignore"):
        return _Race(members, days, rows).finish(progress) & members.are_valid(rows)


class _Race:
    def __init__(self, members: Members, days: Array, rows: Array) -> None:
        scenario, count = members.scenario, len(members)
        self._members, self._model, self._days = members, scenario.model, days
        infected = accuracy.infected_columns(scenario.model)
        self._longest = longest_step(scenario) or np.inf
        self._state, self._clock = members.initial.copy(), np.zeros(count)
        self._lengths, self._filled = np.full(count, _FIRST_STEP), np.ones(count, dtype=np.intp)
        self._steps, self._reviewed_on = np.zeros(count, dtype=int), np.zeros(count)
        self._is_in = np.ones(count, dtype=bool)
        self._rows, self._scratch = rows, Scratch()
        rows[:, 0] = self._state.T
        size, scale = len(self._state), members.scale
        self._nothing = np.array([[scale.extinct if row in infected else scale.empty] for row in range(size)])
        self._usual, self._fine = (scale.absolute_tolerance(size, of)[:, None] for of in ([], infected))

    def finish(self, progress: Progress) -> Flags:
        scenario = self._members.scenario
        for leg in pairwise(breakpoints(scenario)):
            values = self._members.values_on(sum(leg) / 2)
            while len(running := np.flatnonzero(self._is_in & (self._clock < leg[1]))):
                progress(float(self._clock.mean()) / scenario.days)
                self._advance(running, leg, values)
                self._review(running)
        self._rows[~self._is_in] = 0.0
        return self._is_in

    def _advance(self, running: Indexes, leg: tuple[float, float], values: Values) -> None:
        """Try one step for each of `running`, and keep those that are accurate enough."""
        model, scale = self._model, self._members.scale
        state, clock = self._state.take(running, axis=1), self._clock[running]
        wished = np.minimum(self._lengths[running], self._longest)
        is_last = clock + 1.01 * wished >= leg[1]
        lengths = np.where(is_last, leg[1] - clock, wished)
        own = {key: value[running] if np.ndim(value) else value for key, value in values.items()}
        empty = state <= scale.empty
        step = Step(Flows(model, own, leg, empty), clock, state, lengths, self._scratch)
        # Purely relative accuracy is out of reach at zero.
        end, errors = step.end, step.errors(np.where(state == 0, self._usual, self._fine))

        is_kept = errors <= 1
        following = lengths * (0.9 * errors**-0.125).clip(0.2, 5.0)
        self._lengths[running] = np.where(is_kept & is_last, np.maximum(following, wished), following)
        reached = np.where(is_kept, np.where(is_last, leg[1], clock + lengths), clock)
        shares = np.ones(len(running))
        for row in stopping_flows(model):  # a step ends where a source runs out
            zeros = step.first_zero(row, among=is_kept & ~empty[row])
            if len(cut := np.flatnonzero(zeros <= shares)):
                shares[cut] = zeros[cut]
                reached[cut] = np.minimum(reached[cut], clock[cut] + shares[cut] * lengths[cut])
                end[:, cut] = step.states(cut, shares[cut]).T
                end[row, cut] = 0.0
        # What has drained away is set to 0. Left as rounding noise, it would keep the steps short.
        end[(abs(end) < self._nothing) & (abs(end) < state)] = 0.0
        self._record(running, step, lengths, reached)
        for levels, kept in zip(self._state, np.where(is_kept, end, state), strict=True):
            levels[running] = kept
        self._clock[running] = reached

    def _record(self, running: Indexes, step: Step, lengths: Array, reached: Array) -> None:
        """Interpolate the wanted days that each member has just passed."""
        filled, passed = self._filled[running], self._days.searchsorted(reached, "right")
        counts = passed - filled
        owners = np.repeat(np.arange(len(running)), counts)
        places = np.arange(len(owners)) + (passed - counts.cumsum())[owners]
        shares = (self._days[places] - self._clock[running][owners]) / lengths[owners]
        places += running[owners] * len(self._days)
        whole_row = np.dtype((np.void, self._rows[0, 0].nbytes))  # copied as one item, several times faster
        self._rows.view(whole_row).put(places, step.states(owners, shares).view(whole_row))
        self._filled[running] = passed

    def _review(self, running: Indexes) -> None:
        """Give up the members that another method would finish sooner, judging by their recent pace."""
        self._steps[running] += 1
        if len(due := running[self._steps[running] % _REVIEW_EVERY == 0]):
            horizon, clock = self._members.scenario.days, self._clock[due]
            steps_left = _REVIEW_EVERY * (horizon - clock) / (clock - self._reviewed_on[due])
            most = max(_MOST_STEPS_LEFT, horizon) if len(running) >= FEWEST_MEMBERS else _REVIEW_EVERY
            self._is_in[due], self._reviewed_on[due] = ~(steps_left > most), clock
