"""Finds every physical branch of equilibria over a parameter's range."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from core.analysis.branch_tracing import trace_branch
from core.analysis.branches import Branch, Describer, PointType, SpecialPoint, Station, with_special_points
from core.analysis.continuation import Follower, Range
from core.analysis.diagram import Diagram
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
        stations, points, is_whole = trace_branch(follower, seed, self._at, self._totals, self._points)
        self._add(stations, points)
        if not is_whole:
            self._warn(msg("A branch could not be followed to its end, and stops short in the diagram."))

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
