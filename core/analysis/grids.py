"""The ranges over which a parameter is varied."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from core.analysis.dynamics import Array
from core.errors import InputError
from core.i18n import Message, msg
from core.model.model import FRACTION
from core.model.scenario import Scenario, check_parameter
from core.model.symbols import symbol_text

_WIDE = 100


class Quantity(StrEnum):
    """What a map shows."""

    R0 = "r0"
    R_AT_START = "r_start"
    PEAK = "peak"
    FINAL_SIZE = "final_size"

    @property
    def needs_runs(self) -> bool:
        return self in (Quantity.PEAK, Quantity.FINAL_SIZE)


@dataclass(frozen=True)
class Varied:
    name: str
    low: float
    high: float

    @property
    def is_wide(self) -> bool:
        return is_wide(self.low, self.high)


def checked_parameter(scenario: Scenario, name: str) -> str:
    check_parameter(scenario.model, name)
    return name


def overridden(scenario: Scenario, *names: str) -> list[Message]:
    """A caution for each of `names` whose varied value a scheduled change replaces."""
    days = {name: [change.day for change in scenario.changes if change.parameter == name] for name in names}
    return [
        msg(
            "{name} takes the varied value only until its scheduled change on day {day:g}. Remove its changes to "
            "vary it throughout.",
            name=symbol_text(name),
            day=min(changes),
        )
        for name, changes in days.items()
        if changes and min(changes) < scenario.days
    ]


def checked_range(scenario: Scenario, name: str, low: float, high: float) -> None:
    for value in (low, high):
        scenario.with_values({name: value})
    if not high - low > 1e-9 * max(abs(low), abs(high)):
        raise InputError(
            msg(
                "The range of {name} goes from {low:g} to {high:g}. Make its end greater than its start.",
                name=name,
                low=low,
                high=high,
            )
        )


def is_wide(low: float, high: float) -> bool:
    """Such a range is covered, and drawn, on a logarithmic scale."""
    return low > 0 and high >= _WIDE * low


def spread(low: float, high: float, count: int) -> Array:
    return np.geomspace(low, high, count) if is_wide(low, high) else np.linspace(low, high, count)


def usual_range(scenario: Scenario, name: str) -> tuple[float, float]:
    """One that shows what the parameter does around its present value."""
    quantity = scenario.model.parameters.get(name) or scenario.model.compartments[name]
    value = scenario.parameters[name] if name in scenario.parameters else scenario.initial[name]
    if quantity.unit.en == FRACTION:
        return 0.0, 1.0
    if value == 0:
        return 0.0, quantity.high or (sum(scenario.initial.values()) if name in scenario.initial else 0.0) or 1.0
    low, high = sorted(float(f"{value * factor:.2g}") for factor in (0.1, 2.0))
    return low, high
