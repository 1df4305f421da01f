"""Runs a scenario and names what comes out."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.errors import InputError
from core.i18n import msg
from core.model.evaluate import evaluate
from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress
from core.solve.accuracy import Array
from core.solve.integrate import integrate
from core.solve.stops import Stop

_MOST_ROWS = 2_000_000
_MOST_REMEMBERED = 50_000  # times


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Read-only arrays, each as long as `times`. If `stop` is set, they end on the last valid day."""

    scenario: Scenario
    times: Array
    compartments: Mapping[str, Array]
    outputs: Mapping[str, Array]
    daily: Mapping[str, Array]  # each named flow's total over the day that starts then; NaN if the run ends sooner
    cumulative: Mapping[str, Array]
    stop: Stop | None

    def nearest(self, day: float) -> int:
        """The index of the time closest to `day`."""
        return int(abs(self.times - day).argmin())


@lru_cache(maxsize=4)
def regular_times(days: float, step: float = 1.0) -> Array:
    """From 0 to `days` inclusive, even where `step` does not divide it."""
    if not 0 < step < math.inf or days / step > _MOST_ROWS:
        raise InputError(
            msg(
                "A step of {step:g} days cannot be used. Choose a positive step that gives at most {most} rows.",
                step=step,
                most=_MOST_ROWS,
            )
        )
    times = np.append(np.arange(max(1, math.ceil(days / step - 1e-9))) * float(step), days)
    times.flags.writeable = False
    return times


def checked_times(scenario: Scenario, times: ArrayLike | None) -> Array:
    if times is None:
        return regular_times(scenario.days)
    wanted = np.array(times, dtype=float, ndmin=1)
    if not (wanted.size and wanted[0] >= 0 and wanted[-1] <= scenario.days and (wanted[1:] > wanted[:-1]).all()):
        raise InputError(msg("The times must rise, and lie between day 0 and the horizon."))
    return wanted


def simulate(scenario: Scenario, times: ArrayLike | None = None, *, progress: Progress = ignore_progress) -> Trajectory:
    """Solve `scenario` and report it at `times`: every whole day unless given.

    A run that cannot reach its horizon raises nothing: see `Trajectory.stop`.
    """
    model, wanted = scenario.model, checked_times(scenario, times)
    delays = scenario.delays.items() if model.outputs else ()
    output_delays = {node: delay for node, delay in delays if node.name in model.compartments}
    shifts = (0.0, -1.0, *output_delays.values())
    timetable = _timetable if len(wanted) <= _MOST_REMEMBERED else _timetable.__wrapped__
    solved, places = timetable(scenario.days, wanted.tobytes(), shifts)

    rows, stop = integrate(scenario, solved, progress)
    reached = solved[len(rows) - 1]
    if stop:
        wanted = wanted[wanted <= reached]

    def before(delay: float) -> Array:
        return rows.take(places[delay][: len(wanted)], axis=0, mode="clip").T

    now, count = before(0.0), len(model.compartments)
    daily = before(-1.0)[count:] - now[count:]
    daily[:, (wanted + 1).searchsorted(reached, "right") :] = np.nan
    wanted.flags.writeable = False
    compartments = _named(model.compartments, now[:count])

    outputs = np.empty((len(model.outputs), len(wanted)))
    if model.outputs:
        values = scenario.values_at(wanted)
        values.update(compartments.items())
        values.update({node: before(delay)[[*compartments].index(node.name)] for node, delay in output_delays.items()})
        formulas = [output.formula for output in model.outputs.values()]
        for output, value in zip(outputs, evaluate(formulas, model.definitions_for(formulas), values), strict=True):
            output[:] = np.where(np.isfinite(value), value, np.nan)

    totals = (_named(model.totals, daily), _named(model.totals, now[count:]))
    return Trajectory(scenario, wanted, compartments, _named(model.outputs, outputs), *totals, stop)


@lru_cache(maxsize=4)
def _timetable(days: float, wanted: bytes, shifts: tuple[float, ...]) -> tuple[Array, dict[float, NDArray[np.intp]]]:
    """The times to solve for, and for each shift, the places among them of the wanted times less that shift.

    Whole days are always solved for, so that a coarse step cannot hide a dip below zero.
    """
    shifted = {shift: (np.frombuffer(wanted) - shift).clip(0, days) for shift in shifts}
    solved = np.unique(np.concatenate([regular_times(days), *shifted.values()]))
    return solved, {shift: solved.searchsorted(times) for shift, times in shifted.items()}


def _named(names: Iterable[str], rows: Array) -> Mapping[str, Array]:
    rows.flags.writeable = False
    return MappingProxyType({name: rows[index] for index, name in enumerate(names)})
