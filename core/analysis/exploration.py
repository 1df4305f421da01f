"""All that the Explore workspace shows of one scenario."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.analysis.dynamics import Dynamics
from core.analysis.equilibria import Equilibria, follow_equilibria
from core.analysis.key_figures import KeyFigures, key_figures
from core.analysis.reproduction import Outlook, outlook_of
from core.analysis.spectrum import spectra
from core.analysis.trail import spectrum_trail
from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress
from core.solve.sampling import simulate_for_drawing
from core.solve.trajectory import Array, Trajectory


@dataclass(frozen=True, eq=False)
class Spectrum:
    day: float
    eigenvalues: NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Moment:
    """What depends on the time cursor. A delay equation has no `spectrum`: its Jacobian does not decide stability."""

    dynamics: Dynamics
    spectrum: Spectrum | None
    equilibria: Equilibria | None  # only followed from those that were known


@dataclass(frozen=True, eq=False)
class Exploration:
    trajectory: Trajectory
    figures: KeyFigures
    outlook: Outlook
    trail_days: Array
    trail: NDArray[np.complex128]  # a row for each of `trail_days`, a column for each eigenvalue's path
    cursor: float
    moment: Moment


def explore(
    scenario: Scenario,
    cursor: float | None,
    sketch: bool = False,
    known: Equilibria | None = None,
    progress: Progress = ignore_progress,
) -> Exploration:
    """Without a `cursor`, the day of the peak is taken. A `sketch` has a coarser trail, and is otherwise the same."""
    trajectory = simulate_for_drawing(scenario, progress)
    figures = key_figures(trajectory)
    if cursor is None:
        # Not the nearest point, which may fall on the next date.
        peak_day = figures.peak.rounded_day if figures.peak else 0.0
        cursor = float(trajectory.times[trajectory.times.searchsorted(peak_day, "right") - 1])
    progress(1.0)
    days, trail, spectrum = np.empty(0), np.empty((0, 0), complex), None
    if not scenario.state_delays:
        index = trajectory.nearest(cursor)
        days, trail = spectrum_trail(trajectory, index, sketch)
        row = days.searchsorted(trajectory.times[index], "right") - 1
        spectrum = Spectrum(float(days[row]), trail[row])
    moment = _moment(trajectory, cursor, spectrum, known)
    return Exploration(trajectory, figures, outlook_of(Dynamics.of(scenario)), days, trail, cursor, moment)


def moment_on(trajectory: Trajectory, day: float, known: Equilibria | None) -> Moment:
    index, spectrum = trajectory.nearest(day), None
    if not trajectory.scenario.state_delays:
        spectrum = Spectrum(float(trajectory.times[index]), spectra(trajectory, [index])[0])
    return _moment(trajectory, day, spectrum, known)


def _moment(trajectory: Trajectory, day: float, spectrum: Spectrum | None, known: Equilibria | None) -> Moment:
    dynamics = Dynamics.of(trajectory.scenario, trajectory.times[trajectory.nearest(day)])
    return Moment(dynamics, spectrum, follow_equilibria(known, dynamics) if known else None)
