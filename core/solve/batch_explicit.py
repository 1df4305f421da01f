"""Solves many members at once by an explicit method. Each keeps its own clock, step, error and events."""

from itertools import pairwise

import numpy as np

from core.model.evaluate import Values
from core.progress import Progress
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.batch_members import Flags, Indexes, Members
from core.solve.batch_past import Past
from core.solve.batch_rates import Flows
from core.solve.batch_step import SHARES, Scratch, Step
from core.solve.breakpoints import breakpoints, longest_step

FEWEST_MEMBERS = 16  # a step of any batch costs about as much as this many single runs spend on one
_FIRST_STEP = 0.25
_STRETCH = 1.01  # of a step, to reach the end of a leg
_NO_DELAYS = np.empty((len(SHARES), 0))
_TRACE = 0.1  # of its peak; below that, an infected compartment gets slack in proportion
_MOST_SLACK = 1e4
_REVIEW_EVERY = 200  # steps
_MOST_STEPS_LEFT = 3_000  # or one a day, if that is more


def solve_explicit(members: Members, days: Array, rows: Array, progress: Progress) -> Flags:
    """Fills `rows`, by member, day and variable. False for a member that is stiff, stuck or out of bounds.

    The last traces of an infection need full relative accuracy only if a wave grows back from them. So they first get
    less, and the members in which one does are solved again.
    """
    with np.errstate(all="ignore"):
        race = _Race(members, days, rows, 1.0 if members.scenario.state_delays else _MOST_SLACK)
        is_solved = race.finish(progress)
        if race.has_rebounded.any():
            again = rows[race.has_rebounded]
            strict = _Race(members.part(race.has_rebounded), days, again, most_slack=1.0)
            is_solved[race.has_rebounded] = strict.finish(progress)
            rows[race.has_rebounded] = again
        return is_solved & members.are_valid(rows)


class _Race:
    def __init__(self, members: Members, days: Array, rows: Array, most_slack: float) -> None:
        scenario, count = members.scenario, len(members)
        self._members, self._model, self._days = members, scenario.model, days
        self._infected = infected = accuracy.infected_columns(scenario.model)
        self._are_days_whole = np.array_equal(days, np.arange(len(days)))
        self._longest = min([longest_step(scenario) or np.inf, *(delay / _STRETCH for delay in scenario.state_delays)])
        self._past = Past(members) if scenario.state_delays else None
        self._state, self._clock = members.initial.copy(), np.zeros(count)
        self._lengths, self._filled = np.full(count, _FIRST_STEP), np.ones(count, dtype=np.intp)
        self._steps, self._reviewed_on = np.zeros(count, dtype=int), np.zeros(count)
        self._is_in, self.has_rebounded = np.ones(count, dtype=bool), np.zeros(count, dtype=bool)
        self._peaks, self._slack = self._state[infected], np.ones((len(infected), count))
        self._most_slack = most_slack
        self._rows, self._scratch = rows, Scratch()
        rows[:, 0] = self._state.T
        size, scale = len(self._state), members.scale
        extinct = 0.0 if self._past else scale.extinct  # with delays, the past can bring the infection back
        self._nothing = np.array([[extinct if row in infected else scale.empty] for row in range(size)])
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
        is_last = clock + _STRETCH * wished >= leg[1]
        lengths = np.where(is_last, leg[1] - clock, wished)
        own = {key: value[running] if np.ndim(value) else value for key, value in values.items()}
        empty = state <= scale.empty
        delayed = self._past.at_stages(running, clock, lengths) if self._past else _NO_DELAYS
        step = Step(Flows(model, own, leg, empty), clock, state, lengths, delayed, self._scratch)
        end, errors = step.end, step.errors(self._tolerance(running, state))

        is_kept = errors <= 1
        following = lengths * (0.9 * errors**-0.125).clip(0.2, 5.0)
        self._lengths[running] = np.where(is_kept & is_last, np.maximum(following, wished), following)
        reached = np.where(is_kept, np.where(is_last, leg[1], clock + lengths), clock)
        shares = np.ones(len(running))
        for row in model.stopping_flows:  # a step ends where a source runs out
            zeros = step.first_zero(row, among=is_kept & ~empty[row])
            if len(cut := np.flatnonzero(zeros <= shares)):
                shares[cut] = zeros[cut]
                reached[cut] = np.minimum(reached[cut], clock[cut] + shares[cut] * lengths[cut])
                end[:, cut] = step.states(cut, shares[cut]).T
                end[row, cut] = 0.0
        # What has drained away is set to 0. Left as rounding noise, it would keep the steps short.
        end[(abs(end) < self._nothing) & (abs(end) < state)] = 0.0
        self._record(running, step, lengths, reached)
        if self._past:
            self._is_in[self._past.add(running, step, clock, lengths, reached)] = False
        for levels, kept in zip(self._state, np.where(is_kept, end, state), strict=True):
            levels[running] = kept
        self._clock[running] = reached

    def _tolerance(self, running: Indexes, state: Array) -> Array:
        """The absolute part. It also withdraws the members whose infected have outgrown the slack that they had."""
        tolerance = self._fine + self._usual * (state == 0)  # purely relative accuracy is out of reach at zero
        for row, peaks, slacks in zip(self._infected, self._peaks, self._slack, strict=True):
            level = state[row]
            peaks[running] = peak = np.maximum(peaks[running], level)
            slack = np.minimum(np.fmax(_TRACE * peak / level * (level > 0), 1.0), self._most_slack)
            slacks[running] = most = np.maximum(slacks[running], slack)
            tolerance[row] += accuracy.RELATIVE * (slack - 1) * level
            rebounded = running[most * level > peak]
            self.has_rebounded[rebounded], self._is_in[rebounded] = True, False
        return tolerance

    def _record(self, running: Indexes, step: Step, lengths: Array, reached: Array) -> None:
        """Interpolate the wanted days that each member has just passed."""
        passed = reached.astype(np.intp) + 1 if self._are_days_whole else self._days.searchsorted(reached, "right")
        counts = passed - self._filled[running]
        owners = np.repeat(np.arange(len(running)), counts)
        places = np.arange(len(owners)) + (passed - counts.cumsum()).take(owners)
        shares = (self._days.take(places) - self._clock[running].take(owners)) / lengths.take(owners)
        places += (running * len(self._days)).take(owners)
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
            self._is_in[due[steps_left > most]], self._reviewed_on[due] = False, clock
