"""Follows a series with a model whose transmission rate drifts, correcting both at each count."""

from dataclasses import dataclass

import numpy as np

from core.analysis.dynamics import Dynamics
from core.analysis.reproduction import counts_infections, reproduction_at
from core.csv_output import Column
from core.data.series import Floats, Series
from core.errors import InputError
from core.estimate import transmission
from core.estimate.assimilation.ensemble import Pass, Problem, run_filter
from core.estimate.assimilation.start import problem_of
from core.estimate.counts import Calendar, Counts, raw_counts_of
from core.estimate.rt.cautions import FEW_CASES
from core.estimate.rt.reporting import weekday_weights, without_false_zeros
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from core.progress import Progress, ignore_progress

SEED = 1
_DRIFTS = np.array([0.02, 0.04, 0.08, 0.16, 0.32])  # a day, as shares of the first guess's spread
_SCATTERS = np.array([0.02, 0.06, 0.12, 0.2, 0.33, 0.55, 0.9])
_TRIAL_MEMBERS, _MEMBERS = 48, 600
_MOST_STRAYS = 0.1
_LARGEST_USUAL_MISS = np.log(1.5)
_FEW_SUSCEPTIBLE = 0.1


@dataclass(frozen=True)
class Estimate:
    """A value for each count, with its 95% band."""

    lower: tuple[float, ...]
    median: tuple[float, ...]
    upper: tuple[float, ...]

    @classmethod
    def of(cls, quantiles: Floats) -> "Estimate":
        return cls(*map(tuple, quantiles.T.tolist()))


@dataclass(frozen=True)
class Assimilation:
    calendar: Calendar
    days: tuple[float, ...]  # since the series' first value
    observed: tuple[float, ...]
    expected: Estimate  # the count, on an average day of the week
    spans: tuple[float, ...] | None  # the days that each count covers; None for a level
    drifting: tuple[str, ...]  # the parameters, which keep their proportions
    rate: Estimate  # of `parameter`, during each period
    reproduction: Estimate | None
    strays: tuple[bool, ...]  # counts too far from their forecast to be believed alone
    is_followed: bool  # whether the model keeps close enough to the counts for the estimates to mean anything
    reported: float
    scatter: float  # of a count, beyond Poisson's, as a share of it
    assumptions: tuple[Message, ...]
    warnings: tuple[Message, ...]

    @property
    def parameter(self) -> str:
        return self.drifting[0]


def assimilate(
    scenario: Scenario,
    series: Series,
    observe: str | None = None,
    population: float | None = None,
    reported: float = 1.0,
    skip_negative: bool = False,
    seed: int = SEED,
    progress: Progress = ignore_progress,
) -> Assimilation:
    """`observe` names the flow or compartment that the series counts, and `reported` the share that it catches."""
    if seed < 0:
        raise InputError(msg("The seed cannot be {seed}. Give a whole number, 0 or more.", seed=seed))
    counts = without_false_zeros(raw_counts_of(series, skip_negative))
    sized = transmission.resized(scenario, series.population if population is None else population)
    problem = problem_of(sized, series, counts, observe, reported)
    drifts, scatters = (grid.ravel() for grid in np.meshgrid(_DRIFTS * problem.spread, _SCATTERS))
    trial = run_filter(problem, drifts, scatters, _TRIAL_MEMBERS, seed, lambda done: progress(0.6 * done))
    # A mean by likelihood rather than the best, which a few counts would choose by luck.
    weights = np.exp(trial.likelihoods - trial.likelihoods.max())
    drift, scatter = (np.sqrt(np.average(grid**2, weights=weights))[None] for grid in (drifts, scatters))
    found = run_filter(problem, drift, scatter, _MEMBERS, seed, lambda done: progress(0.6 + 0.4 * done))
    name, counts = next(iter(problem.base)), problem.counts
    is_own = population is None and series.population is None
    return Assimilation(
        calendar=counts.calendar,
        days=tuple(counts.days.tolist()),
        observed=tuple(counts.values.tolist()),
        expected=Estimate.of(found.expected),
        spans=None if counts.is_level else tuple(counts.widths.tolist()),
        drifting=tuple(problem.base),
        rate=Estimate.of(found.factors * problem.base[name]),
        reproduction=_reproduction(problem, found),
        strays=tuple(found.strays.tolist()),
        is_followed=_is_followed(counts, found),
        reported=reported,
        scatter=float(scatter[0]),
        assumptions=_assumptions(problem, scenario),
        warnings=(*counts.warnings, *_warnings(problem, found, is_own)),
    )


def assimilation_columns(result: Assimilation) -> list[Column]:
    columns: list[Column] = [("date", [result.calendar.time_of(day) for day in result.days])]
    columns.append(("observed", result.observed))
    blank = (float("nan"),) * len(result.days)
    for name, estimate in (("filtered", result.expected), ("beta", result.rate), ("r", result.reproduction)):
        estimate = estimate or Estimate(blank, blank, blank)
        columns += [(name, estimate.median), (f"{name}_lower", estimate.lower), (f"{name}_upper", estimate.upper)]
    return [*columns, ("stray", [int(is_stray) for is_stray in result.strays])]


def _reproduction(problem: Problem, found: Pass) -> Estimate | None:
    """At the median state, so the band is that of the rate alone."""
    if not counts_infections(problem.scenario.model):
        return None
    counts = problem.counts
    dynamics = Dynamics.of(problem.scenario, (counts.starts + counts.ends) / 2 + problem.offset)
    # A period's rate goes with the state at its middle.
    states = found.states if counts.is_level else (found.states + np.vstack([found.states[:1], found.states[:-1]])) / 2
    bounds = [
        reproduction_at(dynamics.with_values({name: base * factors for name, base in problem.base.items()}), states.T)
        for factors in found.factors.T
    ]
    return Estimate.of(np.array(bounds).T) if np.isfinite(bounds).all() else None


def _assumptions(problem: Problem, given: Scenario) -> tuple[Message, ...]:
    names = ", ".join(map(symbol_text, problem.base))
    notes = [
        msg(
            "Only the transmission rate ({names}) drifts. The other parameters are the model's, and taken as right. "
            "The population is {population}, and {percent:g}% of cases are reported, with no delay.",
            names=names,
            population=transmission.people_text(transmission.population_of(problem.scenario)),
            percent=100 * problem.reported,
        ),
        msg(
            "The filter moves forward through the counts. For up to three weeks after a sudden change, its estimate "
            "lags and its band is too narrow."
        ),
    ]
    if any(change.parameter in problem.base for change in given.changes):
        notes.append(msg("The changes scheduled for {names} were set aside.", names=names))
    return tuple(notes)


def _is_followed(counts: Counts, found: Pass) -> bool:
    misses = abs(np.log((found.expected[:, 1] * weekday_weights(counts) + 5) / (counts.values + 5)))
    return bool(found.strays.mean() <= _MOST_STRAYS and np.median(misses) <= _LARGEST_USUAL_MISS)


def _warnings(problem: Problem, found: Pass, is_own_population: bool) -> list[Message]:
    counts, scenario, warnings = problem.counts, problem.scenario, []
    if is_own_population:
        warnings.append(msg("The series gives no population, so the model's was used. Give the real one."))
    if not _is_followed(counts, found):
        warnings.append(
            msg(
                "The model cannot follow these counts, so do not trust the estimates. "
                "Check the population and the model's durations, or try weekly totals."
            )
        )
    elif found.strays[-1]:
        warnings.append(
            msg("The last count is far from its forecast. It is incomplete, a backlog, or the start of a change.")
        )
    sources = [[*scenario.initial].index(name) for name in transmission.susceptible_hosts(scenario.model)]
    left = found.states[:, sources].sum(axis=1)
    if left.min() < _FEW_SUSCEPTIBLE * left[0]:
        warnings.append(
            msg(
                "The model nearly runs out of susceptible people, and the transmission rate rises to make up for it. "
                "Check the population and the share reported."
            )
        )
    if np.median(counts.values * 7 / counts.widths) < FEW_CASES:
        warnings.append(msg("Most weeks have too few cases to say much about transmission."))
    return warnings
