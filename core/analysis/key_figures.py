"""The few numbers that sum up a run."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.analysis.summit import summit
from core.model import roles
from core.model.model import INFECTIONS, Model
from core.solve.breakpoints import breakpoints
from core.solve.codegen import has_state_switch
from core.solve.trajectory import Array, Trajectory, simulate


@dataclass(frozen=True)
class Peak:
    compartments: tuple[str, ...]
    value: float
    day: float
    still_rising: bool  # the highest value is the last, so the true peak may come later
    levels_off: bool = False  # …or never, since the curve has flattened

    @property
    def rounded_day(self) -> float:
        """As it is shown. Its date and the time cursor follow this, so that the three never disagree."""
        return round(self.day, 1 if self.day >= 10 else 2)


@dataclass(frozen=True)
class KeyFigures:
    peak: Peak | None
    total_infected: float | None  # those infected on day 0, and every infection since
    share_infected: float | None  # None where births or reinfection would make a share misleading


def key_figures(trajectory: Trajectory) -> KeyFigures:
    """For a trajectory from `simulate_for_drawing`, whose points are close enough to find the peak."""
    model, initial = trajectory.scenario.model, trajectory.scenario.initial
    total = share = None
    if INFECTIONS in trajectory.cumulative:
        first_cases = sum(initial[name] for name in roles.infected_hosts(model))
        total = float(trajectory.cumulative[INFECTIONS][-1]) + first_cases
        population = sum(initial[name] for name in roles.hosts(model))
        if population > 0 and roles.infects_each_person_once(model):
            share = total / population
    return KeyFigures(_peak(trajectory, roles.infectious(model)), total, share)


def _peak(trajectory: Trajectory, names: tuple[str, ...]) -> Peak | None:
    if not names:
        return None
    scenario, times, values = trajectory.scenario, trajectory.times, _total(trajectory, names)
    top = int(values.argmax())
    if top > 0 and values[-1] >= values[top] * (1 - 1e-7):  # on a plateau, the very highest point is only noise
        is_flat = bool(values[trajectory.nearest(0.9 * times[-1])] > 0.999 * values[-1] > 1.01 * values[0])
        return Peak(names, float(values[-1]), float(times[-1]), still_rising=True, levels_off=is_flat)
    if len(times) > 1 and _has_hidden_corners(scenario.model):  # only a closer look will do
        closer = simulate(scenario, np.linspace(times[max(top - 1, 0)], times[min(top + 1, len(times) - 1)], 2001))
        summits = [(float(values[top]), float(times[top]))]
        summits += zip(_total(closer, names).tolist(), closer.times.tolist(), strict=True)
        value, day = max(summits, key=lambda found: found[0])
    else:
        value, day = summit(times, values, breakpoints(scenario))
    return Peak(names, value, day, still_rising=False)


@lru_cache(maxsize=64)
def _has_hidden_corners(model: Model) -> bool:
    """Whether the curve of the infectious can turn sharply on a day that is no breakpoint."""
    ends = {end for flow in model.flows if flow.stop_when_empty for end in (flow.source, flow.target)}
    return has_state_switch(model) or not ends.isdisjoint(roles.infectious(model))


def _total(trajectory: Trajectory, names: tuple[str, ...]) -> Array:
    return np.array([trajectory.compartments[name] for name in names]).sum(axis=0)
