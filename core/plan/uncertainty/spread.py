"""One plan under every draw. Draws are run a group at a time, and only their watched curves are kept."""

import math

import numpy as np

from core.errors import InputError
from core.i18n import msg
from core.model.model import INFECTIONS
from core.model.scenario import Scenario
from core.plan.comparison.result import Toll
from core.plan.crossings import JUST_BEFORE, days_above_zero
from core.plan.interventions.plans import Plan, apply_plan
from core.plan.interventions.targets import DEATHS
from core.plan.interventions.watch import Watch
from core.plan.uncertainty.ranking import partial_rank_correlations
from core.plan.uncertainty.result import Sample, Spread, quantiles
from core.plan.uncertainty.runs import run_members
from core.progress import Progress
from core.solve.accuracy import Array
from core.solve.batch import members_at_once
from core.solve.batch_members import Members, name_of
from core.solve.breakpoints import breakpoints
from core.solve.curves import Measure
from core.solve.stops import Stop
from core.solve.trajectory import regular_times

_FEWEST_POINTS, _MOST_POINTS = 120, 1100  # of a band
_MOST_MEASURED = 12_000  # points at which peaks are looked for
_PILOT_DRAWS = 24
_PEAK_ERROR = 1e-3
_STILL_RISING = 1.02  # over the last tenth of the run
_DAYS_AT_ONCE = 32  # so that no call holds up the window


def band_times(baseline: Scenario, watch: Watch) -> Array:
    last = baseline.days - (watch.curve.measure is Measure.DAILY)
    if last <= 0:
        raise InputError(
            msg("A count per day needs a horizon of more than a day. Lengthen it, or watch another curve.")
        )
    if last > _MOST_POINTS:
        return regular_times(last, math.ceil(last / _MOST_POINTS))
    return regular_times(last, min(1.0, 2.0 ** math.floor(math.log2(last / _FEWEST_POINTS))))


def measuring_step(baseline: Scenario, watch: Watch, sample: Sample, shown: Array, progress: Progress) -> float:
    """Short enough for the sharpest peak among the baseline's first draws not to fall between two points."""
    pilot = Members.checked(baseline, sample.columns).part(slice(_PILOT_DRAWS))
    times = regular_times(shown[-1], step := min(1.0, shown[1]))
    curves = np.nan_to_num(run_members(pilot, watch.curve, times, progress).curves)
    bends = [
        (2 * curve[top] - curve[top - 1] - curve[top + 1]) / abs(curve[top])
        for curve, top in zip(curves, curves.argmax(axis=1), strict=True)
        if 0 < top < len(times) - 1 and curve[top]
    ]
    # A parabola's summit is at most an eighth of its second difference above the highest point.
    halvings = math.ceil(math.log(max([*bends, 1e-9]) / (8 * _PEAK_ERROR), 4))
    return float(step / 2 ** max(0, min(halvings, int(math.log2(_MOST_MEASURED / len(times))))))


def spread_of(
    baseline: Scenario, plan: Plan, watch: Watch, sample: Sample, shown: Array, step: float, progress: Progress
) -> Spread:
    scenario, count = apply_plan(baseline, plan), sample.count
    members, corners = Members.checked(scenario, sample.columns), np.array(breakpoints(scenario)[1:-1])
    times = np.unique(np.concatenate([shown, regular_times(shown[-1], step), corners, corners - JUST_BEFORE]))
    times = times[(times >= 0) & (times <= shown[-1])]
    picked, at_once = times.searchsorted(shown), members_at_once(len(times) * (len(scenario.initial) + 4))
    curves, levels = np.empty((count, len(shown))), []
    stops: list[Stop | None] = []
    figures: dict[Toll, list[Array]] = {toll: [] for toll in Toll}
    for first in range(0, count, at_once):
        group = members.part(slice(first, first + at_once))

        def report(fraction: float, first: int = first) -> None:
            progress((first + fraction * min(at_once, count - first)) / count)

        runs = run_members(group, watch.curve, times, report)
        curves[first : first + at_once] = runs.curves[:, picked]
        stops += runs.stops
        figures[Toll.PEAK].append(np.fmax.reduce(runs.curves, axis=1))
        for toll, name in ((Toll.INFECTIONS, INFECTIONS), (Toll.DEATHS, DEATHS)):
            figures[toll] += [runs.totals[name]] if name in runs.totals else []
        if (capacities := _capacities(baseline, plan, watch, group, times)) is not None:
            figures[Toll.DAYS_OVER].append(days_above_zero(times, runs.curves - capacities))
            levels.append(np.median(capacities[:, picked], axis=0))

    is_whole = np.array([stop is None for stop in stops])
    joined = {toll: np.concatenate(parts) for toll, parts in figures.items() if parts}
    tolls = {toll: np.where(is_whole, values, np.nan) for toll, values in joined.items()}
    inputs = np.column_stack([one.values for one in sample.inputs])
    is_highest = curves[:, -1] >= joined[Toll.PEAK]
    is_rising = curves[:, -1] > _STILL_RISING * curves[:, int(0.9 * (len(shown) - 1))]
    blocks = range(0, len(shown), _DAYS_AT_ONCE)
    return Spread(
        plan,
        bands=np.hstack([quantiles(curves[is_whole, day : day + _DAYS_AT_ONCE]) for day in blocks]),
        capacities=np.median(levels, axis=0) if levels else None,
        tolls=tolls,
        is_over=joined[Toll.DAYS_OVER] > 0 if levels else None,
        stops=tuple(stops),
        still_rising=float(np.mean(is_highest & is_rising)),
        influence={toll: partial_rank_correlations(inputs, values) for toll, values in tolls.items()},
    )


def _capacities(baseline: Scenario, plan: Plan, watch: Watch, group: Members, times: Array) -> Array | None:
    """One row for all, or one for each member if the capacity is itself uncertain."""
    if watch.capacity_parameter(baseline.model) in set(map(name_of, group.columns)):
        drawn = Members(baseline, group.columns)
        return np.array([watch.capacities(drawn.single(member), plan, times) for member in range(len(group))])
    shared = watch.capacities(baseline, plan, times)
    return None if shared is None else shared[None]
