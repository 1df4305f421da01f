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
from core.solve.breakpoints import breakpoints, longest_step
from core.solve.codegen import CALLS_PER_CHECK, Derivative, derivative_factory
from core.solve.diagnosis import UndefinedRate, explosion, guarded, undefined_flow
from core.solve.history import History
from core.solve.stepper import Stepper
from core.solve.stops import Reason, Stop

# Budgets are counts, not seconds, so that every computer stops on the same day.
_MOST_BLIND_CALLS = 200_000
_MOST_STEPS = 100_000
_MOST_IDLE_STEPS = 200  # steps too short to move the clock
_FAULT_RESOLUTION = 1e-3


def integrate(scenario: Scenario, days: Array, progress: Progress) -> tuple[Array, Stop | None]:
    """Compartments, then flow totals, on as many of `days` (rising, from 0) as are valid."""
    return _Run(scenario, days, progress).finish()


class _Run:
    def __init__(self, scenario: Scenario, days: Array, progress: Progress) -> None:
        model = scenario.model
        self._scenario, self._days, self._progress = scenario, days, progress
        self._infected = accuracy.infected_columns(model)
        self._names = list(model.compartments)
        self._exhaustible = [self._names.index(name) for name in model.exhaustible]
        self._has_delays = bool(scenario.state_delays)

        self._day = 0.0
        self._state = np.array([*scenario.initial.values(), *[0.0] * len(model.totals)])
        self._peaks = list(scenario.initial.values())
        self._scale = accuracy.Scale.of(self._peaks)
        self._history = History(0.0, self._state.tolist())
        self._rows = np.empty((len(days), len(self._state)))
        self._rows[0], self._filled = self._state, 1
        self._blind_calls = self._steps = 0
        self._usual_step = self._longest_step = longest_step(scenario)

    def finish(self) -> tuple[Array, Stop | None]:
        for end in breakpoints(self._scenario)[1:]:
            stop, watched = None, self._watched(end)
            if watched is None:
                stop = self._seed(end)
            while not stop and self._day < end:
                stop = self._advance(end, watched or self._infected)
                if stop and stop.reason is Reason.SOLVER:
                    stop = self._seed(end)  # cases may be arriving where there were none
            if stop:
                return self._rows[: min(self._filled, int(np.searchsorted(self._days, stop.day, "right")))], stop
        return self._rows, None

    def _watched(self, end: float) -> list[int] | None:
        """The infected compartments to hold to purely relative accuracy; None if some must be seeded first.

        One that is filling from zero is left out: it follows those that feed it, and shares their accuracy.
        """
        levels = self._state.tolist()
        occupied = [column for column in self._infected if levels[column]]
        if len(occupied) in (0, len(self._infected)):
            return self._infected
        with suppress(ArithmeticError, ValueError):
            changes = self._derivative(end, self._report)(0.0, self._state)
            if all(levels[column] or changes[column] > 0 for column in self._infected):
                return occupied
        return None

    def _seed(self, end: float) -> Stop | None:
        """Purely relative accuracy is out of reach at zero: first let the infection reach each compartment."""
        return self._advance(min(end, self._day + accuracy.SEEDING_DAYS), infected=[])

    def _advance(self, end: float, infected: list[int]) -> Stop | None:
        tolerance = self._scale.absolute_tolerance(len(self._state), infected)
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

    def _derivative(self, end: float, check: Callable[[float], None]) -> Derivative:
        scenario, model = self._scenario, self._scenario.model
        values, empty = scenario.values_at((self._day + end) / 2), self._empty()
        return derivative_factory(model)(
            [float(values[key]) for key in constants_of(model)],
            [scenario.delays[node] for node in model.delayed_states],
            [column in empty for column in self._exhaustible],
            *(self._day, self._day + accuracy.INSIDE, end - accuracy.INSIDE, self._history.delayed, check),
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
        derivative = self._derivative(end, self._spend_blind)
        rows = solve_blind(derivative, self._state, days - self._day, atol=tolerance, hmax=self._longest_step)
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
        scale, count = self._scale, len(self._names)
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
        rows[last, self._infected] *= ~gone[last + 1]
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
        reached, emptied, stop = self._step_to_event(stepper, end)
        if reached > self._day:
            days = self._days_until(reached)
            days, rows = self._until_extinction(days, self._history.sample(days))
            self._keep(days, rows, rows.max(axis=0).tolist())
        if self._day < reached:
            return None  # the event came after an extinction, and may be an artefact of it
        if emptied is not None:
            self._state[emptied] = 0.0
        return stop

    def _step_to_event(self, stepper: Stepper, end: float) -> tuple[float, int | None, Stop | None]:
        """The day reached, the source that ran empty there if any, and the stop if the run is over."""
        scale, history, names = self._scale, self._history, self._names
        day, peaks, empty = self._day, [*self._peaks], self._empty()
        levels, idle = self._state[: len(names)].tolist(), 0
        for _ in range(accuracy.STEPS_BEFORE_RESTART):
            self._steps += 1
            try:
                piece = stepper.step() if self._steps <= _MOST_STEPS else None
            except UndefinedRate as fault:
                return day, None, self._close_in(fault, day, levels)
            if piece is None or (idle := idle + (piece.end == day)) > _MOST_IDLE_STEPS:
                reason = Reason.SOLVER if self._steps <= _MOST_STEPS else Reason.BUDGET
                return day, None, explosion(self._scenario, self._scale, day, levels) or Stop(day, reason)
            trial = piece.coefficients[: len(names)]
            if not sum(map(abs, trial)) < scale.unbounded:
                if np.isnan(trial).any():
                    return (
                        day,
                        None,
                        Stop(day, Reason.UNDEFINED, undefined_flow(self._scenario, self._history, day, levels)),
                    )
                return day, None, Stop(day, Reason.UNBOUNDED, names[int(np.argmax(np.abs(trial)))])
            history.add(piece)
            day, levels = piece.end, trial
            if min(levels) < 0 and (crossing := self._crossing(levels, peaks, empty)):
                day, column = crossing
                if column in self._exhaustible and column not in empty:
                    return day, column, None
                return day, None, Stop(day, Reason.NEGATIVE, names[column])
            if day >= end or (empty and any(levels[column] > 2 * scale.empty for column in empty)):
                break
        return day, None, None

    def _crossing(self, levels: list[float], peaks: list[float], empty: list[int]) -> tuple[float, int] | None:
        """The day and column of the first compartment to run out. Brings `peaks` up to date where it matters."""
        below = []
        for column, level in enumerate(levels):
            if level < 0 and column in self._exhaustible and column not in empty:
                below.append(column)
            elif level < self._scale.lowest(peaks[column]):
                peaks[column] = max(peaks[column], self._history.highest(column))
                if level < self._scale.lowest(peaks[column]):
                    below.append(column)
        return min(((self._history.last_zero(column), column) for column in below), default=None)

    def _close_in(self, fault: UndefinedRate, day: float, levels: list[float]) -> Stop | None:
        """A trial step met a rate without a value. Shorter steps either avoid it or find its day."""
        if fault.day - day > _FAULT_RESOLUTION:
            self._longest_step = (fault.day - day) / 2
            return None
        subject = undefined_flow(self._scenario, self._history, fault.day, fault.state.tolist())
        return explosion(self._scenario, self._scale, day, levels) or Stop(day, Reason.UNDEFINED, subject)


def _extremes(rows: Array) -> tuple[list[float], list[float]]:
    columns = rows.T.copy()
    return columns.min(axis=1).tolist(), columns.max(axis=1).tolist()


def _cut(days: Array, rows: Array, last: int) -> tuple[Array, Array]:
    """A leg that ends with its row `last`."""
    kept = [*range(min(last + 1, len(days) - 1)), last]
    return days[kept], rows[kept]
