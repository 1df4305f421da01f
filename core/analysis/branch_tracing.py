"""One branch, traced both ways from a seed, with its stability and special points."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.analysis.branches import Describer, PointType, SpecialPoint, Station, with_special_points
from core.analysis.continuation import Follower, Step
from core.analysis.dynamics import Array, Dynamics
from core.analysis.stability import Eigenvalues, SteadyState
from core.analysis.totals import Totals


def trace_branch(
    follower: Follower, seed: Array, at: Callable[[float], Dynamics], totals: Totals, crossings: list[SpecialPoint]
) -> tuple[list[Station], list[SpecialPoint], bool]:
    """And whether both its ends were reached. `crossings` are the points of the branches that it may end on."""
    known: dict[Step, Station] = {}
    describe = Describer(totals)

    def station(step: Step) -> Station:
        if step not in known:
            equilibrium = describe(at(float(step.point[-1])), SteadyState(step.point[:-1]))
            known[step] = Station(float(step.point[-1]), equilibrium, float(step.tangent[-1]))
        return known[step]

    def shorten(first: Step, second: Step) -> bool:
        return _may_hide_a_crossing(*(station(step).equilibrium.eigenvalues for step in (first, second)))

    forward, is_whole = follower.walk(seed, 1.0, shorten)
    is_loop = len(forward) > 1 and forward[-1] is forward[0]
    backward, also_whole = ([], True) if is_loop else follower.walk(seed, -1.0, shorten)
    steps = [Step(step.point, -step.tangent) for step in backward[:0:-1]] + forward
    for turned, step in zip(steps, backward[:0:-1], strict=False):
        known[turned] = replace(station(step), heading=float(turned.tangent[-1]))

    def between(index: int, share: float) -> Station | None:
        step = follower.between(inner[index], inner[index + 1], share)
        return station(step) if step else None

    # An end on another branch is that branch's special point, and its eigenvalues are only near zero.
    meets = [bool(((step.point == 0) != (seed == 0))[:-1].any()) for step in steps[:1] + steps[-1:]]
    inner = steps[meets[0] : len(steps) - meets[-1]] if steps else []
    stations, points = with_special_points([*map(station, inner)], between)
    if stations:
        head = [_junction(stations[0], steps[0], crossings)] if meets[0] else []
        tail = [_junction(stations[-1], steps[-1], crossings)] if meets[-1] else []
        stations = [*head, *stations, *tail]
    return stations, points, is_whole and also_whole


def _junction(neighbour: Station, end: Step, crossings: list[SpecialPoint]) -> Station:
    """The end of a walk is only interpolated, while the other branch has located the point exactly."""
    value, state = float(end.point[-1]), end.point[:-1]
    for point in crossings:
        is_near = abs(point.value - value) <= abs(neighbour.value - value) + 1e-9 * abs(value)
        if point.type is PointType.TRANSCRITICAL and is_near and np.allclose(point.state, state, 0, 0.01 * state.max()):
            value, state = point.value, point.state
            break
    return Station(value, replace(neighbour.equilibrium, state=state))


def _may_hide_a_crossing(before: Eigenvalues, after: Eigenvalues) -> bool:
    """Whether the rightmost complex pair is nearer to the axis than it has just moved."""
    pairs = [values[values.imag > 0] for values in (before, after)]
    if not (len(pairs[0]) and len(pairs[1])):
        return False
    first, second = pairs[0][0].real, pairs[1][0].real
    return bool(min(abs(first), abs(second)) < abs(first - second))
