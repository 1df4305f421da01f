"""Fits a problem from end to end."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from core.data.series import Floats
from core.estimate.fit.cautions import cautions
from core.estimate.fit.intervals import free_estimates, reproduction_estimates
from core.estimate.fit.losses import Criterion
from core.estimate.fit.preparation import prepare
from core.estimate.fit.problem import FitProblem
from core.estimate.fit.profile import Profile
from core.estimate.fit.result import Curve, Fit, Sketch
from core.estimate.fit.search import Optimum, search
from core.estimate.fit.space import Runner
from core.estimate.fit.uncertainty import TAILS, Uncertainty
from core.progress import Progress, ignore_progress

_SEARCH_RUNS, _PROFILE_RUNS = 150, 60  # for each unknown, as a rule
_VISIBLE_GAIN = 0.01


def fit_model(
    problem: FitProblem, progress: Progress = ignore_progress, show: Callable[[Sketch], None] | None = None
) -> Fit:
    """`show` is given each curve that is visibly better than the last."""
    prepared = prepare(problem)
    count, runner = len(prepared.unknowns), Runner(prepared, progress)
    criterion = Criterion.of(prepared.loss, [points.values for points in prepared.points])
    runner.watch = _watcher(runner, criterion, show) if show else None
    runner.begin(0.4 if problem.profile else 1.0, _SEARCH_RUNS * count)
    optimum = search(runner, criterion)
    runner.watch = None
    spread = Uncertainty.at(runner, optimum)
    optimum = replace(optimum, rivals=tuple(_as_good(runner, optimum, spread)))
    runner.begin(1.0, _PROFILE_RUNS * count * (count + 1))
    profile = Profile(runner, spread, optimum.rivals) if problem.profile else None
    likelihood = optimum.criterion.log_likelihood(optimum.expected)
    fit = Fit(
        prepared,
        tuple(free_estimates(prepared, spread, optimum.values, profile)),
        tuple(reproduction_estimates(prepared, spread, optimum.values, profile)),
        tuple(_curves(runner, spread)),
        likelihood,
        2 * (count + criterion.scatter_parameters - likelihood),
        (),
        spread,
    )
    return replace(fit, warnings=(*prepared.notes, *cautions(fit, optimum)))


def _watcher(runner: Runner, criterion: Criterion, show: Callable[[Sketch], None]) -> Callable[[Floats], None]:
    least = math.inf

    def watch(expected: Floats) -> None:
        nonlocal least
        if (cost := _cost(criterion, expected)) < (1 - _VISIBLE_GAIN) * least:
            least = cost
            show(Sketch(runner.prepared, runner.expectation.split(expected)))

    return watch


def _cost(criterion: Criterion, expected: Floats) -> float:
    return float(np.sum(criterion.residuals(expected) ** 2))


def _as_good(runner: Runner, optimum: Optimum, spread: Uncertainty) -> Iterator[Floats]:
    limit = _cost(optimum.criterion, optimum.expected) + spread.dispersion * spread.critical**2
    for values in optimum.rivals:
        if (expected := runner.expected(values)) is not None and _cost(optimum.criterion, expected) < limit:
            yield values


def _curves(runner: Runner, spread: Uncertainty) -> Iterator[Curve]:
    prepared, split = runner.prepared, runner.expectation.split
    parts = zip(spread.scatters, split(spread.expected), split(spread.error_of(spread.slopes)), strict=True)
    for observed, points, (scatter, expected, error) in zip(
        prepared.problem.observed, prepared.points, parts, strict=True
    ):
        lowest = np.minimum(scatter.lowest, expected)
        band = np.maximum(expected + spread.critical * np.outer([-1, 1], error), lowest)
        reports = scatter.whole(scatter.quantile(TAILS[:, None], expected, error**2))
        yield Curve(observed, points.days, points.values, expected, band, reports)
