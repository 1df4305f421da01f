"""How long a curve stays over a level."""

import numpy as np
from numpy.typing import NDArray

JUST_BEFORE = 1e-7  # days; a point this far ahead of a jump keeps a straight line from smearing it


def days_above_zero(times: NDArray[np.float64], excess: NDArray[np.float64]) -> NDArray[np.float64]:
    """Along the last axis, with a straight line between each two points. Where there is no value, nothing is over."""
    above, sizes = np.fmax(excess, 0), np.fmax(abs(excess), np.finfo(float).tiny)
    return np.asarray((above[..., :-1] + above[..., 1:]) / (sizes[..., :-1] + sizes[..., 1:]) @ np.diff(times))
