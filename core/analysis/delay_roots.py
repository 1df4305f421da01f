"""The rightmost roots of a delay equation's characteristic equation, det(λI − Σ Aₖ·exp(−λτₖ)) = 0.

The history is collocated on Chebyshev points, which gives a matrix whose eigenvalues approach those roots.
Newton's method on the equation itself then polishes each, and drops those that were artefacts.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from core.analysis.dynamics import Array, Dynamics
from core.analysis.totals import Freedom

Roots = NDArray[np.complex128]

WANTED = 16
_FEWEST_NODES, _LARGEST_MATRIX = 28, 420
_NEWTON_STEPS, _MOST_STARTS = 8, 4000


def characteristic_roots(dynamics: Dynamics, state: Array, freedom: Freedom, near: Roots | None = None) -> Roots | None:
    """At least the `WANTED` rightmost, if there are so many. None where a rate has no derivative."""
    by_lag = dynamics.jacobians_by_lag(state)
    if not np.isfinite(list(by_lag.values())).all():
        return None
    lags, matrices = np.array(list(by_lag)), np.array([freedom.restrict(matrix) for matrix in by_lag.values()])
    if not matrices.size:
        return np.empty(0, complex)
    if near is not None:
        roots, converged = _polish(lags, matrices, near[near.imag >= 0])
        roots = _with_conjugates(roots)
        gaps = abs(roots[:, None] - roots) <= 1e-6 * abs(roots)
        # Where two roots meet, Newton's method loses one of them.
        if converged.all() and len(roots) == len(near) and gaps.sum() == len(roots):
            return roots
    return rightmost_roots(lags, matrices)


def rightmost_roots(lags: Array, matrices: Array) -> Roots:
    """`lags[0]` is 0. Groups of variables that do not feed back on each other are solved apart."""
    count, labels = connected_components(abs(matrices).sum(axis=0) > 0, connection="strong")
    plain, delayed = [np.empty(0, complex)], [np.empty(0, complex)]
    for label in range(count):
        block = matrices[:, labels == label][:, :, labels == label]
        present = block.any(axis=(1, 2)) | (lags == 0)
        if present.sum() == 1:
            plain.append(np.linalg.eigvals(block[0]).astype(complex))
        else:
            delayed.append(_block_roots(lags[present], block[present]))
    roots = np.sort(np.concatenate(delayed))[::-1]
    edge = roots[WANTED - 1].real if len(roots) >= WANTED else -np.inf
    roots = np.concatenate([roots, *plain])
    return roots[roots.real >= edge]


def _block_roots(lags: Array, matrices: Array) -> Roots:
    size, longest = matrices.shape[1], lags.max()
    nodes, most = _FEWEST_NODES, max(_FEWEST_NODES, _LARGEST_MATRIX // size)
    while True:
        guesses = np.linalg.eigvals(_generator(lags, matrices, nodes)).astype(complex)
        guesses = np.sort(
            guesses[(guesses.imag >= 0) & (abs(guesses) * longest < 1.5 * nodes + _fastest(matrices) * longest)]
        )
        guesses = guesses[::-1][: 4 * WANTED]
        roots, converged = _polish(lags, matrices, guesses)
        is_root = converged & (abs(roots - guesses) <= 1e-3 * (abs(guesses) + 1 / longest))
        found = np.sort(_with_conjugates(roots[is_root]))[::-1]
        # No root to the right of `edge` lies farther out than `reach`, and each node resolves about two radians.
        edge = found[min(WANTED, len(found)) - 1].real if len(found) else 0.0
        weights = np.exp(np.minimum(-min(edge, 0.0) * lags, 200.0))
        reach = abs(np.linalg.eigvals(np.tensordot(weights, abs(matrices), 1))).max()
        needed = math.ceil(0.6 * min(reach * longest, 1e6)) + 12
        if nodes >= needed:
            return found
        if nodes >= most:
            return _with_far_roots(lags, matrices, found, edge, reach)
        nodes = min(needed, most, 2 * nodes)


def _with_far_roots(lags: Array, matrices: Array, found: Roots, edge: float, reach: float) -> Roots:
    """Beyond what the nodes resolve, roots lie in chains, about 2π/τ apart. Newton's method starts between them."""
    longest = lags.max()
    starts = edge + 1j * np.pi / longest * np.arange(1, min(reach * longest / np.pi + 2, _MOST_STARTS))
    roots, converged = _polish(lags, matrices, _polish(lags, matrices, starts)[0])
    roots = roots[converged & (roots.real > edge) & (roots.imag > np.pi / longest)]
    for root in np.sort(roots)[::-1][: 8 * WANTED]:
        if not (abs(found - root) < 1e-5 / longest).any():
            found = np.append(found, [root, root.conjugate()])
    return found


def _fastest(matrices: Array) -> float:
    return float(abs(np.linalg.eigvals(matrices[0])).max())


def _generator(lags: Array, matrices: Array, nodes: int) -> Array:
    points, weights, derivative = _chebyshev(nodes)
    size, longest = matrices.shape[1], lags.max()
    generator = (derivative * (2 / longest))[:, None, :, None] * np.eye(size)[:, None]
    generator[0] = 0.0
    for lag, matrix in zip(lags, matrices, strict=True):
        distances = (1 - 2 * lag / longest) - points
        shares = weights / distances if abs(distances).min() > 1e-14 else 1.0 * (abs(distances) <= 1e-14)
        generator[0] += (shares / shares.sum())[:, None] * matrix[:, None]
    return np.asarray(generator.reshape(size * len(points), -1))


@lru_cache(maxsize=16)
def _chebyshev(nodes: int) -> tuple[Array, Array, Array]:
    """Points from 1 to −1, their barycentric weights, and the matrix that differentiates on them."""
    points = np.cos(np.pi * np.arange(nodes + 1) / nodes)
    weights = np.where(np.arange(nodes + 1) % 2, -1.0, 1.0)
    weights[[0, -1]] /= 2
    derivative = weights / weights[:, None] / (points[:, None] - points + np.eye(nodes + 1))
    return points, weights, derivative - np.diag(derivative.sum(axis=1))


def _polish(lags: Array, matrices: Array, guesses: Roots) -> tuple[Roots, NDArray[np.bool_]]:
    """Newton's step on the determinant is 1 / trace(Δ⁻¹Δ′)."""
    roots, identity = guesses.copy(), np.eye(matrices.shape[1])
    moving, steps = np.ones(len(roots), bool), np.zeros(len(roots), complex)
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            factors = np.exp(-roots[moving, None] * lags)
            delta = roots[moving, None, None] * identity - np.einsum("rk,kij->rij", factors, matrices)
            slope = identity + np.einsum("rk,kij->rij", factors * lags, matrices)
            determinants, step = np.linalg.det(delta), np.zeros(len(delta), complex)
            regular = np.isfinite(determinants) & (determinants != 0)
            step[regular] = 1 / np.linalg.solve(delta[regular], slope[regular]).trace(axis1=1, axis2=2)
            step[~np.isfinite(determinants)] = np.nan
            steps[moving] = step
            roots[moving] -= step
            moving &= abs(steps) > 1e-11 * (abs(roots) + 1e-3 / lags.max())
            if not moving.any():
                break
    return roots, abs(steps) <= 1e-6 * (abs(roots) + 1 / lags.max())


def _with_conjugates(upper: Roots) -> Roots:
    return np.concatenate([upper, upper[upper.imag != 0].conj()])
