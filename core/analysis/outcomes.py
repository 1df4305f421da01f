"""The peak or the final size of many runs. Each is NaN after a stop, and says if the horizon cut it short."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from core.analysis.key_figures import key_figures
from core.analysis.summit import summit
from core.model import roles
from core.model.model import INFECTIONS
from core.progress import Progress
from core.solve.accuracy import Array
from core.solve.batch import can_band, simulate_batch
from core.solve.batch_members import Flags, Indexes, Members
from core.solve.batch_race import FEWEST_MEMBERS
from core.solve.batch_summary import RELATIVE, Summary, summarise
from core.solve.breakpoints import breakpoints
from core.solve.sampling import points_where_fast, simulate_for_drawing
from core.solve.trajectory import regular_times

_MOST_SUMMARISED, _MOST_WITH_CURVES = 1800, 450  # members at once
_MOST_STATE, _MOST_NUMBERS = 40_000, 6_000_000  # held at once
_REFINEMENTS = 2
_SHARP = 0.98  # of the peak, one point away from it; the polynomial is then good to about 1e-6
_LATE = 0.95  # of the horizon

Outcomes = tuple[Array, Flags]


def peaks(members: Members, progress: Progress) -> Outcomes:
    model = members.scenario.model
    rows = [row for row, name in enumerate(model.compartments) if name in roles.infectious(model)]

    def read(summary: Summary) -> Outcomes:
        first, _, last = summary.states[:, :, rows].sum(axis=2).T
        return summary.highest, _is_rising(first, last, summary.highest)

    return _outcomes(members, read, _peaks_of_curves, progress)


def final_sizes(members: Members, progress: Progress) -> Outcomes:
    model = members.scenario.model

    def read(summary: Summary) -> Outcomes:
        curves = np.moveaxis(summary.states, 2, 0)
        levels = dict(zip([*model.compartments, *model.totals], curves, strict=True))
        return _sizes(members, levels, levels)

    def of_curves(part: Members, progress: Progress) -> Outcomes:
        batch = simulate_batch(part.scenario, part.columns, _days(part), progress=progress, explicit=False)
        return _sizes(part, batch.compartments, batch.cumulative)

    return _outcomes(members, read, of_curves, progress)


def _outcomes(
    members: Members,
    read: Callable[[Summary], Outcomes],
    of_curves: Callable[[Members, Progress], Outcomes],
    progress: Progress,
) -> Outcomes:
    """From summaries, and from whole curves for the members that those cannot settle."""
    count, size, done = len(members), len(members.initial), 0.0
    values, unfinished, is_left = np.full(count, np.nan), np.zeros(count, dtype=bool), np.ones(count, dtype=bool)

    def groups(most: float) -> Iterator[tuple[Indexes, Progress]]:
        left = np.flatnonzero(is_left)
        for group in np.array_split(left, np.ceil(len(left) / max(most, FEWEST_MEMBERS))) if len(left) else ():

            def report(fraction: float, settled: float = 1 - is_left.mean(), share: float = len(group) / count) -> None:
                nonlocal done
                done = max(done, settled + fraction * share)
                progress(done)

            yield group, report

    for group, report in groups(min(_MOST_SUMMARISED, _MOST_STATE / size)):
        summary = summarise(members.part(group), roles.infectious(members.scenario.model), _days(members), report)
        solved = group[summary.is_solved]
        values[solved], unfinished[solved] = (column[summary.is_solved] for column in read(summary))
        is_left[group] = ~(summary.is_solved | summary.has_stopped)
    for group, report in groups(min(_MOST_WITH_CURVES, _MOST_NUMBERS / (members.scenario.days + 200) / size)):
        values[group], unfinished[group] = of_curves(members.part(group), report)
        is_left[group] = False
    return values, unfinished


def _days(members: Members) -> Array:
    return members.scenario.days * np.array([0.0, _LATE, 1.0])


def _sizes(members: Members, compartments: Mapping[str, Array], cumulative: Mapping[str, Array]) -> Outcomes:
    first_cases = sum(compartments[name][:, 0] for name in roles.infected_hosts(members.scenario.model))
    _, earlier, final = cumulative[INFECTIONS].T + first_cases
    return final, final - earlier > 0.005 * final


def _is_rising(first: Array, last: Array, highest: Array) -> Flags:
    """On a plateau, the very highest point is only noise."""
    return last > np.maximum(first, (1 - 10 * RELATIVE) * highest)


def _peaks_of_curves(members: Members, progress: Progress) -> Outcomes:
    highest, rising = np.full(len(members), np.nan), np.zeros(len(members), dtype=bool)
    left = np.arange(len(members))
    if len(members) > 1 and can_band(members):
        left = _fill_peaks_together(members, highest, rising, progress)
    for place, member in enumerate(left.tolist()):
        progress(place / len(left))
        run = simulate_for_drawing(members.single(member), lambda _: progress(0.0))
        if not run.stop and (peak := key_figures(run).peak):
            highest[member], rising[member] = peak.value, peak.still_rising
    return highest, rising


def _fill_peaks_together(members: Members, highest: Array, rising: Flags, progress: Progress) -> Indexes:
    """Returns the members whose peak is still too sharp for the times at which it was seen."""
    scenario, left = members.scenario, np.arange(len(members))
    corners = breakpoints(scenario)
    times = np.union1d(regular_times(scenario.days, min(1.0, 2.0 ** np.floor(np.log2(scenario.days / 90)))), corners)
    for _ in range(1 + _REFINEMENTS):
        batch = simulate_batch(scenario, members.part(left).columns, times, progress=progress, explicit=False)
        curves = np.array([batch.compartments[name] for name in roles.infectious(scenario.model)]).sum(axis=0)
        is_whole = ~np.isnan(curves[:, -1])
        left, curves = left[is_whole], curves[is_whole]
        highest[left] = [summit(times, curve, corners)[0] for curve in curves]
        rising[left] = _is_rising(curves[:, 0], curves[:, -1], highest[left])
        tops = curves.argmax(axis=1)
        around = np.take_along_axis(curves, (tops[:, None] + np.arange(-1, 2)).clip(0, len(times) - 1), axis=1)
        is_sharp = (around.min(axis=1) < _SHARP * highest[left]) & (tops < len(times) - 1)
        left, curves = left[is_sharp], curves[is_sharp]
        if not len(left):
            break
        tops = np.unique(tops[is_sharp])
        near = [np.linspace(times[max(top - 2, 0)], times[min(top + 2, len(times) - 1)], 33) for top in tops]
        added = np.concatenate([points_where_fast(times, curves), *near])
        times = np.union1d(corners, np.concatenate([times, added]).round(9).clip(0, scenario.days))
    return left
