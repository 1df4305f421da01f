"""Runs a scenario and names what comes out."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.i18n import msg
from core.model.evaluate import evaluate
from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress
from core.solve.accuracy import Array
from core.solve.integrate import integrate
from core.solve.stops import Stop

_MOST_ROWS = 2_000_000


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
    if not (wanted.size and wanted[0] >= 0 and wanted[-1] <= scenario.days and (np.diff(wanted) > 0).all()):
        raise InputError(msg("The times must rise, and lie between day 0 and the horizon."))
    return wanted


def simulate(scenario: Scenario, times: ArrayLike | None = None, *, progress: Progress = ignore_progress) -> Trajectory:
    """Solve `scenario` and report it at `times`: every whole day unless given.

    A run that cannot reach its horizon raises nothing: see `Trajectory.stop`.
    """
    model, wanted = scenario.model, checked_times(scenario, times)
    delays = scenario.delays.items() if model.outputs else ()
    output_delays = {node: delay for node, delay in delays if node.name in model.compartments}
    # Whole days are always solved for, so that a coarse step cannot hide a dip below zero.
    solved = regular_times(scenario.days)
    whole_days_suffice = times is None and not output_delays and not scenario.days % 1
    if not whole_days_suffice:
        shifted = [(wanted - delay).clip(0, scenario.days) for delay in (0.0, -1.0, *output_delays.values())]
        solved = np.unique(np.concatenate([solved, *shifted]))

    rows, stop = integrate(scenario, solved, progress)
    reached = solved[len(rows) - 1]
    if stop:
        wanted = wanted[wanted <= reached]

    def before(delay: float) -> Array:
        return rows[solved.searchsorted((wanted - delay).clip(0, reached))].T

    count = len(model.compartments)
    if whole_days_suffice:
        now, daily = rows.T, np.empty((len(model.totals), len(rows)))
        daily[:, :-1], daily[:, -1] = now[count:, 1:] - now[count:, :-1], np.nan
    else:
        now = before(0.0)
        daily = np.where(wanted + 1 > reached, np.nan, before(-1.0)[count:] - now[count:])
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


def _named(names: Iterable[str], rows: Array) -> Mapping[str, Array]:
    rows.flags.writeable = False
    return MappingProxyType({name: rows[index] for index, name in enumerate(names)})
