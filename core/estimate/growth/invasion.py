"""The link between a model's transmission rate and how fast a few cases grow in it. Delays are included."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from core.data.series import Floats
from core.errors import InputError
from core.estimate.transmission import infected, with_infected
from core.i18n import msg
from core.model.evaluate import evaluate
from core.model.scenario import Scenario

_COMPLEX_STEP = 1e-30
_DECADES = 10.0 ** np.arange(-16, 17)


class Invasion:
    """The model linearised at its day-0 state without the infected, with `names` multiplied by one factor.

    Whatever was scheduled for `names` is dropped. If they are all zero, the factor multiplies 1.
    """

    def __init__(self, scenario: Scenario, names: Sequence[str]) -> None:
        own = {name: scenario.parameters[name] for name in names}
        self.base = {name: value for name, value in own.items() if value} or dict.fromkeys(names, 1.0)
        self.name = next(iter(self.base))
        kept = tuple(change for change in scenario.changes if change.parameter not in names)
        self.scenario = with_infected(replace(scenario, changes=kept), {})
        self.infected = infected(scenario.model)
        self._cycle = self._find_cycle()

    @property
    def transmitting(self) -> list[str]:
        return [self.infected[place] for place in self._cycle]

    def factor_for(self, rate: float, days: Floats) -> float:
        """The factor at which cases grow at `rate`, on average over `days`. 0 if they cannot fall so fast."""
        rate = rate or 1e-8  # a fixed infectious period has the root 0 at any β

        def excess(factor: float) -> float:
            matrix = self._matrix(factor, rate, days)[np.ix_(self._cycle, self._cycle)]
            return float(np.linalg.eigvals(matrix).real.max() - rate) if np.isfinite(matrix).all() else np.nan

        low, at_zero = 0.0, excess(0.0)
        for high in _DECADES:
            if excess(high) * at_zero < 0:
                return float(brentq(excess, low, high, xtol=1e-14 * high))
            low = high
        if rate < 0 <= at_zero:
            return 0.0
        raise self._cannot_grow()

    def shape(self, factor: float, rate: float, days: Floats) -> dict[str, float]:
        """How one transmitting case is shared among the stages as cases grow at `rate`, and those that it leaves."""
        matrix, cycle = self._matrix(factor, rate, days), self._cycle
        values, vectors = np.linalg.eig(matrix[np.ix_(cycle, cycle)])
        levels = np.zeros(len(matrix))
        levels[cycle] = abs(vectors[:, values.real.argmax()])
        levels /= levels.sum()
        if rest := [place for place in range(len(matrix)) if place not in cycle]:
            leaving = max(rate, 0.01) * np.eye(len(rest)) - matrix[np.ix_(rest, rest)]
            levels[rest] = np.linalg.lstsq(leaving, matrix[rest] @ levels)[0].clip(0)
        return dict(zip(self.infected, levels.tolist(), strict=True))

    def _cannot_grow(self) -> InputError:
        return InputError(
            msg(
                "No value of {name} lets the infection spread as in the series. Check that the model has "
                "susceptible people on day 0, and that no other parameter stops transmission.",
                name=self.name,
            )
        )

    def _find_cycle(self) -> list[int]:
        """Those that lead back to themselves through others. A ward's slow exit must not cap a decline."""
        model = self.scenario.model
        slopes = self._slopes(1.0, 0.0, np.linspace(0, self.scenario.days, 9))
        reaches = abs(self._effects()).T @ abs(slopes) > 0  # [i, j]: j acts on i
        infections = [flow.infection for flow in model.flows]
        leading = abs(slopes[infections]).sum(axis=0) > 0
        for _ in self.infected:
            leading |= leading @ reaches
        if not leading.any():
            raise self._cannot_grow()
        return np.flatnonzero(leading).tolist()

    def _effects(self) -> Floats:
        model = self.scenario.model
        return model.stoichiometry[:, [[*model.compartments].index(name) for name in self.infected]]

    def _matrix(self, factor: float, rate: float, days: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return self._effects().T @ self._slopes(factor, rate, days)

    def _slopes(self, factor: float, rate: float, days: Floats) -> Floats:
        """Of each flow by each infected compartment. A value τ days old is exp(-rate·τ) times today's."""
        scenario, model = self.scenario, self.scenario.model
        days = days.clip(max(scenario.delays.values(), default=0.0))  # past any rule for the first cases
        values = scenario.values_at(days)
        values.update((name, value * factor) for name, value in self.base.items())
        values.update(scenario.initial.items())
        nudges = dict(zip(self.infected, 1j * _COMPLEX_STEP * np.eye(len(self.infected))[:, :, None], strict=True))
        values.update(nudges.items())
        for node, delay in scenario.delays.items():
            if node.name in model.compartments or node.name in self.base:
                values[node] = values[node.name] * (np.exp(min(-rate * delay, 50)) if node.name in nudges else 1)
        rates = evaluate(model.rates, model.rate_definitions, values)
        size = (len(self.infected), len(days))
        return np.array([np.broadcast_to(np.imag(flow), size).mean(axis=1) for flow in rates]) / _COMPLEX_STEP
