"""Fits a problem from end to end."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from core.data.series import Floats
from core.estimate.fit.cautions import cautions
from core.estimate.fit.intervals import estimates_of
from core.estimate.fit.losses import Criterion
from core.estimate.fit.preparation import Prepared, prepare
from core.estimate.fit.problem import FitProblem, Loss
from core.estimate.fit.profile import Profile
from core.estimate.fit.result import Curve, Fit, Sketch
from core.estimate.fit.room import check_reach, check_room
from core.estimate.fit.search import search
from core.estimate.fit.space import Runner
from core.estimate.fit.uncertainty import TAILS, Uncertainty, rivals_of
from core.progress import Progress, ignore_progress

_SEARCH_RUNS, _PROFILE_RUNS = 150, 60  # for each unknown, as a rule
_VISIBLE_GAIN = 0.01
_FEW_VALUES, _FEW_UNKNOWNS = 20, 3


def fit_model(
    problem: FitProblem, progress: Progress = ignore_progress, show: Callable[[Sketch], None] | None = None
) -> Fit:
    """`show` is given each curve that is visibly better than the last."""
    prepared = prepare(problem)
    check_room(prepared)
    count, runner = len(prepared.unknowns), Runner(prepared, progress)
    criterion = Criterion.of(prepared.loss, [points.values for points in prepared.points])
    runner.watch = _watcher(runner, criterion, show) if show else None
    is_profiled = problem.profile or _is_short(prepared)
    runner.begin(0.4 if is_profiled else 1.0, _SEARCH_RUNS * count)
    optimum = search(runner, criterion)
    runner.watch = None
    spread = Uncertainty.at(runner, optimum)
    rivals = rivals_of(runner, optimum, spread)
    runner.begin(1.0, _PROFILE_RUNS * count * (count + 1))
    profile = Profile(runner, spread, [rival.values for rival in rivals]) if is_profiled else None
    estimates = estimates_of(prepared, [spread, *rivals], profile)
    if profile and not problem.profile:
        plain = estimates_of(prepared, [spread, *rivals], None)
        pairs = zip(estimates, plain, strict=True)
        estimates = [replace(one, low=min(one.low, other.low), high=max(one.high, other.high)) for one, other in pairs]
    likelihood = optimum.criterion.log_likelihood(optimum.expected)
    fit = Fit(
        prepared,
        tuple(estimates[:count]),
        tuple(estimates[count:]),
        tuple(_curves(runner, spread)),
        likelihood,
        2 * (count + criterion.scatter_parameters - likelihood),
        (),
        spread,
        tuple(rivals),
    )
    check_reach(fit)
    return replace(fit, warnings=(*prepared.notes, *cautions(fit, optimum.settled)))


def _is_short(prepared: Prepared) -> bool:
    """With few counts the likelihood is lopsided, and Wald intervals alone are too narrow on one side."""
    is_quick = len(prepared.unknowns) <= _FEW_UNKNOWNS and not prepared.problem.scenario.model.delayed_states
    return is_quick and prepared.loss is Loss.NEGBIN and sum(map(len, prepared.points)) <= _FEW_VALUES


def _watcher(runner: Runner, criterion: Criterion, show: Callable[[Sketch], None]) -> Callable[[Floats], None]:
    least = math.inf

    def watch(expected: Floats) -> None:
        nonlocal least
        if (cost := criterion.cost(expected)) < (1 - _VISIBLE_GAIN) * least:
            least = cost
            show(Sketch(runner.prepared, runner.expectation.split(expected)))

    return watch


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
