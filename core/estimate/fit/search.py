"""The multi-start search: many starts get a few steps, and the best of them get all that they need."""

from dataclasses import dataclass, replace

import numpy as np

from core.data.series import Floats
from core.errors import ComputationError
from core.estimate.fit.descent import Descent, Residuals, descend, polish
from core.estimate.fit.losses import Criterion
from core.estimate.fit.problem import Loss
from core.estimate.fit.space import Coordinates, Runner
from core.estimate.fit.starts import starts_for
from core.i18n import msg

_SAME_PLACE = 0.05
_TOLERANCE = 1e-5
_SIZE_ROUNDS, _SIZE_ITERATIONS, _SIZE_GAIN = 4, 15, 1e-3


@dataclass(frozen=True)
class Effort:
    starts: int
    heats: tuple[tuple[int, int], ...]  # how many go on, and for how many iterations


_USUAL = Effort(48, ((12, 4), (6, 8), (3, 25)))
_WITH_DELAYS = Effort(40, ((7, 3), (4, 5), (2, 12)))  # each run costs ten times as much


@dataclass(frozen=True, eq=False)
class Optimum:
    coordinates: Coordinates
    criterion: Criterion
    place: Floats
    expected: Floats
    settled: bool
    rivals: tuple[Floats, ...]  # the values at which the other descents ended

    @property
    def values(self) -> Floats:
        return self.coordinates.values(self.place)


def residuals_of(runner: Runner, coordinates: Coordinates, criterion: Criterion) -> Residuals:
    def residuals(place: Floats) -> Floats | None:
        expected = runner.expected(coordinates.values(place))
        return None if expected is None else criterion.residuals(expected)

    return residuals


def search(runner: Runner, criterion: Criterion) -> Optimum:
    prepared = runner.prepared
    effort = _WITH_DELAYS if prepared.problem.scenario.model.delayed_states else _USUAL
    starts = starts_for(runner, effort.starts, np.random.default_rng(prepared.problem.seed))
    if not starts:
        raise ComputationError(
            msg(
                "No values that were tried give a valid run over the fitted dates. Change the fixed values or the "
                "bounds. The last attempt: {problem}",
                problem=runner.last_failure or msg("an output has no value."),
            )
        )
    coordinates = Coordinates.around(prepared.unknowns, np.array([start.values for start in starts]))
    box, residuals = coordinates.box, residuals_of(runner, coordinates, criterion)
    field = [Descent(coordinates.place(start.values), criterion.residuals(start.expected)) for start in starts]
    beaten: list[Descent] = []
    for number, (count, iterations) in enumerate(effort.heats):
        field = _distinct(field)
        if number:
            beaten += field[count:]
        field = _spread_out(field, count) if number == 0 else field[:count]
        field = [one if one.settled else descend(residuals, box, one, iterations, _TOLERANCE) for one in field]

    field = _distinct(field)
    # The negative binomial's k differs between optima, and can change their order.
    finals = [_with_own_size(runner, coordinates, criterion, one) for one in field[: 2 if _has_size(criterion) else 1]]
    best = _polished(runner, max(finals, key=lambda final: final.criterion.log_likelihood(final.expected)))
    ends = [final.place for final in finals] + [one.place for one in field + beaten]
    return replace(best, rivals=tuple(map(coordinates.values, ends)))


def _has_size(criterion: Criterion) -> bool:
    return criterion.loss is Loss.NEGBIN


def _distinct(field: list[Descent]) -> list[Descent]:
    """Best first, without those that have met a better one."""
    kept: list[Descent] = []
    for one in sorted(field, key=lambda descent: descent.cost):
        if all(abs(one.place - other.place).max() > _SAME_PLACE for other in kept):
            kept.append(one)
    return kept


def _spread_out(ranked: list[Descent], count: int) -> list[Descent]:
    """The best starts tend to share a basin, so half are chosen for lying far from the others."""
    chosen, rest = ranked[: (count + 1) // 2], ranked[(count + 1) // 2 : max(count, 3 * len(ranked) // 4)]
    scale = np.array([one.place for one in ranked]).std(axis=0) + 1e-9
    while rest and len(chosen) < count:
        distances = [min(np.linalg.norm((one.place - other.place) / scale) for other in chosen) for one in rest]
        chosen.append(rest.pop(int(np.argmax(distances))))
    return chosen


def _with_own_size(runner: Runner, coordinates: Coordinates, criterion: Criterion, descent: Descent) -> Optimum:
    """Estimates the negative binomial's k and the free values in turn."""
    expected = _expected_at(runner, coordinates, descent.place)
    for _ in range(_SIZE_ROUNDS if _has_size(criterion) else 0):
        criterion = criterion.tuned(expected)
        residuals = residuals_of(runner, coordinates, criterion)
        before = Descent(descent.place, criterion.residuals(expected))
        descent = descend(residuals, coordinates.box, before, _SIZE_ITERATIONS, _TOLERANCE)
        expected = _expected_at(runner, coordinates, descent.place)
        if before.cost - descent.cost < _SIZE_GAIN:
            break
    return Optimum(coordinates, criterion.tuned(expected), descent.place, expected, descent.settled, ())


def _polished(runner: Runner, rough: Optimum) -> Optimum:
    coordinates, criterion = rough.coordinates, rough.criterion
    start = Descent(rough.place, criterion.residuals(rough.expected))
    end = polish(residuals_of(runner, coordinates, criterion), coordinates.box, start)
    expected = _expected_at(runner, coordinates, end.place)
    return Optimum(coordinates, criterion.tuned(expected), end.place, expected, end.settled, ())


def _expected_at(runner: Runner, coordinates: Coordinates, place: Floats) -> Floats:
    expected = runner.expected(coordinates.values(place))
    if expected is None:  # a start on the very edge of the valid runs, moved by rounding
        raise ComputationError(runner.last_failure or msg("an output has no value."))
    return expected
