"""The value of a parameter at which a model's first cases grow at a given rate."""

from collections.abc import Mapping

import numpy as np

from core.data.series import Floats
from core.model.evaluate import Values, evaluate
from core.model.scenario import Scenario

_FEW = 1e-20
_HALVINGS = 24
_DEPTH = 1e-18  # how far below its upper bound a value is sought: a mass-action β can be 1e-10


def excess_growth(scenario: Scenario, varied: Mapping[str, Floats], rates: Floats, day: float) -> Floats:
    """For each set of `varied`, above 0 if the infected would outgrow `rates`. NaN where that cannot be told."""
    model = scenario.model
    values = scenario.values_at(day)
    values.update([*scenario.initial.items(), *varied.items()])
    delays = [node.delay for node in model.delayed]
    lengths = dict(zip(model.delayed, evaluate(delays, model.definitions_for(delays), values), strict=True))
    # A complex step in each infected compartment in turn: the first axis is the compartment, the second the set.
    steps = 1j * _FEW * np.eye(len(model.infected))[:, :, None] * np.ones(len(rates))
    values.update(zip(model.infected, steps, strict=True))
    for node, length in lengths.items():
        earlier = np.exp((-rates * length).clip(-50, 50)) if node.name in model.infected else 1.0
        values[node] = values[node.name] * earlier
    flows = np.array([np.imag(rate) + np.zeros(steps.shape[1:]) for rate in _rates(scenario, values)])
    columns = [list(model.compartments).index(name) for name in model.infected]
    with np.errstate(all="ignore"):
        matrices = np.einsum("fi,fjs->sij", model.stoichiometry[:, columns], flows) / _FEW
    valid = np.isfinite(matrices).all(axis=(1, 2))
    growth = np.linalg.eigvals(np.where(valid[:, None, None], matrices, 0.0)).real.max(axis=1)
    return np.where(valid, growth - rates, np.nan)


def _rates(scenario: Scenario, values: Values) -> list[Floats]:
    return evaluate(scenario.model.rates, scenario.model.rate_definitions, values)


def value_for_growth(
    scenario: Scenario, varied: Mapping[str, Floats], name: str, bounds: tuple[float, float], rates: Floats, day: float
) -> Floats:
    """NaN where no value within `bounds` gives that growth."""
    low, high = (np.full(len(rates), bound) for bound in (max(bounds[0], bounds[1] * _DEPTH), bounds[1]))

    def side(values: Floats) -> Floats:
        return np.sign(excess_growth(scenario, {**varied, name: values}, rates, day))

    low_side = side(low)
    is_between = low_side * side(high) < 0
    for _ in range(_HALVINGS if is_between.any() else 0):
        middle = np.sqrt(low * high)
        is_low = side(middle) == low_side
        low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
    return np.where(is_between, np.sqrt(low * high), np.nan)
