"""One call to `odeint`: fast, but it tells nothing of where it went wrong."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from core.solve import accuracy
from core.solve.accuracy import Array

# The status is checked instead. A filter, because `catch_warnings` is not thread-safe.
warnings.filterwarnings("ignore", category=ODEintWarning, module=r"core\.solve\.")


class OverBudget(Exception):
    """Raised from within a derivative to give the call up."""


def solve_blind(derivative: Callable[..., Any], state: Array, elapsed: Array, **options: Any) -> Array | None:
    """The states at `elapsed`, or None if `odeint` failed: it would still return plausible numbers."""
    times = np.concatenate(([0.0], elapsed))
    try:
        rows, report = odeint(
            derivative,
            state,
            times,
            rtol=accuracy.RELATIVE,
            tcrit=times[-1:],
            mxstep=accuracy.STEPS_BEFORE_RESTART,
            mxordn=accuracy.HIGHEST_ORDER,
            tfirst=True,
            full_output=True,
            **options,
        )
    except (ArithmeticError, ValueError, OverBudget):
        return None
    return rows[1:] if report["message"] == "Integration successful." else None
