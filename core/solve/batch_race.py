"""Takes many members to the horizon by an explicit method. Each keeps its own clock, step, error and events."""

from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from core.model.evaluate import Values
from core.progress import Progress
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.batch_members import Flags, Indexes, Members
from core.solve.batch_past import Past
from core.solve.batch_rates import Flows
from core.solve.batch_step import SHARES, Scratch, Step
from core.solve.batch_tolerance import Tolerance
from core.solve.forcing import longest_step

FEWEST_MEMBERS = 16  # a step of any batch costs about as much as this many single runs spend on one
_SHORTEST_DELAY = 0.25  # days; it limits the step
_FIRST_STEP = 0.25
_STRETCH = 1.01  # of a step, to reach the end of a leg
_NO_DELAYS = np.empty((len(SHARES), 0))
_REVIEW_EVERY = 200  # steps
_MOST_STEPS_LEFT = 3_000  # or one a day, if that is more
_EARLY_STEPS, _EARLY_DOUBT = 400, 3  # the first pace misleads where an infection is dying fast

Record = Callable[[Indexes, Step, Array], Indexes | None]
"""Takes the members that tried a step, the step, and the day that each has reached. May return some to withdraw."""


def can_race(members: Members) -> Flags:
    return _shortest_delay(members) >= _SHORTEST_DELAY


def _shortest_delay(members: Members) -> Array:
    delays = (members.delays[node] for node in members.scenario.model.delayed_states)
    return reduce(np.minimum, delays, np.full(len(members), np.inf))


def race(members: Members, tolerance: Tolerance, record: Record, progress: Progress) -> Flags:
    """False for a member that is stiff, stuck or withdrawn."""
    with np.errstate(all="ignore"):
        return _Race(members, tolerance, record).finish(progress)


class _Race:
    def __init__(self, members: Members, tolerance: Tolerance, record: Record) -> None:
        scenario, count = members.scenario, len(members)
        self._members, self._model, self._tolerance, self._record = members, scenario.model, tolerance, record
        self._infected = infected = accuracy.infected_columns(scenario.model)
        self._longest = np.minimum(longest_step(scenario) or np.inf, _shortest_delay(members) / _STRETCH)
        self._past = Past(members) if scenario.model.delayed_states else None
        self._state, self._clock = members.initial.copy(), np.zeros(count)
        self._lengths = np.full(count, _FIRST_STEP)
        self._steps, self._reviewed_on = np.zeros(count, dtype=int), np.zeros(count)
        self._is_in, self._scratch = can_race(members), Scratch()
        scale = members.scale
        extinct = 0.0 if self._past else scale.extinct  # with delays, the past can bring the infection back
        self._nothing = np.array([[extinct if row in infected else scale.empty] for row in range(len(self._state))])

    def finish(self, progress: Progress) -> Flags:
        for start, end in pairwise(self._members.breakpoints):
            values = self._members.values_on((start + end) / 2)
            while len(running := np.flatnonzero(self._is_in & (self._clock < end))):
                progress(float(self._clock.mean()) / self._members.scenario.days)
                own = {key: _of(running, value) for key, value in values.items()}
                self._advance(running, (_of(running, start), _of(running, end)), own)
                self._review(running)
        return self._is_in

    def _advance(self, running: Indexes, leg: tuple[Any, Any], values: Values) -> None:
        """Try one step for each of `running`, and keep those that are accurate enough."""
        model, tolerance = self._model, self._tolerance
        state, clock = self._state.take(running, axis=1), self._clock[running]
        wished = np.minimum(self._lengths[running], self._longest[running])
        is_last = clock + _STRETCH * wished >= leg[1]
        lengths = np.where(is_last, leg[1] - clock, wished)
        empty = state <= self._members.scale.empty
        delayed = self._past.at_stages(running, clock, lengths) if self._past else _NO_DELAYS
        step = Step(Flows(model, values, leg, empty), clock, state, lengths, delayed, self._scratch)
        end, errors = step.end, step.errors(tolerance.allowed(running, step))
        self._is_in &= ~tolerance.has_rebounded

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
        end[abs(end) < np.minimum(self._nothing, state)] = 0.0
        if not (self._past or model.reads_time):
            self._end_spent_infections(step, is_kept & (leg[1] == self._members.scenario.days))
        if (withdrawn := self._record(running, step, reached)) is not None:
            self._is_in[withdrawn] = False
        if self._past:
            self._is_in[self._past.add(running, step, reached)] = False
        for levels, kept in zip(self._state, np.where(is_kept, end, state), strict=True):
            levels[running] = kept
        self._clock[running] = reached

    def _end_spent_infections(self, step: Step, in_last_leg: Flags) -> None:
        """Set to 0 the traces from which no wave can grow before the horizon.

        Traces follow linear equations in which one compartment never drains another. So if all are falling, and
        nothing else moves that could change those equations, they fall for good.
        """
        infected, empty = self._infected, self._members.scale.empty
        faint = np.flatnonzero(in_last_leg & ((most := abs(step.end[infected]).max(axis=0)) > 0) & (most < empty))
        if len(faint):
            levels, slopes = step.end[:, faint], step.final_slopes(faint)
            drift = abs(slopes) * (self._members.scenario.days - step.days[faint])
            is_settled = drift <= accuracy.RELATIVE * abs(levels)
            is_settled[infected] = (slopes[infected] <= 0) & (levels[infected] >= 0)
            step.end[np.array(infected)[:, None], faint[is_settled.all(axis=0)]] = 0.0

    def _review(self, running: Indexes) -> None:
        """Give up the members that another method would finish sooner, judging by their recent pace."""
        self._steps[running] += 1
        if len(due := running[self._steps[running] % _REVIEW_EVERY == 0]):
            horizon, clock = self._members.scenario.days, self._clock[due]
            steps_left = _REVIEW_EVERY * (horizon - clock) / (clock - self._reviewed_on[due])
            most = max(_MOST_STEPS_LEFT, horizon) if len(running) >= FEWEST_MEMBERS else _REVIEW_EVERY
            steps_left[self._steps[due] <= _EARLY_STEPS] /= _EARLY_DOUBT
            self._is_in[due[steps_left > most]], self._reviewed_on[due] = False, clock


def _of(members: Indexes, value: Any) -> Any:
    """`value` is a number that all share, or an array with one for each."""
    return value[members] if isinstance(value, np.ndarray) else value
