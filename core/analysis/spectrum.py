"""The Jacobian along a run, and its eigenvalues."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import linear_sum_assignment

from core.model.evaluate import evaluate
from core.solve.breakpoints import breakpoints
from core.solve.trajectory import Trajectory

_COMPLEX_STEP = 1e-30
_TRAIL_POINTS = 72
_TRAIL_WORK = 2_000_000  # eigenvalues cost the cube of the size, so large models get fewer points


def jacobians(trajectory: Trajectory, indexes: ArrayLike) -> NDArray[np.float64]:
    """One matrix for each of the trajectory's points in `indexes`, exact to rounding (by complex steps).

    Delays are taken as zero, so this is the true linearisation only where `scenario.state_delays` is empty.
    """
    scenario, model, points = trajectory.scenario, trajectory.scenario.model, np.asarray(indexes)
    size = len(model.compartments)
    nudges = 1j * _COMPLEX_STEP * np.eye(size)[:, :, None]
    values = scenario.values_at(trajectory.times[points])
    for nudge, (name, levels) in zip(nudges, trajectory.compartments.items(), strict=True):
        values[name] = levels[points] + nudge
    values.update((node, values[node.name]) for node in model.delayed_states)
    rates = evaluate(model.rates, model.definitions_for(model.rates), values)

    def net(name: str) -> Any:
        signs = ((flow.target == name) - (flow.source == name) for flow in model.flows)
        return sum((sign * rate for sign, rate in zip(signs, rates, strict=True) if sign), np.zeros((size, 1)))

    with np.errstate(all="ignore"):
        for name in model.exhaustible:
            stopping = [i for i, flow in enumerate(model.flows) if flow.stop_when_empty and flow.source == name]
            demand, change = sum(rates[index] for index in stopping), net(name)
            supply = np.where(np.real(change + demand) > 0, change + demand, 0)
            share = np.where((values[name].real <= 0) & (change.real < 0) & (np.real(demand) > 0), supply / demand, 1)
            for index in stopping:
                rates[index] = rates[index] * share
        rows = [np.broadcast_to(np.imag(net(name)), (size, len(points))) for name in model.compartments]
        return np.moveaxis(np.array(rows) / _COMPLEX_STEP, -1, 0)


def spectra(trajectory: Trajectory, indexes: ArrayLike) -> NDArray[np.complex128]:
    """A row of eigenvalues for each point; NaN where the Jacobian does not exist."""
    matrices = jacobians(trajectory, indexes)
    exists = np.isfinite(matrices).all(axis=(1, 2))
    eigenvalues = np.full(matrices.shape[:2], np.nan, dtype=complex)
    eigenvalues[exists] = np.linalg.eigvals(matrices[exists])
    return eigenvalues


def spectrum_trail(trajectory: Trajectory) -> tuple[NDArray[np.float64], NDArray[np.complex128]]:
    """Days, and the eigenvalues on them, ordered so that each column follows one eigenvalue.

    A row of NaN parts the paths where a scheduled change makes them jump.
    """
    times, size = trajectory.times, len(trajectory.compartments)
    count = max(5, min(_TRAIL_POINTS, _TRAIL_WORK // size**3))
    jumps = np.searchsorted(times, [day for day in breakpoints(trajectory.scenario)[1:-1] if day <= times[-1]])
    jumps = jumps[:: len(jumps) // count + 1]
    indexes = np.unique(np.concatenate([np.linspace(0, len(times) - 1, count).astype(int), jumps - 1, jumps]))
    rows = spectra(trajectory, indexes)
    distances = np.nan_to_num(abs(rows[:-1, :, None] - rows[1:, None, :]) ** 2)
    orders = [np.arange(size)]
    for between in distances:
        orders.append(linear_sum_assignment(between)[1][orders[-1]])
    rows, gaps = np.take_along_axis(rows, np.array(orders), axis=1), np.searchsorted(indexes, jumps)
    return np.insert(times[indexes], gaps, times[jumps]), np.insert(rows, gaps, np.nan, axis=0)
