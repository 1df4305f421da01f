"""A bifurcation diagram: every physical branch of equilibria over a parameter's range."""

import math
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from core.analysis.branches import Branch, Describer, PointType, SpecialPoint, Station, with_special_points
from core.analysis.continuation import Follower, Range, Step
from core.analysis.disease_free import disease_free_state, is_extinct
from core.analysis.dynamics import Array, Dynamics
from core.analysis.equilibria import steady_states
from core.analysis.grids import checked_parameter, checked_range, is_wide, spread
from core.analysis.newton import is_same, spare_directions
from core.analysis.reproduction import r0_measure
from core.analysis.stability import Eigenvalues, SteadyState
from core.analysis.thresholds import root_of
from core.analysis.totals import totals_of
from core.analysis.transit import anchored
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.progress import Progress, ignore_progress

_DISEASE_FREE_POINTS = 61
# Uneven, so that no seed falls on a round value, where branches often meet.
_SEED_SHARES = (0.0113, 0.0917, 0.2931, 0.5087, 0.7243)
_MOST_SEARCHES = 30


@dataclass(frozen=True, eq=False)
class Diagram:
    dynamics: Dynamics
    name: str
    low: float
    high: float
    branches: tuple[Branch, ...]  # the disease-free ones first
    points: tuple[SpecialPoint, ...]  # by value
    warnings: tuple[Message, ...]

    @property
    def backward(self) -> bool:
        """Whether an endemic state exists anywhere that the disease-free one is stable."""
        endemic = [branch for branch in self.branches if not branch.disease_free]
        middles = np.concatenate([np.empty(0), *((branch.values[1:] + branch.values[:-1]) / 2 for branch in endemic)])
        return any(
            ((middles > low + 1e-6 * abs(low)) & (middles < high - 1e-6 * abs(high))).any()
            for branch in self.branches
            if branch.disease_free and not is_extinct(self.dynamics.model, branch.states)
            for (low, high), stable in zip(pairwise(branch.values), branch.stable_stretches, strict=True)
            if stable
        )

    def type_at(self, value: float, state: Array) -> str:
        """That of the special point there, if there is one."""
        is_there = (
            p.type for p in self.points if math.isclose(p.value, value, rel_tol=1e-9) and is_same(p.state, state)
        )
        return next(is_there, "")


def bifurcation_diagram(
    scenario: Scenario, name: str, low: float, high: float, day: float = 0.0, progress: Progress = ignore_progress
) -> Diagram:
    checked_range(scenario, checked_parameter(scenario, name), low, high)
    with np.errstate(all="ignore"):
        return _Survey(Dynamics.of(scenario, day), name, low, high, progress).diagram()


class _Survey:
    def __init__(self, dynamics: Dynamics, name: str, low: float, high: float, progress: Progress) -> None:
        self._dynamics, self._progress, self._done = dynamics, progress, 0.0
        self._span = Range(name, low, high, 1e-3 * (high - low))
        self._totals = totals_of(self._at(self._value_at(0.4137)))
        self._branches: list[Branch] = []
        self._points: list[SpecialPoint] = []
        self._warnings: list[Message] = []
        self._dies_out = False

    def diagram(self) -> Diagram:
        span, present = self._span, self._dynamics.values[self._span.name]
        self._add_disease_free()
        known = [abs(value) for value in (present, span.low, *(point.value for point in self._points)) if value]
        self._span = span = replace(span, smallest=min([span.smallest, *(value / 10 for value in known)]))
        # A branch that is not closed reaches an end of the range, or meets another.
        low, high = span.inset
        ends = [2 * low - span.low, 2 * high - span.high]
        waiting = [*map(self._value_at, _SEED_SHARES), present * (1 + 1e-7), *ends]
        searched, seen = 0, 0
        while searched < _MOST_SEARCHES:
            # Another branch crosses at each transcritical point, and may lie on either side of it.
            crossings = [point.value for point in self._points[seen:] if point.type is PointType.TRANSCRITICAL]
            waiting += [value + side * max(abs(value), span.smallest) for value in crossings for side in (-1e-3, 1e-3)]
            waiting, seen = [value for value in waiting if span.low < value < span.high], len(self._points)
            if not waiting:
                break
            self._add_branches_through(waiting)
            searched, waiting = searched + len(waiting), []
        points = sorted(map(self._with_direction, self._points), key=lambda point: point.value)
        branches = sorted(self._branches, key=lambda branch: not branch.disease_free)
        return Diagram(
            self._dynamics, span.name, span.low, span.high, tuple(branches), tuple(points), tuple(self._warnings)
        )

    def _check(self, _: float = 0.0) -> None:
        self._progress(self._done)

    def _at(self, value: float) -> Dynamics:
        return self._dynamics.with_values({self._span.name: value})

    def _value_at(self, share: float) -> float:
        low, high = self._span.low, self._span.high
        return float(low * (high / low) ** share if is_wide(low, high) else low + share * (high - low))

    def _warn(self, warning: Message) -> None:
        if warning not in self._warnings:
            self._warnings.append(warning)

    def _add(self, stations: list[Station], points: list[SpecialPoint]) -> None:
        if len(stations) > 1:
            branch = Branch.of(stations)
            self._branches = [each for each in self._branches if not branch.takes_in(each)] + [branch]
        for point in points:
            is_twin = (
                other.type is point.type
                and np.isclose(other.value, point.value, 1e-7, 0)
                and is_same(other.state, point.state, 1e-4)
                for other in self._points
            )
            if not any(is_twin):
                self._points.append(point)

    def _add_disease_free(self) -> None:
        """Directly, since it is often one of a line of steady states, which continuation cannot follow."""
        values = spread(self._span.low, self._span.high, _DISEASE_FREE_POINTS).tolist()
        for end, inner in ((0, 1), (-1, -2)):  # where a rate is 0 the model may conserve more, and settle elsewhere
            near = values[end] + 1e-6 * (values[inner] - values[end])
            states = [disease_free_state(self._at(value)) for value in (values[end], near)]
            is_smooth = (
                states[0] is not None
                and states[1] is not None
                and abs(states[0] - states[1]).max() <= 1e-3 * states[1].max()
            )
            if not is_smooth or totals_of(self._at(values[end])) != self._totals:
                values[end] = near
        describe = Describer(self._totals)
        walked = [self._disease_free_at(value, describe) for value in values]
        for exists, group in groupby(walked, key=lambda station: station is not None):
            stations = [station for station in group if station]

            def between(index: int, share: float, stations: list[Station] = stations) -> Station | None:
                first, second = stations[index].value, stations[index + 1].value
                return self._disease_free_at(first + share * (second - first), Describer(self._totals))

            if exists:
                stations, points = with_special_points(stations, between)
                self._add(stations, [self._sharpened(point) for point in points])

    def _disease_free_at(self, value: float, describe: Describer) -> Station | None:
        self._check()
        dynamics = self._at(value)
        if (state := disease_free_state(dynamics)) is None:
            return None
        if is_extinct(dynamics.model, state) and not spare_directions(dynamics, self._totals, state):
            self._dies_out = True  # that is another branch, to which the population may even jump
            return None
        steady = SteadyState(state, spare_directions(dynamics, self._totals, state))
        return Station(value, describe(dynamics, steady))

    def _sharpened(self, point: SpecialPoint) -> SpecialPoint:
        """R0 = 1 is found more exactly than a root that crosses a neutral one."""
        if point.type is not PointType.TRANSCRITICAL:
            return point
        value = root_of(lambda value: r0_measure(self._at(value)), point.value * (1 - 1e-5), point.value * (1 + 1e-5))
        return point if value is None else replace(point, value=value, threshold=True)

    def _add_branches_through(self, values: list[float]) -> None:
        seeds = []
        for value in values:
            self._done += (1 - self._done) / 12
            dynamics = self._at(value)
            states, proven = steady_states(dynamics, self._totals, self._check)
            if not proven:
                self._warn(
                    msg("The equilibria of this model were searched for numerically, so a branch may be missing.")
                )
            free = None if self._dies_out else disease_free_state(dynamics)
            for steady in states:
                if steady.state.min() < 0 or (free is not None and is_same(steady.state, free)):
                    continue
                if steady.family:
                    self._warn(msg("Lines of equilibria other than the disease-free one are not drawn."))
                else:
                    seeds.append(np.append(steady.state, value))
        for seed in seeds:
            if not any(branch.passes_through(seed[-1], seed[:-1]) for branch in self._branches):
                self._follow(seed, np.median(np.array(seeds)[:, :-1], axis=0))

    def _follow(self, seed: Array, sizes: Array) -> None:
        at_rest = anchored(self._at(seed[-1]), self._totals) or self._dynamics
        follower = Follower(at_rest, self._totals, self._span, seed[:-1], sizes, self._check)
        known: dict[Step, Station] = {}
        describe = Describer(self._totals)

        def station(step: Step) -> Station:
            if step not in known:
                equilibrium = describe(self._at(float(step.point[-1])), SteadyState(step.point[:-1]))
                known[step] = Station(float(step.point[-1]), equilibrium, float(step.tangent[-1]))
            return known[step]

        def shorten(first: Step, second: Step) -> bool:
            return _may_hide_a_crossing(*(station(step).equilibrium.eigenvalues for step in (first, second)))

        forward, is_whole = follower.walk(seed, 1.0, shorten)
        is_loop = len(forward) > 1 and forward[-1] is forward[0]
        backward, also_whole = ([], True) if is_loop else follower.walk(seed, -1.0, shorten)
        if not (is_whole and also_whole):
            self._warn(msg("A branch could not be followed to its end, and stops short in the diagram."))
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
            head = [self._junction(stations[0], steps[0])] if meets[0] else []
            tail = [self._junction(stations[-1], steps[-1])] if meets[-1] else []
            self._add([*head, *stations, *tail], points)

    def _junction(self, neighbour: Station, end: Step) -> Station:
        """The end of a walk is only interpolated, while the other branch has located the point exactly."""
        value, state = float(end.point[-1]), end.point[:-1]
        for point in self._points:
            is_near = abs(point.value - value) <= abs(neighbour.value - value) + 1e-9 * abs(value)
            if (
                point.type is PointType.TRANSCRITICAL
                and is_near
                and np.allclose(point.state, state, 0, 0.01 * state.max())
            ):
                value, state = point.value, point.state
                break
        return Station(value, replace(neighbour.equilibrium, state=state))

    def _with_direction(self, point: SpecialPoint) -> SpecialPoint:
        free = disease_free_state(self._at(point.value))
        if point.type is not PointType.TRANSCRITICAL or free is None or not is_same(point.state, free, 1e-3):
            return point
        for branch in self._branches:
            for end, further in ((0, 1), (-1, -2)) if not branch.disease_free else ():
                scale = max(abs(point.value), self._span.smallest)
                if abs(branch.values[end] - point.value) < 1e-4 * scale and np.allclose(
                    branch.states[end], free, 0, 1e-3 * free.max()
                ):
                    # The branch that is born unstable bends back, unless another strain makes it so.
                    beside = self._disease_free_at(float(branch.values[further]), Describer(self._totals))
                    is_calm = beside is None or beside.equilibrium.stable is not False
                    return replace(point, backward=is_calm and _is_saddle_like(branch.eigenvalues[further]))
        return point


def _is_saddle_like(values: Eigenvalues) -> bool:
    return bool(((values.real > 0) & (values.imag == 0)).sum() % 2)


def _may_hide_a_crossing(before: Eigenvalues, after: Eigenvalues) -> bool:
    """Whether the rightmost complex pair is nearer to the axis than it has just moved."""
    pairs = [values[values.imag > 0] for values in (before, after)]
    if not (len(pairs[0]) and len(pairs[1])):
        return False
    first, second = pairs[0][0].real, pairs[1][0].real
    return bool(min(abs(first), abs(second)) < abs(first - second))
