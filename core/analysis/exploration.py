"""All that the Explore workspace shows of one scenario."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.analysis.key_figures import KeyFigures, key_figures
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
class Exploration:
    """The eigenvalues are absent for a delay equation, whose stability its Jacobian does not decide."""

    trajectory: Trajectory
    figures: KeyFigures
    trail_days: Array
    trail: NDArray[np.complex128]  # a row for each of `trail_days`, a column for each eigenvalue's path
    cursor: float
    spectrum: Spectrum | None


def explore(
    scenario: Scenario, cursor: float | None, sketch: bool = False, progress: Progress = ignore_progress
) -> Exploration:
    """Without a `cursor`, the day of the peak is taken. A `sketch` has a coarser trail, and is otherwise the same."""
    trajectory = simulate_for_drawing(scenario, progress)
    figures = key_figures(trajectory)
    if cursor is None:
        # Not the nearest point, which may fall on the next date.
        peak_day = figures.peak.rounded_day if figures.peak else 0.0
        cursor = float(trajectory.times[trajectory.times.searchsorted(peak_day, "right") - 1])
    if scenario.state_delays:
        return Exploration(trajectory, figures, np.empty(0), np.empty((0, 0), complex), cursor, None)
    progress(1.0)
    index = trajectory.nearest(cursor)
    days, trail = spectrum_trail(trajectory, index, sketch)
    row = days.searchsorted(trajectory.times[index], "right") - 1
    return Exploration(trajectory, figures, days, trail, cursor, Spectrum(float(days[row]), trail[row]))


def spectrum_on(trajectory: Trajectory, day: float) -> Spectrum:
    index = trajectory.nearest(day)
    return Spectrum(float(trajectory.times[index]), spectra(trajectory, [index])[0])
