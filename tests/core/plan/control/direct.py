"""The shortest intervention by direct transcription: a general optimiser that knows nothing of phases."""

from functools import lru_cache

import numpy as np
from scipy.optimize import minimize


def _steps(beta, gamma, s, i, h, count):
    """Classical Runge-Kutta, for many candidates at once."""

    def change(y):
        return np.array([-beta * y[0] * y[1], (beta * y[0] - gamma) * y[1]])

    y, levels = np.array([s, i]), []
    for _ in range(count):
        k1 = change(y)
        k2 = change(y + h / 2 * k1)
        k3 = change(y + h / 2 * k2)
        y = y + h / 6 * (k1 + 2 * k2 + 2 * k3 + change(y + h * k3))
        levels.append(y[1])
    return *y, levels


def optimised(beta, gamma, cap, strongest, s0, i0, guess, pieces=30):
    """The start and end of the briefest run of `pieces` equal steps of cut, from a guess of (start, length)."""

    @lru_cache(maxsize=1)
    def margins(x):
        x = np.array(x)[:, None] + 1e-20j * np.eye(len(x))  # complex steps give the derivatives
        ones = np.ones(len(x))
        s, i, levels = _steps(beta, gamma, s0 * ones, i0 * ones, guess[0] * x[0] / 60, 60)
        levels = levels[-1:]
        for cut in x[2:]:
            s, i, more = _steps((1 - cut) * beta, gamma, s, i, guess[1] * x[1] / pieces / 2, 2)
            levels += more
        rebound = i + s - gamma / beta * (1 + np.log(beta / gamma * s))
        return 1 - np.array([*levels, rebound]) / cap

    kept = {"type": "ineq", "fun": lambda x: margins((*x,)).real[:, 0], "jac": lambda x: margins((*x,)).imag * 1e20}
    best = minimize(
        lambda x: 10 * x[1],
        [1, 1, *[0.8 * strongest] * pieces],
        jac=lambda x: 10 * np.eye(len(x))[1],
        bounds=[(0, 2), (0.05, 2), *[(0, strongest)] * pieces],
        constraints=kept,
        method="SLSQP",
        options={"maxiter": 300, "ftol": 1e-7},
    )
    assert best.success
    start = guess[0] * best.x[0]
    return start, start + guess[1] * best.x[1]
