"""The range that a slider gets, from what the model file says and the values in use."""

from core.model.model import FRACTION, Quantity
from core.model.scenario import Scenario
from gui.plots.rulers import round_up
from gui.widgets.slider import SliderRange

_WIDE = 1000  # a range of this many times its lower end is logarithmic
_CRAMPED = 100  # so is one from zero, if a value in use is this many times below its top


def slider_range(scenario: Scenario, name: str) -> SliderRange:
    if name in scenario.parameters:
        return _parameter_range(scenario.model.parameters[name], scenario.parameters[name])
    quantity, value = scenario.model.compartments[name], scenario.initial[name]
    if quantity.high is not None:
        return _parameter_range(quantity, value)
    total = sum(scenario.initial.values()) or 100.0
    least = min(level for level in (*scenario.initial.values(), 1.0) if level > 0)
    if value * 10 < total and total >= _CRAMPED * least:
        return SliderRange(0.0, total, least)
    return SliderRange(0.0, round_up(1.5 * total))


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
