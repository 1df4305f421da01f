"""Runs one plan, and measures its peak and its time over capacity between the points that would be drawn."""

from dataclasses import replace

import numpy as np

from core.errors import ComputationError
from core.i18n import msg
from core.model.model import INFECTIONS
from core.model.scenario import LONGEST_HORIZON, Scenario
from core.plan.comparison.result import Outcome
from core.plan.crossings import JUST_BEFORE, days_above_zero
from core.plan.interventions.plans import Plan, apply_plan
from core.plan.interventions.steering import vaccinated_total
from core.plan.interventions.targets import DEATHS
from core.plan.interventions.watch import Watch
from core.progress import Progress
from core.solve.sampling import simulate_for_drawing
from core.solve.trajectory import Array, Trajectory, simulate

FURTHER = 4  # how many horizons ahead a rebound is looked for
_PARTS = np.linspace(0, 1, 64, endpoint=False)[1:]
_MOST_SUMMITS, _MOST_CROSSINGS = 6, 200
_NOISE = 1e-8
_SOME_PEOPLE = 5  # fewer at any time, and the model may be in fractions or thousands


def looking_further(baseline: Scenario, plans: tuple[Plan, ...]) -> Scenario:
    """With a horizon well past both its own and the end of every intervention."""
    days = [day for plan in plans for one in plan.interventions for day in (one.start, one.end or 0.0)]
    return replace(baseline, days=min(FURTHER * max([baseline.days, *days]), LONGEST_HORIZON))


def outcome_of(baseline: Scenario, plan: Plan, watch: Watch, progress: Progress, since: float = 0.0) -> Outcome:
    """The peak and the time over capacity count only from day `since`."""
    scenario = apply_plan(baseline, plan)

    def watched(run: Trajectory, first: float) -> tuple[Array, Array, Array | None]:
        known = ~np.isnan(values := watch.curve.values(run))
        known &= run.times >= min(first, run.times[known].max(initial=0.0))
        if not known.any():
            lack = msg("The curve {name} has no value in this run. Watch another.", name=watch.curve.name)
            raise ComputationError(run.stop.message if run.stop else lack)
        return run.times[known], values[known], watch.capacities(baseline, plan, run.times[known])

    run = simulate_for_drawing(scenario, progress)
    times, values, capacities = watched(run, since)
    if len(times) > 1:
        closer = _closer_times(times, values, capacities)
        run = simulate(scenario, np.union1d(run.times, closer[closer > 0]), progress=progress)
        times, values, capacities = watched(run, since)

    highest = float(values.max())
    # On a plateau, the very highest point is only noise.
    is_last = values[-1] >= highest - _NOISE * abs(highest) and values[-1] > values[0]
    top = len(values) - 1 if is_last else int(values.argmax())
    earlier = np.interp(0.9 * times[-1], times, values)
    excess = None if capacities is None else values - capacities
    totals = {name: float(total[-1]) for name, total in run.cumulative.items()}
    return Outcome(
        plan,
        *watched(run, 0.0),
        peak=highest,
        peak_day=float(times[top]),
        still_rising=bool(is_last and earlier < highest - 1e-3 * abs(highest)),
        excess=None if excess is None else float(excess.max()),
        first_day_over=float(times[(excess > 0).argmax()]) if excess is not None and excess.max() > 0 else None,
        days_over_capacity=None if excess is None else float(days_above_zero(times, excess)),
        infections=totals.get(INFECTIONS),
        deaths=totals.get(DEATHS),
        vaccinated=totals.get(vaccinated_total(baseline.model), 0.0),
        vanishes_on=_vanishing(run),
        stop=run.stop,
    )


def _closer_times(times: Array, values: Array, capacities: Array | None) -> Array:
    """Around the highest summits, where the curve meets the capacity, and just before the capacity jumps."""
    gaps, jumps = [_around_summits(values)], np.empty(0)
    if capacities is not None:
        crossings = np.flatnonzero(np.diff(values > capacities))
        gaps += [_around_summits(values - capacities), crossings[:_MOST_CROSSINGS]]
        jumps = times[1:][np.diff(capacities) != 0] - JUST_BEFORE
    first = np.unique(np.concatenate(gaps).clip(0, len(times) - 2))
    return np.append(times[first, None] + np.diff(times)[first, None] * _PARTS, jumps)


def _around_summits(values: Array) -> np.ndarray:
    sides = np.pad(values, 1, constant_values=-np.inf)
    summits = np.flatnonzero((values > sides[:-2]) & (values >= sides[2:]))
    highest = summits[np.argsort(values[summits])[-_MOST_SUMMITS:]]
    return np.append(highest - 1, highest)


def _vanishing(run: Trajectory) -> float | None:
    infected = np.sum([np.zeros(len(run.times)), *(run.compartments[name] for name in run.scenario.model.infected)], 0)
    so_far, to_come = np.maximum.accumulate(infected), np.maximum.accumulate(infected[::-1])[::-1]
    troughs = (infected < 1) & (so_far >= _SOME_PEOPLE) & (to_come >= _SOME_PEOPLE)
    return float(run.times[troughs.argmax()]) if troughs.any() else None
