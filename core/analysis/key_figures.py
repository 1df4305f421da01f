"""The few numbers that sum up a run."""

from bisect import bisect
from dataclasses import dataclass

import numpy as np

from core.model import roles
from core.model.model import INFECTIONS
from core.solve.breakpoints import breakpoints
from core.solve.codegen import has_state_switch
from core.solve.trajectory import Array, Trajectory, simulate

_POWERS = np.vander(np.linspace(0, 1, 1001), 7)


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
        hosts = roles.hosts(model)
        total = float(trajectory.cumulative[INFECTIONS][-1]) + sum(initial[n] for n in model.infected if n in hosts)
        population = sum(initial[name] for name in hosts)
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
    summits = [(float(values[top]), float(times[top]))]
    if has_state_switch(scenario.model):  # its corners fall on unknown days, so only a closer look will do
        closer = simulate(scenario, np.linspace(times[max(top - 1, 0)], times[min(top + 1, len(times) - 1)], 2001))
        summits += zip(_total(closer, names).tolist(), closer.times.tolist(), strict=True)
    else:
        corners = breakpoints(scenario)
        sides = [times[top] - 1e-9, times[top] + 1e-9]  # the same leg, unless the top is at a corner
        legs = {bisect(corners, day) for day in sides if 0 < day < scenario.days}
        summits += [_summit(times, values, top, corners[leg - 1], corners[leg]) for leg in legs]
    value, day = max(summits, key=lambda summit: summit[0])
    return Peak(names, value, day, still_rising=False)


def _total(trajectory: Trajectory, names: tuple[str, ...]) -> Array:
    return np.array([trajectory.compartments[name] for name in names]).sum(axis=0)


def _summit(times: Array, values: Array, top: int, first: float, last: float) -> tuple[float, float]:
    """The highest value around point `top`, and its day: by a polynomial through points from `first` to `last`."""
    near = [index for index in range(max(top - 3, 0), min(top + 4, len(times))) if first <= times[index] <= last]
    if len(near) < 3:
        return float(values[top]), float(times[top])
    start, end = times[max(top - 1, near[0])], times[min(top + 1, near[-1])]
    rises = values[near] - values[top]
    polynomial = np.linalg.lstsq(np.vander((times[near] - start) / (end - start)), rises, rcond=1e-12)[0]
    curve = _POWERS[:, -len(near) :] @ polynomial
    highest = int(curve.argmax())
    if curve[highest] <= 1e-9 * values[top]:
        return float(values[top]), float(times[top])
    return float(values[top] + curve[highest]), float(start + (end - start) * _POWERS[highest, -2])
