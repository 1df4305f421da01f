"""Carries a whole ensemble through a day of its model, each member with its own transmission rate."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.integrate import odeint

from core.analysis.dynamics import Dynamics
from core.data.series import Floats
from core.errors import ComputationError
from core.i18n import msg
from core.model.scenario import Scenario
from core.solve import blind  # noqa: F401  (silences odeint's warning; its status is checked)
from core.solve.breakpoints import breakpoints
from core.solve.codegen import has_state_switch

_LONGEST_STRIDE = 0.8  # a step times the fastest rate; Runge–Kutta then errs by about 0.1%, far below any count's noise
_MOST_STEPS = 24  # in a day; beyond that an implicit solver is cheaper
_DRAIN = 4.0  # a flow that stops when empty takes its last people at this rate


class Motion:
    """A state has a row for each compartment, then one that totals `flow`, and a column for each member."""

    def __init__(self, scenario: Scenario, base: Mapping[str, float], flow: str | None) -> None:
        model = scenario.model
        self._scenario, self._base = scenario, base
        names = list(model.compartments)
        counted = [flow is not None and each.name == flow for each in model.flows]
        self._effects = np.vstack([model.stoichiometry[:, : len(names)].T, counted])
        sources = [(row, names.index(each.source), each) for row, each in enumerate(model.flows) if each.source]
        self._stopping = [(row, source) for row, source, each in sources if each.stop_when_empty]
        self._outflows = (self._effects[:-1] < 0).astype(float)
        self._inflows = (self._effects[:-1] > 0).astype(float)[[name in model.infected for name in names]].sum(axis=0)
        self._infected = np.array([name in model.infected for name in names], dtype=float)
        self._cuts = np.array(breakpoints(scenario))
        self._has_switch = has_state_switch(model)

    def through_day(self, state: Floats, factors: Floats, day: float) -> Floats:
        cuts = self._cuts[(self._cuts > day) & (self._cuts < day + 1)].tolist()
        drifting = {name: value * factors for name, value in self._base.items()}
        with np.errstate(all="ignore"):
            for start, end in pairwise([day, *cuts, day + 1]):
                dynamics = Dynamics.of(self._scenario, (start + end) / 2).with_values(drifting)
                state = self._leg(dynamics, state, start + 1e-9, end - start - 2e-9)
        if not np.isfinite(state).all() or state.min() < -1e-6 * max(1.0, state.max()):
            raise ComputationError(
                msg(
                    "The filter stopped on day {day:g} of the model, where a compartment fell below zero or a rate "
                    "had no value. Check in Explore that the model runs, also with a higher transmission rate.",
                    day=day,
                )
            )
        return state.clip(0)

    def _flows(self, dynamics: Dynamics, day: float, state: Floats) -> Floats:
        flows = replace(dynamics, day=day).flows(state[:-1], rationed=False)
        for row, source in self._stopping:
            flows[row] = np.minimum(flows[row], _DRAIN * state[source])
        return flows

    def _leg(self, dynamics: Dynamics, state: Floats, start: float, length: float) -> Floats:
        def change(day: float, levels: Floats) -> Floats:
            return self._effects @ self._flows(dynamics, day, levels)

        flows = self._flows(dynamics, start, state)
        leaving = (self._outflows @ flows / (state[:-1] + 1e-9)).max()
        growing = (self._inflows @ flows / (self._infected @ state[:-1] + 1)).max()
        steps = max(leaving, growing, 6.0 * self._has_switch, 1e-9) * length / _LONGEST_STRIDE
        if not math.isfinite(steps):
            return state * np.nan
        if steps <= _MOST_STEPS:
            step, moved = length / math.ceil(steps), state
            for place in range(math.ceil(steps)):
                day = start + place * step
                first = change(day, moved) if place else self._effects @ flows
                second = change(day + step / 2, moved + step / 2 * first)
                third = change(day + step / 2, moved + step / 2 * second)
                moved = moved + step / 6 * (first + 2 * (second + third) + change(day + step, moved + step * third))
            if moved.min() >= 0:
                return moved
        size = len(state)
        rows, report = odeint(  # members side by side, so that the Jacobian is a narrow band
            lambda levels, day: change(day, levels.reshape(-1, size).T).T.ravel(),
            state.T.ravel(),
            [start, start + length],
            rtol=1e-3,
            atol=1e-7,
            ml=size - 1,
            mu=size - 1,
            tcrit=[start + length],
            mxstep=2000,
            full_output=True,
        )
        solved = np.ascontiguousarray(rows[-1].reshape(-1, size).T)
        return solved if report["message"] == "Integration successful." else solved * np.nan
