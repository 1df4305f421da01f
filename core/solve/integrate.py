"""Integrates one scenario, leg by leg between breakpoints.

A leg goes to `odeint` in one call, which is fast but blind. If anything is amiss in what comes back, or the
model has delays, the leg is taken step by step instead, which finds the exact day of each event.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from core.model.compiled import constants_of
from core.model.scenario import Scenario
from core.progress import Progress
from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.blind import OverBudget, solve_blind
from core.solve.breakpoints import breakpoints
from core.solve.codegen import CALLS_PER_CHECK, Derivative, derivative_factory
from core.solve.diagnosis import guarded
from core.solve.fading import Fading, infectious_period
from core.solve.forcing import longest_step
from core.solve.history import History
from core.solve.stepper import Stepper
from core.solve.stops import Reason, Stop
from core.solve.walk import Walker

_MOST_BLIND_CALLS = 200_000  # a count, not seconds, so that every computer stops on the same day
_NEARLY_EXTINCT = 1e3  # times the level of extinction; left behind, such a trace would refill the others


def integrate(scenario: Scenario, days: Array, progress: Progress) -> tuple[Array, Stop | None]:
    """Compartments, then flow totals, on as many of `days` (rising, from 0) as are valid."""
    return _Run(scenario, days, progress).finish()


class _Run:
    def __init__(self, scenario: Scenario, days: Array, progress: Progress) -> None:
        model = scenario.model
        self._scenario, self._days, self._progress = scenario, days, progress
        self._infected = accuracy.infected_columns(model)
        self._count, self._exhaustible = len(model.compartments), list(model.stopping_flows)
        self._has_delays = bool(scenario.state_delays)

        self._day = 0.0
        self._state = np.array([*scenario.initial.values(), *[0.0] * len(model.totals)])
        self._peaks = list(scenario.initial.values())
        self._scale = accuracy.Scale.of(self._peaks)
        self._history = History(0.0, self._state.tolist())
        self._rows = np.empty((len(days), len(self._state)))
        self._rows[0], self._filled = self._state, 1
        self._walker, self._blind_calls = Walker(scenario, self._scale), 0
        self._constants: list[float] = []  # of the present leg
        self._period = 0.0  # the infectious period, while the infected are to be followed as `Fading`
        self._usual_step = self._longest_step = longest_step(scenario)

    def finish(self) -> tuple[Array, Stop | None]:
        for end in breakpoints(self._scenario)[1:]:
            if stop := self._take_leg(end):
                return self._rows[: min(self._filled, int(np.searchsorted(self._days, stop.day, "right")))], stop
        return self._rows, None

    def _take_leg(self, end: float) -> Stop | None:
        model, levels, middle = self._scenario.model, self._state.tolist(), (self._day + end) / 2
        values = self._scenario.values_at(middle)
        self._constants = [float(values[key]) for key in constants_of(model)]
        period, self._period = infectious_period(model, levels, self._constants, middle, end - self._day), 0.0
        stop, tolerance = None, self._scale.absolute_tolerance(len(levels), self._infected)
        empty = [column for column in self._infected if not levels[column]]
        soon = self._levels_soon(end, empty) if empty else []
        if any(soon) or 0 < len(empty) < len(self._infected):
            filling = tolerance.copy()  # purely relative accuracy is out of reach at zero
            filling[empty] = [self._scale.filling_tolerance(level) for level in soon]
            if period or not all(soon):
                stop = self._seed(end, filling)
            else:
                tolerance = filling
        self._period = period
        while not stop and self._day < end:
            stop = self._advance(end, tolerance)
            if stop and stop.reason is Reason.SOLVER:  # cases may be arriving where there were none
                self._period = 0.0
                stop = self._seed(end, self._scale.absolute_tolerance(len(levels), []))
        return stop

    def _levels_soon(self, end: float, empty: list[int]) -> list[float]:
        """Roughly what each of `empty` will hold in a day, as the infection passes from one to the next."""
        state, derivative = self._state.copy(), self._derivative(end, self._report)
        with suppress(ArithmeticError, ValueError):
            for _ in empty:
                changes = derivative(0.0, state)
                if not (reached := [column for column in empty if not state[column] and changes[column] > 0]):
                    break
                state[reached] = changes[reached]
        return [float(state[column]) for column in empty]

    def _seed(self, end: float, tolerance: Array) -> Stop | None:
        """Let the infection reach each compartment."""
        return self._advance(min(end, self._day + accuracy.SEEDING_DAYS), tolerance)

    def _advance(self, end: float, tolerance: Array) -> Stop | None:
        self._longest_step = self._usual_step
        while self._day < end:
            self._report(self._day)
            if self._has_delays or not self._leap(end, tolerance):
                stop = self._walk(end, tolerance)
                if stop:
                    return stop
        return None

    def _empty(self) -> list[int]:
        return [column for column in self._exhaustible if self._state[column] <= self._scale.empty]

    def _derivative(self, end: float, check: Callable[[float], None], fading: Fading | None = None) -> Derivative:
        scenario, model, empty = self._scenario, self._scenario.model, self._empty()
        return derivative_factory(model, fading.columns if fading else ())(
            self._constants,
            [scenario.delays[node] for node in model.delayed_states],
            [column in empty for column in self._exhaustible],
            *(self._day, self._day + accuracy.INSIDE, end - accuracy.INSIDE, self._history.delayed, check),
            *((fading.knee, fading.floor) if fading else (0.0, 0.0)),
        )

    def _report(self, day: float) -> None:
        self._progress(day / self._scenario.days)

    def _spend_blind(self, day: float) -> None:
        self._report(day)
        self._blind_calls += CALLS_PER_CHECK
        if self._blind_calls > _MOST_BLIND_CALLS:
            raise OverBudget

    def _days_until(self, end: float) -> Array:
        """The wanted days up to `end`, and then `end` itself."""
        return np.concatenate((self._days[self._filled : self._days.searchsorted(end, "right")], [end]))

    def _leap(self, end: float, tolerance: Array) -> bool:
        """Try the whole leg at once. False if it, or the rest of it, needs a closer look."""
        if self._blind_calls > _MOST_BLIND_CALLS:
            return False
        self._blind_calls += CALLS_PER_CHECK // 2  # for the calls after the last check
        days = self._days_until(end)
        rows = self._solve_blind(days, tolerance)
        if rows is None:
            return False
        empty, first_event = self._empty(), len(rows)
        for column in self._exhaustible:
            events = rows[:, column] > 2 * self._scale.empty if column in empty else rows[:, column] < 0
            first_event = min(first_event, int(events.argmax())) if events.any() else first_event
        if first_event == 0:
            return False
        is_whole = first_event == len(rows)
        if not is_whole:
            days, rows = _cut(days, rows, first_event - 1)
        scale, count = self._scale, self._count
        lows, highs = _extremes(rows[:, :count])
        if not (
            min(lows) >= 0 and sum(highs) < scale.unbounded and min(lows[c] for c in self._infected) > scale.extinct
        ):
            days, rows = self._until_extinction(days, rows)
            lows, highs = _extremes(rows[:, :count])
            if not scale.is_valid(rows[:, :count], self._peaks).all():
                return False
        self._keep(days, rows, highs)
        return is_whole

    def _solve_blind(self, days: Array, tolerance: Array) -> Array | None:
        end, elapsed = float(days[-1]), days - self._day
        if fading := self._fading(end):
            rows = solve_blind(
                self._derivative(end, self._spend_blind, fading),
                fading.variables(self._state),
                elapsed,
                atol=fading.tolerance(tolerance),
                hmax=min(self._longest_step or np.inf, fading.longest_step),
            )
            if rows is not None:
                fading.restore_levels(rows)
                return rows
            self._period = 0.0  # some level reaches zero, or leaps from near it
        derivative = self._derivative(end, self._spend_blind)
        return solve_blind(derivative, self._state, elapsed, atol=tolerance, hmax=self._longest_step)

    def _fading(self, end: float) -> Fading | None:
        if self._period:
            with suppress(ArithmeticError, ValueError):
                changes = self._derivative(end, self._report)(0.0, self._state)
                return Fading.of(self._infected, self._state, changes, self._scale, self._period)
        return None

    def _until_extinction(self, days: Array, rows: Array) -> tuple[Array, Array]:
        """Cut a leg where the infection dies out: below that is rounding noise, which could grow into a wave."""
        infected = rows[:, self._infected]
        if self._has_delays or not infected.min() < self._scale.extinct:
            return days, rows
        gone = abs(np.vstack([self._state[self._infected], infected])) < self._scale.extinct
        newly_gone = (gone[1:] & ~gone[:-1]).any(axis=1)
        if not newly_gone.any():
            return days, rows
        last = int(newly_gone.argmax())
        rows[last, self._infected] *= abs(infected[last]) > _NEARLY_EXTINCT * self._scale.extinct
        return _cut(days, rows, last)

    def _keep(self, days: Array, rows: Array, highs: list[float]) -> None:
        """Record all rows but the last, which is the state to go on from."""
        self._rows[self._filled : self._filled + len(days) - 1] = rows[:-1]
        self._filled += len(days) - 1
        self._day, self._state = float(days[-1]), rows[-1]
        self._peaks = list(map(max, self._peaks, highs))

    def _walk(self, end: float, tolerance: Array) -> Stop | None:
        """Take the leg step by step, as far as its end or its first event."""
        if not self._has_delays:
            self._history = History(self._day, self._state.tolist())
        self._history.restart(self._day, self._state.tolist())
        derivative = guarded(self._derivative(end, self._report), self._day)
        stepper = Stepper(derivative, self._state, (self._day, end), (accuracy.RELATIVE, tolerance), self._longest_step)
        halt = self._walker.walk(stepper, self._history, self._peaks, self._empty())
        self._longest_step = halt.longest_step or self._longest_step
        if halt.day > self._day:
            days = self._days_until(halt.day)
            days, rows = self._until_extinction(days, self._history.sample(days))
            self._keep(days, rows, rows.max(axis=0).tolist())
        if self._day < halt.day:
            return None  # the event came after an extinction, and may be an artefact of it
        if halt.emptied is not None:
            self._state[halt.emptied] = 0.0
        return halt.stop


def _extremes(rows: Array) -> tuple[list[float], list[float]]:
    columns = rows.T.copy()
    return columns.min(axis=1).tolist(), columns.max(axis=1).tolist()


def _cut(days: Array, rows: Array, last: int) -> tuple[Array, Array]:
    """A leg that ends with its row `last`."""
    kept = [*range(min(last + 1, len(days) - 1)), last]
    return days[kept], rows[kept]
