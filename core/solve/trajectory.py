"""Runs a scenario and names what comes out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.errors import InputError
from core.i18n import msg
from core.model.evaluate import evaluate
from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress
from core.solve.integrate import integrate
from core.solve.stops import Stop

Array = NDArray[np.float64]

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
    return np.append(np.arange(max(1, math.ceil(days / step - 1e-9))) * float(step), days)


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
    # Whole days are always solved for, so that a coarse step cannot hide a dip below zero.
    solved = regular_times(scenario.days)
    output_delays = {
        node: delay for node, delay in scenario.delays.items() if model.outputs and node.name in model.compartments
    }
    if times is not None or output_delays or scenario.days % 1:
        shifted = [(wanted - delay).clip(0, scenario.days) for delay in (0.0, -1.0, *output_delays.values())]
        solved = np.unique(np.concatenate([solved, *shifted]))

    rows, stop = integrate(scenario, solved, progress)
    reached = solved[len(rows) - 1]
    wanted = wanted[: np.searchsorted(wanted, reached, "right")]

    def before(delay: float) -> Array:
        return rows[np.searchsorted(solved, (wanted - delay).clip(0, reached))].T

    now, count = before(0.0), len(model.compartments)
    compartments = dict(zip(model.compartments, now, strict=False))
    daily = before(-1.0)[count:] - now[count:]
    daily[:, wanted + 1 > reached] = np.nan

    outputs = []
    if model.outputs:
        values = scenario.values_at(wanted)
        values.update(compartments.items())
        values.update(
            (node, before(delay)[list(compartments).index(node.name)]) for node, delay in output_delays.items()
        )
        formulas = [output.formula for output in model.outputs.values()]
        for value in evaluate(formulas, model.definitions_for(formulas), values):
            outputs.append(np.where(np.isfinite(value), value, np.full(wanted.shape, np.nan)))

    wanted.flags.writeable = False
    return Trajectory(
        scenario,
        wanted,
        _read_only(compartments),
        _read_only(dict(zip(model.outputs, outputs, strict=True))),
        _read_only(dict(zip(model.totals, daily, strict=True))),
        _read_only(dict(zip(model.totals, now[count:], strict=True))),
        stop,
    )


def _read_only(columns: dict[str, Array]) -> Mapping[str, Array]:
    for column in columns.values():
        column.flags.writeable = False
    return MappingProxyType(columns)
