"""How full each box is at one moment of a run."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from core.model.model import Model
from core.model.roles import populations

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory


class Level(NamedTuple):
    number: float
    fill: float
    is_share: bool  # of its population; a compartment on its own, such as a reservoir, fills up to its own peak


@lru_cache(maxsize=64)
def _groups(model: Model) -> list[list[str]]:
    """The populations. An end that several of them feed belongs to none."""
    home = {name: group for group in populations(model) for name in group}
    shared = {
        flow.target for flow in model.flows if flow.source and flow.target and flow.target not in home[flow.source]
    }
    apart = [[name] for name in model.compartments if name in shared]
    return [[name for name in group if name not in shared] for group in populations(model)] + apart


def levels_at(run: Trajectory, index: int) -> dict[str, Level]:
    levels = {}
    for group in _groups(run.scenario.model):
        numbers = {name: float(run.compartments[name][index]) for name in group}
        whole = float(run.compartments[group[0]].max()) if len(group) == 1 else sum(numbers.values())
        for name, number in numbers.items():
            levels[name] = Level(number, number / whole, len(group) > 1) if whole > 0 else Level(number, 0.0, False)
    return levels
