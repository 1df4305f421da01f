"""R0, the peak or the final size over a grid of two parameters."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.analysis.contours import zero_segments
from core.analysis.disease_free import healthy_flows, settled_state
from core.analysis.dynamics import Array, Dynamics, changes_with_time, infected_columns
from core.analysis.grids import Quantity, Varied, checked_range, overridden, spread
from core.analysis.next_generation import defined_radius, matrices, slopes_at
from core.analysis.reproduction import counts_infections, reproduction_at
from core.errors import InputError
from core.i18n import Message, msg
from core.model import roles
from core.model.model import INFECTIONS
from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress
from core.solve.batch import shares_legs, simulate_batch
from core.solve.breakpoints import breakpoints
from core.solve.sampling import points_where_fast
from core.solve.trajectory import regular_times

SIDE, SIDE_FOR_SINGLE_RUNS = 60, 20
_LARGEST_SIDE = 300
_MOST_NUMBERS = 6_000_000  # held at once
_MOST_MEMBERS = 450
_REFINEMENTS = 3


@dataclass(frozen=True, eq=False)
class ParameterMap:
    """Grids have a row for each `y`, and NaN where a run stopped or R is not defined."""

    scenario: Scenario
    quantity: Quantity
    across: Varied
    up: Varied
    x: Array
    y: Array
    values: Array
    reproduction: Array  # R at day 0 in a map of that, and R0 in the others
    unfinished: NDArray[np.bool_]  # the horizon ends before the peak, or before the infections do

    @property
    def threshold(self) -> tuple[Array, Array]:
        """Strokes along which `reproduction` is 1."""
        return zero_segments(self.x, self.y, self.reproduction - 1)

    @property
    def cautions(self) -> list[Message]:
        cautions = overridden(self.scenario, self.across.name, self.up.name) if self.quantity.needs_runs else []
        if (not self.quantity.needs_runs or len(self.threshold[0])) and changes_with_time(self.scenario):
            cautions.append(msg("Some values change with time. R₀ is that of the values of day 0."))
        if np.isnan(self.values).any():
            stopped = msg("Where the map is blank, the run stopped before its end.")
            cautions.append(stopped if self.quantity.needs_runs else msg("Where the map is blank, R is not defined."))
        if self.unfinished.any():
            cautions.append(
                msg(
                    "In {share:.0f} % of the map the outbreak is still under way on the last day, so the figure is "
                    "only that reached by then. Lengthen the horizon to see more.",
                    share=max(1, 100 * self.unfinished.mean()),
                )
            )
        return cautions


def parameter_map(
    scenario: Scenario,
    quantity: Quantity,
    across: Varied,
    up: Varied,
    side: int | None = None,
    progress: Progress = ignore_progress,
) -> ParameterMap:
    """Without a `side`, the grid is coarser where each of its runs must be solved alone."""
    _check(scenario, quantity, across, up)
    if side is not None and not 2 <= side <= _LARGEST_SIDE:
        raise InputError(msg("A map takes from 2 to {most} values on each axis. Give that many.", most=_LARGEST_SIDE))
    needs_runs = quantity.needs_runs
    side = side or (SIDE_FOR_SINGLE_RUNS if needs_runs and not shares_legs(scenario, {across.name, up.name}) else SIDE)
    x, y = spread(across.low, across.high, side), spread(up.low, up.high, side)
    varied = {across.name: np.tile(x, side), up.name: np.repeat(y, side)}
    reproduction = _reproduction(scenario, varied, quantity is Quantity.R_AT_START, progress)
    values, unfinished = reproduction, np.zeros(side * side, bool)
    if needs_runs:
        values, unfinished = _outcomes(scenario, varied, quantity, progress)
    grids = (values.reshape(side, side), reproduction.reshape(side, side), unfinished.reshape(side, side))
    return ParameterMap(scenario, quantity, across, up, x, y, *grids)


def _check(scenario: Scenario, quantity: Quantity, across: Varied, up: Varied) -> None:
    for varied in (across, up):
        checked_range(scenario, varied.name, varied.low, varied.high)
    if across.name == up.name:
        raise InputError(msg("Both axes vary {name}. Choose another for one of them.", name=up.name))
    model = scenario.model
    is_known = {Quantity.PEAK: bool(roles.infectious(model)), Quantity.FINAL_SIZE: INFECTIONS in model.totals}
    if not is_known.get(quantity, counts_infections(model)):
        raise InputError(
            msg(
                "For this map the model file must list its “infected” compartments and mark a flow with "
                "“infection = true”."
            )
        )


def _reproduction(scenario: Scenario, varied: dict[str, Array], at_start: bool, progress: Progress) -> Array:
    base, count = Dynamics.of(scenario), len(next(iter(varied.values())))
    model, result = base.model, np.full(count, np.nan)
    if not counts_infections(model):
        return result
    # Members are taken together as far as they share their delays and their state.
    shaping = {*model.compartments, *model.delay_parameters}
    if not at_start:
        shaping |= model.reads(*(model.flows[index].rate for index in healthy_flows(model)))
    shared = [name for name in varied if name in shaping]
    groups: dict[tuple[float, ...], list[int]] = {}
    for member in range(count):
        groups.setdefault(tuple(float(varied[name][member]) for name in shared), []).append(member)
    for key, members in groups.items():
        progress(0.0)
        dynamics = base.with_values(dict(zip(shared, key, strict=True)))
        state = np.array(dynamics.initial) if at_start else settled_state(dynamics)
        if state is None:
            continue
        dynamics = dynamics.with_values(
            {name: values[members] for name, values in varied.items() if name not in shared}
        )
        states = np.repeat(state[:, None], len(members), axis=1)
        if at_start:
            result[members] = reproduction_at(dynamics, states)
            continue
        radius = defined_radius(*matrices(dynamics, slopes_at(dynamics, states)))
        traffic = abs(dynamics.effects[infected_columns(model)]).sum(axis=0) @ abs(
            dynamics.flows(states, rationed=False)
        )
        result[members] = np.where(traffic == 0, radius, np.nan)
    return result


def _outcomes(
    scenario: Scenario, varied: dict[str, Array], quantity: Quantity, progress: Progress
) -> tuple[Array, NDArray[np.bool_]]:
    model, count = scenario.model, len(next(iter(varied.values())))
    size = max(1, min(_MOST_MEMBERS, int(_MOST_NUMBERS / (scenario.days + 200) / model.stoichiometry.shape[1])))
    parts = []
    for first in range(0, count, size):
        group = {name: values[first : first + size] for name, values in varied.items()}

        def report(fraction: float, first: int = first) -> None:
            progress((first + fraction * size) / count)

        parts.append((_peaks if quantity is Quantity.PEAK else _final_sizes)(scenario, group, report))
    return np.concatenate([values for values, _ in parts]), np.concatenate([flags for _, flags in parts])


def _final_sizes(scenario: Scenario, varied: dict[str, Array], progress: Progress) -> tuple[Array, NDArray[np.bool_]]:
    model = scenario.model
    batch = simulate_batch(scenario, varied, [0.0, 0.95 * scenario.days, scenario.days], progress=progress)
    first_cases = sum(batch.compartments[name][:, 0] for name in model.infected if name in roles.hosts(model))
    _, earlier, final = batch.cumulative[INFECTIONS].T + first_cases
    return final, final - earlier > 0.005 * final


def _peaks(scenario: Scenario, varied: dict[str, Array], progress: Progress) -> tuple[Array, NDArray[np.bool_]]:
    step = min(1.0, 2.0 ** np.floor(np.log2(scenario.days / 90)))
    times = np.union1d(regular_times(scenario.days, step), breakpoints(scenario))
    count = len(next(iter(varied.values())))
    peaks, rising, members = np.full(count, np.nan), np.zeros(count, bool), np.arange(count)
    for _ in range(1 + _REFINEMENTS):
        batch = simulate_batch(
            scenario, {name: values[members] for name, values in varied.items()}, times, progress=progress
        )
        curves = np.array([batch.compartments[name] for name in roles.infectious(scenario.model)]).sum(axis=0)
        is_whole = ~np.isnan(curves[:, -1])
        members, curves = members[is_whole], curves[is_whole]
        peaks[members], is_sure = _summits(times, curves)
        rising[members] = curves[:, -1] > np.maximum(curves[:, 0], (1 - 1e-7) * peaks[members])
        members, curves = members[~is_sure], curves[~is_sure]
        if not len(members):
            break
        tops = np.unique(curves.argmax(axis=1))
        near = [np.linspace(times[max(top - 2, 0)], times[min(top + 2, len(times) - 1)], 33) for top in tops]
        times = np.unique(
            np.concatenate([times, points_where_fast(times, curves), *near]).round(9).clip(0, scenario.days)
        )
    return peaks, rising


def _summits(times: Array, curves: Array) -> tuple[Array, NDArray[np.bool_]]:
    """Each row's highest value, by a parabola; and whether its points were close enough for that to hold."""
    top, rows = curves.argmax(axis=1), np.arange(len(curves))[:, None]
    around = top.clip(1, len(times) - 2)[:, None] + np.arange(-1, 2)
    (t0, t1, t2), (v0, v1, v2) = times[around].T, curves[rows, around].T
    highest = curves.max(axis=1, initial=0)
    bend = ((v2 - v1) / (t2 - t1) - (v1 - v0) / (t1 - t0)) / (t2 - t0)
    slope = (v1 - v0) / (t1 - t0) + bend * (t1 - t0)
    with np.errstate(all="ignore"):
        offset = -slope / (2 * bend)
        is_inside = (bend < 0) & (offset > t0 - t1) & (offset < t2 - t1)
        summit = np.where(is_inside, v1 + slope * offset / 2, highest)
    is_rough = abs(bend) * (t2 - t0) ** 2 > 0.02 * highest
    return np.maximum(summit, highest), ~is_rough
