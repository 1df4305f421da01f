"""Sums up each day as it is reached, so that memory grows with runs plus days, not with their product."""

import numpy as np

from core.model.evaluate import evaluate
from core.model.scenario import Scenario
from core.plan.random_runs import LEVELS
from core.plan.stochastic.ensemble import MOST_PATHS, Spread, recorded_curves
from core.solve.accuracy import Array
from core.solve.curves import Measure, ModelCurve


class Recorder:
    def __init__(self, scenario: Scenario, days: Array, runs: int) -> None:
        model = scenario.model
        self._scenario, self._days, self._curves = scenario, days, recorded_curves(model)
        self._outputs = [curve.name for curve in self._curves if curve.measure is Measure.OUTPUT]
        self._formulas = [model.outputs[name].formula for name in self._outputs]
        self._definitions = model.definitions_for(self._formulas)
        # Values that some run really had, so that a band holds whole people.
        self._ranks = np.ceil(np.round(np.array(LEVELS) * runs, 6)).astype(int) - 1
        self._rows = np.full((len(self._curves), len(LEVELS) + 1 + min(runs, MOST_PATHS), len(days)), np.nan)
        self._highest, self._last = np.full((2, len(self._curves), runs), np.nan)
        self._before: dict[str, Array] = {}
        self._index = 0

    @property
    def next_day(self) -> float:
        return float(self._days[self._index])

    def record(self, state: Array) -> None:
        model, index, day = self._scenario.model, self._index, self.next_day
        now = dict(zip([*model.compartments, *model.totals], state.copy(), strict=False))
        if self._formulas:
            values = self._scenario.values_at(day)
            values.update({name: now[name] for name in model.compartments})
            for name, value in zip(self._outputs, evaluate(self._formulas, self._definitions, values), strict=True):
                now[name] = np.where(np.isfinite(value), value, np.nan) + np.zeros(state.shape[1])
        for place, curve in enumerate(self._curves):
            if curve.measure is not Measure.DAILY:
                self._keep(place, index, now[curve.name])
            elif index and not day % 1:  # as in a trajectory, a day's total stands at its start
                self._keep(place, index - 1, now[curve.name] - self._before[curve.name])
        self._before, self._index = now, index + 1

    def spreads(self) -> dict[ModelCurve, Spread]:
        count = len(LEVELS)
        return {
            curve: Spread(rows[:count], rows[count], rows[count + 1 :], highest, last)
            for curve, rows, highest, last in zip(self._curves, self._rows, self._highest, self._last, strict=True)
        }

    def _keep(self, place: int, index: int, values: Array) -> None:
        column, count = self._rows[place, :, index], len(LEVELS)
        column[count], column[count + 1 :] = values.mean(), values[:MOST_PATHS]
        if not np.isnan(column[count]):  # an output without a value in some run has no band that day
            column[:count] = np.sort(values)[self._ranks]
        np.fmax(self._highest[place], values, out=self._highest[place])
        self._last[place] = values
