"""Checks that a problem can be fitted, and says what to do where it cannot."""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.data.series import Kind
from core.errors import InputError
from core.estimate.fit.points import Points, is_differenced, never_falling, people, points_of, within
from core.estimate.fit.problem import FitProblem, Loss, Observed, is_flow, target_named
from core.estimate.fit.unknowns import Role, Unknown, check_reporting, fitted_day_text, unknowns_of
from core.i18n import Message, msg

SPARE_POINTS = 3  # beyond one for each unknown: the scatter must be estimated too


@dataclass(frozen=True)
class Prepared:
    problem: FitProblem  # with the horizon that the data need
    loss: Loss
    unknowns: tuple[Unknown, ...]
    points: tuple[Points, ...]
    notes: tuple[Message, ...]


def prepare(problem: FitProblem) -> Prepared:
    if not problem.observed:
        raise InputError(msg("There is no series to fit. Choose one."))
    if problem.seed < 0:
        raise InputError(msg("The seed cannot be negative. Give a whole number, 0 or more."))
    unknowns = unknowns_of(problem)
    loss = problem.loss or default_loss(problem)
    notes: list[Message] = []
    points = tuple(_checked_points(problem, observed, loss, notes) for observed in problem.observed)
    _check_enough(points, len(unknowns))
    horizon = max(1.0, math.ceil(max(float(one.moments.max()) for one in points)))
    for unknown in unknowns:
        if unknown.role is Role.PIECE and (unknown.free.day or 0) >= horizon:
            raise InputError(
                msg(
                    "{name} cannot be estimated, because the fitted values end on day {last:g}. "
                    "Choose an earlier day, or fit more dates.",
                    name=unknown.label,
                    last=horizon,
                )
            )
    scenario = replace(problem.scenario, days=horizon, preset=None)
    return Prepared(replace(problem, scenario=scenario), loss, unknowns, points, tuple(notes))


def default_loss(problem: FitProblem) -> Loss:
    values = [people(one.series)[within(one, problem.first_day, problem.last_day)] for one in problem.observed]
    return Loss.NEGBIN if all((one == one.round()).all() for one in values) else Loss.SQUARES


def _checked_points(problem: FitProblem, observed: Observed, loss: Loss, notes: list[Message]) -> Points:
    series, name = observed.series, observed.series.name
    target_named(problem.scenario.model, observed.target.name)
    check_reporting(observed.reporting)
    _check_kind(observed, notes)
    chosen = within(observed, problem.first_day, problem.last_day)
    if is_differenced(observed) and loss is not Loss.SQUARES:
        rising = chosen[never_falling(series.values[chosen])]
        if 2 * len(rising) < len(chosen):
            raise InputError(
                msg("“{name}” falls too often to be a running total. Change its kind to new cases.", name=name)
            )
        if len(rising) < len(chosen):
            notes.append(
                msg(
                    "The running total “{name}” falls, which a count cannot. Dates left out so that it never does: "
                    "{count}.",
                    name=name,
                    count=len(chosen) - len(rising),
                )
            )
        chosen = rising
    points = points_of(observed, chosen)
    if not len(points):
        raise InputError(
            msg("“{name}” has too few values on the fitted dates, from day 0 on. Choose more dates.", name=name)
        )
    if early := len(chosen) - is_differenced(observed) - len(points):
        notes.append(
            msg("Values of “{name}” left out because they reach back before day 0: {count}.", name=name, count=early)
        )
    if not (points.values > 0).any():
        raise InputError(
            msg(
                "“{name}” is zero, or has no new cases, on all the fitted dates, so there is no outbreak to fit. "
                "Choose other dates, or another column or region.",
                name=name,
            )
        )
    if loss is not Loss.SQUARES and (points.values < 0).any():
        raise InputError(
            msg(
                "“{name}” is negative on {date}, and a count likelihood cannot take a negative count. "
                "Fit by least squares, fit weekly totals, or correct the value in the file.",
                name=name,
                date=fitted_day_text(problem, float(points.days[points.values < 0][0])),
            )
        )
    return points


def _check_kind(observed: Observed, notes: list[Message]) -> None:
    series, target = observed.series, observed.target
    if is_flow(target):
        if series.kind is Kind.PREVALENCE and not series.window:
            raise InputError(
                msg(
                    "“{name}” counts the people present on each date (a prevalence), but {target} is a flow of new "
                    "cases. Compare it with a compartment, or change its kind if that is wrong.",
                    name=series.name,
                    target=target.name,
                )
            )
    elif series.kind is Kind.INCIDENCE:
        notes.append(
            msg(
                "“{name}” counts new cases in each period (an incidence), but {target} counts the people present on "
                "each date, so the estimates do not have their usual meaning. Compare it with a flow such as "
                "infections, or change its kind if that is wrong.",
                name=series.name,
                target=target.name,
            )
        )


def _check_enough(points: tuple[Points, ...], unknowns: int) -> None:
    count = sum(map(len, points))
    if count < unknowns + SPARE_POINTS:
        raise InputError(
            msg(
                "Too few points: the fit has {count} and needs at least {least}. Choose more dates, or fewer values "
                "to estimate.",
                count=count,
                least=unknowns + SPARE_POINTS,
            )
        )
    if (telling := sum(int(np.count_nonzero(one.values)) for one in points)) < unknowns:
        raise InputError(
            msg(
                "Too few points are above zero: the fit has {count} and needs at least {least}. Choose more dates, "
                "a larger region, or fewer values to estimate.",
                count=telling,
                least=unknowns,
            )
        )
