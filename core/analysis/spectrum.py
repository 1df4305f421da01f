"""The Jacobian along a run, and its eigenvalues."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.model.evaluate import evaluate
from core.solve.trajectory import Trajectory

_COMPLEX_STEP = 1e-30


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
    rates = np.empty((len(model.flows), size, len(points)), dtype=complex)
    for row, rate in zip(rates, evaluate(model.rates, model.rate_definitions, values), strict=True):
        row[:] = rate
    effects = model.stoichiometry[:, :size].T
    with np.errstate(all="ignore"):
        for name in model.exhaustible:
            stopping = [flow.stop_when_empty and flow.source == name for flow in model.flows]
            demand, change = (
                rates[stopping].sum(axis=0),
                np.tensordot(effects[[*model.compartments].index(name)], rates, 1),
            )
            supply = np.where((change + demand).real > 0, change + demand, 0)
            is_short = (values[name].real <= 0) & (change.real < 0) & (demand.real > 0)
            rates[stopping] *= np.where(is_short, supply / demand, 1)
        return np.asarray(effects @ rates.imag.transpose(2, 0, 1) / _COMPLEX_STEP)


def spectra(trajectory: Trajectory, indexes: ArrayLike) -> NDArray[np.complex128]:
    """A row of eigenvalues for each point; NaN where the Jacobian does not exist."""
    matrices = jacobians(trajectory, indexes)
    exists = np.isfinite(matrices).all(axis=(1, 2))
    eigenvalues = np.full(matrices.shape[:2], np.nan, dtype=complex)
    eigenvalues[exists] = np.linalg.eigvals(matrices[exists])
    return eigenvalues
