"""The few numbers that sum up a run."""

from dataclasses import dataclass

import numpy as np

from core.model import roles
from core.model.model import INFECTIONS
from core.solve.breakpoints import breakpoints
from core.solve.codegen import has_state_switch
from core.solve.trajectory import Array, Trajectory, simulate


@dataclass(frozen=True)
class Peak:
    compartments: tuple[str, ...]
    value: float
    day: float
    still_rising: bool  # the highest value is the last, so the true peak may come later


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
        return Peak(names, float(values[-1]), float(times[-1]), still_rising=True)
    summits = [(float(values[top]), float(times[top]))]
    if has_state_switch(scenario.model):  # its corners fall on unknown days, so only a closer look will do
        closer = simulate(scenario, np.linspace(times[max(top - 1, 0)], times[min(top + 1, len(times) - 1)], 2001))
        summits += zip(_total(closer, names).tolist(), closer.times.tolist(), strict=True)
    else:
        corners = np.array(breakpoints(scenario))
        summits += [_summit(times, values, left, corners) for left in (top - 1, top) if 0 <= left < len(times) - 1]
    value, day = max(summits, key=lambda summit: summit[0])
    return Peak(names, value, day, still_rising=False)


def _total(trajectory: Trajectory, names: tuple[str, ...]) -> Array:
    return np.array([trajectory.compartments[name] for name in names]).sum(axis=0)


def _summit(times: Array, values: Array, left: int, corners: Array) -> tuple[float, float]:
    """The highest value, and its day, between point `left` and the next: by a polynomial that crosses no corner."""
    start, width = times[left], times[left + 1] - times[left]
    leg = np.searchsorted(corners, start + width / 2)
    near = np.arange(max(left - 2, 0), min(left + 4, len(times)))
    near = near[(times[near] >= corners[leg - 1]) & (times[near] <= corners[leg])]
    rises = values[near] - values[left]
    polynomial = np.linalg.lstsq(np.vander((times[near] - start) / width), rises, rcond=1e-10)[0]
    fractions = np.linspace(0, 1, 501)
    curve = np.polyval(polynomial, fractions)
    if curve.max() <= 1e-12 * values[left]:
        return float(values[left]), float(start)
    return float(values[left] + curve.max()), float(start + width * fractions[curve.argmax()])
