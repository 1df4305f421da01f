"""An ensemble adjustment Kalman filter over a model's state and the logarithm of its transmission rate."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from core.data.series import Floats
from core.estimate import transmission
from core.estimate.assimilation.likelihood import weigh_count
from core.estimate.assimilation.motion import Motion
from core.estimate.counts import Counts
from core.estimate.rt.reporting import weekday_weights
from core.model.scenario import Scenario
from core.progress import Progress

QUANTILES = (0.025, 0.5, 0.975)
_WIDEST_RANGE = np.log(40)  # of the rate, each side of the one that holds cases level
_FEWEST_INFECTED = 0.3  # an infection that has died out may be brought in again
_TINY = 1e-9


@dataclass(frozen=True, eq=False)
class Problem:
    scenario: Scenario  # its initial values are those of the first count
    offset: float  # the scenario's day at day 0 of the counts
    counts: Counts
    target: str
    reported: float
    base: dict[str, float]  # the drifting parameters, where cases stay level
    transmitting: list[str]
    first_guess: float  # the logarithm of the factor on `base`
    spread: float  # of that guess


@dataclass(frozen=True, eq=False)
class Pass:
    """By count, for the first setting; only `likelihoods` covers them all."""

    likelihoods: Floats
    factors: Floats  # quantiles
    expected: Floats  # quantiles
    states: Floats  # medians
    strays: np.ndarray  # whether each count is more likely a stray one than not


def run_filter(problem: Problem, drifts: Floats, scatters: Floats, members: int, seed: int, progress: Progress) -> Pass:
    """One filter for each pair of a drift and a scatter, side by side and with the same random numbers."""
    counts, weights = problem.counts, weekday_weights(problem.counts)
    ensemble = _Ensemble(problem, drifts, members, seed)
    ends = counts.days if counts.is_level else counts.ends
    starts = np.concatenate([ends[:1], ends[:-1]]) if counts.is_level else counts.starts
    day, likelihoods, strays, rows = starts[0], np.zeros(len(drifts)), np.zeros(len(drifts)), []
    for place, (start, end, count, weight) in enumerate(zip(starts, ends, counts.values, weights, strict=True)):
        for days in (np.arange(day, start), np.arange(start, end)):  # any gap, then the period
            ensemble.advance(days, partial(progress, place / len(counts)))
        day, before = end, ensemble.log_expected() + np.log(weight)
        mean, variance = before.mean(axis=1), before.var(axis=1, ddof=1) + _TINY
        # Two strays in a row are no accident.
        new_mean, new_variance, strays, likelihood = weigh_count(count, mean, variance, scatters**-2, strays < 0.5)
        likelihoods += likelihood
        deviations = before - mean[:, None]
        shifts = (new_mean - mean)[:, None] + deviations * (np.sqrt(new_variance / variance) - 1)[:, None]
        ensemble.adjust(deviations / (variance[:, None] * (members - 1)), shifts)
        if strays.max() > 0.05:
            miss = abs(np.log(count + 0.5) - np.logaddexp(mean, np.log(0.5))).clip(max=1.5)
            ensemble.doubt(strays * (strays > 0.05), miss * min(1.0, (end - start) / 7))
        factors, expected = np.quantile([ensemble.period_rates[0], (before + shifts)[0]], QUANTILES, axis=1).T
        rows.append(
            (np.exp(factors), np.exp(expected) / weight, np.median(ensemble.state[:-1, 0], axis=1), strays[0] >= 0.5)
        )
    return Pass(likelihoods, *map(np.array, zip(*rows, strict=True)))


class _Ensemble:
    """Arrays end in an axis of settings and one of members."""

    def __init__(self, problem: Problem, drifts: Floats, members: int, seed: int) -> None:
        scenario, names = problem.scenario, list(problem.scenario.model.compartments)
        self._problem, self._drifts, self._members = problem, drifts[:, None], members
        self._random = np.random.default_rng(seed)
        self._motion = Motion(scenario, problem.base, None if problem.counts.is_level else problem.target)
        self._observed = names.index(problem.target) if problem.counts.is_level else -1
        self._transmitting = [names.index(name) for name in problem.transmitting]
        self._populations = [
            (names.index(source), [names.index(name) for name in rest])
            for source, rest in transmission.populations(scenario.model)
        ]
        shape = (len(drifts), members)
        self.state = np.array([*scenario.initial.values(), 0.0])[:, None, None] + np.zeros(shape)
        self.rates = problem.first_guess + problem.spread * self._noise() + np.zeros(shape)
        self.period_rates = self.rates.copy()
        self._scale([names.index(name) for name in transmission.infected(scenario.model)], self._noise())

    def advance(self, days: Floats, check_in: Callable[[], None]) -> None:
        if not len(days):
            return
        self.state[-1], self.period_rates = 0.0, np.zeros_like(self.rates)
        for day in days:
            check_in()
            self._wander()
            flat = self.state.reshape(len(self.state), -1)
            moved = self._motion.through_day(flat, np.exp(self.rates).ravel(), float(day + self._problem.offset))
            self.state = moved.reshape(self.state.shape)
            self.period_rates += self.rates / len(days)

    def log_expected(self) -> Floats:
        return np.log(self._problem.reported * self.state[self._observed] + 1e-3)

    def adjust(self, leverage: Floats, shifts: Floats) -> None:
        """Each quantity follows the shift in the expected count, as far as the ensemble shows them to go together."""

        def following(values: Floats) -> Floats:
            return np.asarray((values * leverage).sum(axis=-1, keepdims=True) * shifts)

        self.rates, self.period_rates = (
            (rates + following(rates)).clip(-_WIDEST_RANGE, _WIDEST_RANGE) for rates in (self.rates, self.period_rates)
        )
        self._scale(slice(-1), following(np.log(self.state[:-1] + _TINY)))

    def doubt(self, chance: Floats, miss: Floats) -> None:
        """A count far from its forecast may be the first of a sudden change: make room for the next to say so."""
        jumps = np.sqrt(chance)[:, None] * self._problem.spread * self._noise()
        self.rates, self.period_rates = self.rates + jumps, self.period_rates + jumps
        self._scale(self._transmitting, (np.sqrt(chance) * miss)[:, None] * self._noise())

    def _wander(self) -> None:
        infected = self.state[self._transmitting].sum(axis=0) + _TINY
        # With hardly a case, the counts say nothing of the rate: what was known of it fades.
        fading = 0.1 * np.exp(-np.median(infected, axis=1, keepdims=True) * self._problem.reported / 2)
        spreads = np.sqrt(self._drifts**2 + 2 * fading * self._problem.spread**2)
        self.rates = (self.rates * (1 - fading) + spreads * self._noise()).clip(-_WIDEST_RANGE, _WIDEST_RANGE)
        chance = np.sqrt((0.4 / infected).clip(max=0.2)) * self._noise()  # who happens to infect whom
        self._scale(self._transmitting, np.maximum(chance, np.log(_FEWEST_INFECTED / infected)))

    def _scale(self, rows: list[int] | slice, logs: Floats) -> None:
        """Multiplies compartments, so none turns negative. The susceptible make up each population's total."""
        changes = np.zeros_like(self.state)
        changes[rows] = self.state[rows] * np.expm1(logs.clip(-5, 5))
        for source, rest in self._populations:
            taken = changes[rest].sum(axis=0)
            share = np.minimum(1.0, 0.5 * self.state[source] / np.maximum(taken, _TINY))
            share[taken <= 0] = 1.0
            changes[rest] *= share
            changes[source] = -taken * share
        self.state = (self.state + changes).clip(0)

    def _noise(self) -> Floats:
        values = self._random.standard_normal(self._members)
        return np.asarray((values - values.mean()) / values.std())
