"""Takes a leg step by step, which finds the exact day of its first event."""

from typing import NamedTuple

import numpy as np

from core.model.scenario import Scenario
from core.solve import accuracy
from core.solve.diagnosis import UndefinedRate, explosion, undefined_flow
from core.solve.history import History
from core.solve.stepper import Stepper
from core.solve.stops import Reason, Stop

_MOST_STEPS = 100_000  # a count, not seconds, so that every computer stops on the same day
_MOST_IDLE_STEPS = 200  # steps too short to move the clock
_FAULT_RESOLUTION = 1e-3


class Halt(NamedTuple):
    day: float
    stop: Stop | None = None  # if the run is over
    emptied: int | None = None  # the column of a source that ran out
    longest_step: float | None = None  # with which to go on, towards a rate that has no value


class Walker:
    """One for each run, whose steps it counts."""

    def __init__(self, scenario: Scenario, scale: accuracy.Scale) -> None:
        self._scenario, self._scale, self._names = scenario, scale, list(scenario.initial)
        self._exhaustible, self._steps = list(scenario.model.stopping_flows), 0

    def walk(self, stepper: Stepper, history: History, peaks: list[float], empty: list[int]) -> Halt:
        """Adds each step to `history`. `peaks` are the compartments' highest so far, and `empty` the sources at 0."""
        scale, names, peaks = self._scale, self._names, [*peaks]
        day, levels, idle = stepper.origin, history.latest[: len(names)], 0
        for _ in range(accuracy.STEPS_BEFORE_RESTART):
            self._steps += 1
            try:
                piece = stepper.step() if self._steps <= _MOST_STEPS else None
            except UndefinedRate as fault:
                return self._close_in(fault, history, day, levels)
            if piece is None or (idle := idle + (piece.end == day)) > _MOST_IDLE_STEPS:
                reason = Reason.SOLVER if self._steps <= _MOST_STEPS else Reason.BUDGET
                return Halt(day, explosion(self._scenario, scale, day, levels) or Stop(day, reason))
            trial = piece.coefficients[: len(names)]
            if not sum(map(abs, trial)) < scale.unbounded:
                if np.isnan(trial).any():
                    return Halt(day, Stop(day, Reason.UNDEFINED, undefined_flow(self._scenario, history, day, levels)))
                return Halt(day, Stop(day, Reason.UNBOUNDED, names[int(np.argmax(np.abs(trial)))]))
            history.add(piece)
            day, levels = piece.end, trial
            if min(levels) < 0 and (crossing := self._crossing(history, levels, peaks, empty)):
                day, column = crossing
                if column in self._exhaustible and column not in empty:
                    return Halt(day, emptied=column)
                return Halt(day, Stop(day, Reason.NEGATIVE, names[column]))
            if day >= stepper.end or (empty and any(levels[column] > 2 * scale.empty for column in empty)):
                break
        return Halt(day)

    def _crossing(
        self, history: History, levels: list[float], peaks: list[float], empty: list[int]
    ) -> tuple[float, int] | None:
        """The day and column of the first compartment to run out. Brings `peaks` up to date where it matters."""
        below = []
        for column, level in enumerate(levels):
            if level < 0 and column in self._exhaustible and column not in empty:
                below.append(column)
            elif level < self._scale.lowest(peaks[column]):
                peaks[column] = max(peaks[column], history.highest(column))
                if level < self._scale.lowest(peaks[column]):
                    below.append(column)
        return min(((history.last_zero(column), column) for column in below), default=None)

    def _close_in(self, fault: UndefinedRate, history: History, day: float, levels: list[float]) -> Halt:
        """A trial step met a rate without a value. Shorter steps either avoid it or find its day."""
        if fault.day - day > _FAULT_RESOLUTION:
            return Halt(day, longest_step=(fault.day - day) / 2)
        subject = undefined_flow(self._scenario, history, fault.day, fault.state.tolist())
        return Halt(day, explosion(self._scenario, self._scale, day, levels) or Stop(day, Reason.UNDEFINED, subject))
