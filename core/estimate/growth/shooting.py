"""Finds, by running a model, the start and the transmission rates with which it grows as a series' phases did."""

from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from core.data.series import Floats, Series
from core.errors import InputError
from core.estimate import transmission
from core.estimate.counts import counts_of
from core.estimate.fit.problem import restarted
from core.estimate.growth.invasion import Invasion
from core.estimate.growth.phases import Growth
from core.i18n import msg
from core.model.expression import Name
from core.model.model import Change
from core.model.scenario import Scenario
from core.progress import Progress
from core.solve.curves import ModelCurve
from core.solve.trajectory import Trajectory, simulate

_SEED_ROUNDS, _SEARCH_STEPS = 12, 14


class Shooting:
    """A factor multiplies `invasion.base`, and there is one for each phase."""

    def __init__(
        self, growth: Growth, series: Series, scenario: Scenario, target: ModelCurve, progress: Progress
    ) -> None:
        names = transmission.transmission_parameters(scenario.model)
        self._counts = counts = counts_of(series)
        self._growth, self._target, self._progress = growth, target, progress
        self._origin = 0.0 if counts.is_level else min(0.0, float(np.floor(counts.starts[0])))
        # A week dated by its last day opens six days sooner.
        early = 0.0 if counts.is_level else min(0.0, round(np.median(counts.ends - counts.days) - counts.spacing))
        last = float(counts.days[-1] + 1 if counts.is_level else counts.ends[-1]) - self._origin
        self._edges = [0.0, *(day + early - self._origin for day in growth.breaks), last]
        self._rates = [phase.rate or 0.0 for phase in growth.phases]
        start = growth.calendar.start and growth.calendar.start + timedelta(self._origin)
        placed = replace(restarted(transmission.resized(scenario, growth.population), start), days=last, preset=None)
        self.invasion = Invasion(placed, names)
        self._seeded, model = self.invasion.scenario, scenario.model
        nodes = model.nodes(*(flow.rate for flow in model.flows if flow.infection))
        lags = [delay for node, delay in placed.delays.items() if node in nodes and node.name == self.invasion.name]
        # Where a change acts late, it is made that much sooner.
        self.lead = 0.0 if Name(self.invasion.name) in nodes else min(lags, default=0.0)

    def factors(self, allow_for_depletion: bool) -> list[float]:
        spans = zip(self._rates, pairwise(self._edges), strict=True)
        factors = [self.invasion.factor_for(rate, _days_within(*span)) for rate, span in spans]
        self._seed(factors, allow_for_depletion)
        if allow_for_depletion:
            for place in range(1, len(factors)):
                factors[place] = self._factor_in_run(factors, place)
        return factors

    def scenario_with(self, factors: list[float]) -> Scenario:
        base = self.invasion.base.items()
        days = [max(day - self.lead, day / self._edges[-1]) for day in self._edges[1:]]
        changes = [
            Change(name, day, value * factor)
            for day, factor in zip(days, factors[1:], strict=False)
            for name, value in base
        ]
        scenario = self._seeded.with_values({name: value * factors[0] for name, value in base})
        return replace(scenario, changes=(*scenario.changes, *changes))

    def _seed(self, factors: list[float], allow_for_depletion: bool) -> None:
        """Starts the model with as many infected as give the first phase's cases. May correct the first factor."""
        shape = self.invasion.shape(factors[0], self._rates[0], _days_within(*self._edges[:2]))
        population = transmission.population_of(self._seeded)
        amount = 1e-9 * population * float(np.exp(-max(self._rates[0], 0) * self._edges[1]))
        for _ in range(_SEED_ROUNDS):
            self._seeded = transmission.with_infected(self.invasion.scenario, {k: v * amount for k, v in shape.items()})
            if allow_for_depletion:
                factors[0] = self._factor_in_run(factors, 0)
            ratio = self.ratios(self.run(factors[:1], self._edges[1] + self._counts.widths.max()))[0]
            if not 0 < ratio < np.inf or abs(ratio - 1) < 1e-3:
                break
            amount /= ratio
        if not 0 < ratio < np.inf:
            raise InputError(
                msg("The first phase gives the model nothing to start from. Remove its turning point, or start later.")
            )
        if ratio < 0.9:
            raise transmission.too_few_people(self._seeded)

    def _factor_in_run(self, factors: list[float], place: int) -> float:
        """The nearest factor at which the running model grows over this phase as the series did."""
        first, last = self._edges[place : place + 2]
        if not factors[place]:
            return 0.0

        def excess(log_factor: float) -> float:
            run = self.run([*factors[:place], float(np.exp(log_factor))], last)
            levels = sum(run.compartments[name] for name in self.invasion.transmitting)
            before, after = np.interp([first, last], run.times, levels)
            if run.stop or min(before, after) <= 0:
                return -1e3
            return float(np.log(after / before)) - self._rates[place] * (last - first)

        near, step = float(np.log(factors[place])), 0.02
        direction = 1 if excess(near) < 0 else -1
        for _ in range(_SEARCH_STEPS):
            far = near + direction * step
            if direction * excess(far) >= 0:
                return float(np.exp(brentq(excess, near, far, xtol=1e-7)))
            near, step = far, step * 1.35
        if direction < 0:
            return 0.0
        if stop := self.run(factors[: place + 1], last).stop:
            raise InputError(stop.message)
        raise transmission.too_few_people(self._seeded)

    def run(self, factors: list[float], days: float = 0) -> Trajectory:
        done = (len(factors) - 1) / len(self._rates)
        return simulate(
            replace(self.scenario_with(factors), days=days or self._edges[-1]), progress=lambda _: self._progress(done)
        )

    def ratios(self, run: Trajectory) -> Floats:
        """The model's total over the series', in each phase."""
        counts = self._counts
        if counts.is_level:
            expected = np.interp(counts.days, run.times, self._target.values(run))
        else:
            spans = np.array([counts.starts, counts.ends]) - self._origin
            expected = np.diff(np.interp(spans, run.times, run.cumulative[self._target.name]), axis=0)[0]
        phases = np.searchsorted(self._growth.breaks, counts.days, side="right")
        with np.errstate(all="ignore"):
            return np.bincount(phases, expected) / np.bincount(phases, counts.values)


def _days_within(first: float, last: float) -> Floats:
    """Where to read what varies in time, such as a season."""
    return first + (np.arange(24) + 0.5) / 24 * (last - first)
