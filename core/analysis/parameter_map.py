"""R0, the peak or the final size over a grid of two parameters."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.analysis.contours import zero_segments
from core.analysis.disease_free import healthy_flows, settled_state
from core.analysis.dynamics import Array, Dynamics, changes_with_time, infected_columns
from core.analysis.grids import Quantity, Varied, checked_range, overridden, spread
from core.analysis.next_generation import defined_radius, matrices, slopes_at
from core.analysis.outcomes import final_sizes, peaks
from core.analysis.reproduction import counts_infections, reproduction_at
from core.errors import InputError
from core.i18n import Message, msg
from core.model import roles
from core.model.model import INFECTIONS
from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress
from core.solve.batch_members import Members
from core.solve.batch_race import can_race

SIDE, SIDE_FOR_SINGLE_RUNS = 60, 20
_LARGEST_SIDE = 300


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
    """Without a `side`, the grid is coarser where many of its runs must be solved alone."""
    _check(scenario, quantity, across, up)
    if side is not None and not 2 <= side <= _LARGEST_SIDE:
        raise InputError(msg("A map takes from 2 to {most} values on each axis. Give that many.", most=_LARGEST_SIDE))
    if side is None:
        alone = ~can_race(Members.checked(scenario, _grid(across, up, SIDE)))
        side = SIDE_FOR_SINGLE_RUNS if quantity.needs_runs and alone.sum() > SIDE_FOR_SINGLE_RUNS**2 else SIDE
    varied = _grid(across, up, side)
    x, y = varied[across.name][:side], varied[up.name][::side]
    reproduction = _reproduction(scenario, varied, quantity is Quantity.R_AT_START, progress)
    values, unfinished = reproduction, np.zeros(side * side, bool)
    if quantity.needs_runs:
        outcomes = peaks if quantity is Quantity.PEAK else final_sizes
        values, unfinished = outcomes(Members.checked(scenario, varied), progress)
    grids = (values.reshape(side, side), reproduction.reshape(side, side), unfinished.reshape(side, side))
    return ParameterMap(scenario, quantity, across, up, x, y, *grids)


def _grid(across: Varied, up: Varied, side: int) -> dict[str, Array]:
    x, y = spread(across.low, across.high, side), spread(up.low, up.high, side)
    return {across.name: np.tile(x, side), up.name: np.repeat(y, side)}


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
