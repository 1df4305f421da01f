"""The range that a slider gets, from the model file and the values in use, and what dragging it changes."""

import math
from dataclasses import dataclass, replace

from core.analysis.disease_free import entrances
from core.model.model import FRACTION, Model, Quantity
from core.model.scenario import Scenario
from gui.formatting import round_up

STEPS = 1000
_WIDE = 1000  # a range of this many times its lower end is logarithmic
_CRAMPED = 100  # so is one from zero, if a value in use is this many times below its top


@dataclass(frozen=True)
class SliderRange:
    low: float
    high: float
    smallest: float | None = None  # given for a logarithmic slider; if `low` is 0, only the very end is 0
    is_whole: bool = False

    def including(self, value: float) -> "SliderRange":
        smallest = self.smallest if value <= 0 or not self.smallest else min(self.smallest, value)
        return replace(self, low=min(self.low, value), high=max(self.high, value), smallest=smallest)

    def value_at(self, position: int) -> float:
        if position in (0, STEPS):
            return self.high if position else self.low
        if self.smallest:
            value = float(f"{self.smallest * (self.high / self.smallest) ** (position / STEPS):.4g}")
        else:
            step = (self.high - self.low) / STEPS
            value = round(self.low + position * step, -math.floor(math.log10(step)))
        return min(max(float(round(value)) if self.is_whole else value, self.low), self.high)

    def position_of(self, value: float) -> int:
        if self.smallest:
            share = math.log(max(value / self.smallest, 1)) / math.log(self.high / self.smallest)
            return max(round(STEPS * share), int(value > self.low))
        return round(STEPS * (value - self.low) / (self.high - self.low))


def slider_range(scenario: Scenario, name: str) -> SliderRange:
    if name in scenario.parameters:
        return _parameter_range(scenario.model.parameters[name], scenario.parameters[name])
    quantity, value = scenario.model.compartments[name], scenario.initial[name]
    if quantity.high is not None:
        return _parameter_range(quantity, value)
    total = sum(scenario.initial.values()) or 100.0
    least = min(level for level in (*scenario.initial.values(), 1.0) if level > 0)
    is_whole = total >= _CRAMPED and all(float(level).is_integer() for level in scenario.initial.values())
    if donor := donor_of(scenario.model, name):
        return SliderRange(0.0, value + scenario.initial[donor] or total, is_whole=is_whole)
    if value * 10 < total and total >= _CRAMPED * least:
        return SliderRange(0.0, total, least, is_whole)
    return SliderRange(0.0, round_up(1.5 * total), is_whole=is_whole)


def donor_of(model: Model, name: str) -> str | None:
    """The susceptible compartment from which dragging `name` takes people, as making them immune would."""
    if not model.infected or name in model.infected:
        return None
    return next((first for first, members in entrances(model).items() if name in members and name != first), None)


def dragged(scenario: Scenario, name: str, value: float) -> Scenario:
    if not (donor := donor_of(scenario.model, name)):
        return scenario.with_values({name: value})
    both = scenario.initial[name] + scenario.initial[donor]
    return scenario.with_values({name: min(value, both), donor: float(f"{max(both - value, 0):.12g}")})


def _parameter_range(quantity: Quantity, value: float) -> SliderRange:
    reach = 1.0 if quantity.unit.en == FRACTION else round_up(3 * max(abs(value), 1e-100)) if value else 1.0
    low = quantity.low if quantity.low is not None else 0.0 if value >= 0 else -reach
    high = quantity.high if quantity.high is not None else reach
    if high <= low:
        high = low + reach
    if low > 0 and high >= _WIDE * low:
        return SliderRange(low, high, low)
    if low == 0 and 0 < value * _CRAMPED < high:
        return SliderRange(low, high, value / 10)
    return SliderRange(low, high)
