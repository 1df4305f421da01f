"""What a check is. None may use `assert`, which the executable leaves out."""

import math
from collections.abc import Callable

Check = tuple[str, Callable[[], object]]  # a name, and what raises if it fails


class CheckFailed(Exception):
    pass


def require(condition: object, found: object) -> None:
    if not condition:
        raise CheckFailed(str(found)[:2000])


def require_near(found: str | float, expected: float, within: float = 1e-4) -> None:
    require(math.isclose(float(found), expected, rel_tol=within), f"{found} ≠ {expected}")
