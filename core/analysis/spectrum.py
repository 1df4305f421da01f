"""The Jacobian along a run, and its eigenvalues."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.analysis.dynamics import Array, Dynamics
from core.solve.trajectory import Trajectory


def jacobians(trajectory: Trajectory, indexes: ArrayLike) -> Array:
    """One matrix for each of the trajectory's points in `indexes`.

    Delays are taken as zero, so this is the true linearisation only where `scenario.state_delays` is empty.
    """
    points = np.asarray(indexes)
    states = np.array([levels[points] for levels in trajectory.compartments.values()])
    return Dynamics.of(trajectory.scenario, trajectory.times[points]).jacobian(states).transpose(2, 0, 1)


def spectra(trajectory: Trajectory, indexes: ArrayLike) -> NDArray[np.complex128]:
    """A row of eigenvalues for each point; NaN where the Jacobian does not exist."""
    matrices = jacobians(trajectory, indexes)
    if np.isfinite(matrices).all():
        return np.linalg.eigvals(matrices).astype(complex)
    exists = np.isfinite(matrices).all(axis=(1, 2))
    eigenvalues = np.full(matrices.shape[:2], np.nan, dtype=complex)
    eigenvalues[exists] = np.linalg.eigvals(matrices[exists])
    return eigenvalues
