"""Runs a fit forward, with a band from draws of its free values and the scatter of its reports."""

import numpy as np
from scipy.special import ndtri

from core.data.series import Floats
from core.errors import BroteError, InputError
from core.estimate.fit.draws import draw_values
from core.estimate.fit.expectation import Expectation
from core.estimate.fit.outlook import Projection, check_days
from core.estimate.fit.points import Points, continued, points_of, within
from core.estimate.fit.problem import last_complete_day
from core.estimate.fit.result import Curve, Fit
from core.estimate.fit.scatter import Scatter
from core.estimate.fit.starts import latin_hypercube
from core.estimate.fit.uncertainty import TAILS
from core.estimate.fit.unknowns import applied
from core.i18n import msg
from core.progress import Progress, ignore_progress

_DRAWS, _DRAWS_WITH_DELAYS = 300, 100
_REPORTS = 1200  # simulated for each date
_MOST_STOPPED = 0.05  # the share of draws that a band may lack
_DRAWING = 0.7  # of the work


def project(fit: Fit, days: float, progress: Progress = ignore_progress) -> Projection:
    """For the `days` after the last fitted date. Values that the series have there are set beside it."""
    check_days(days)
    problem, unknowns = fit.prepared.problem, fit.prepared.unknowns
    points = [_ahead(fit, curve, days) for curve in fit.curves]
    expectation = Expectation(problem.observed, points)
    random = np.random.default_rng(problem.seed)
    count = _DRAWS_WITH_DELAYS if fit.scenario.model.delayed_states else _DRAWS
    draws = draw_values(fit, latin_hypercube(count, len(unknowns), random), lambda done: progress(_DRAWING * done))
    done = _DRAWING

    def report(_: float) -> None:
        progress(done)

    expected, stop = expectation.of(fit.scenario, fit.reporting, report)
    runs = np.full((count, len(expected)), np.nan)
    for run, values in zip(runs, draws, strict=True):
        done += (1 - _DRAWING) / count
        try:
            run[:] = expectation.of(*applied(problem, unknowns, values), report)[0]
        except BroteError:  # a draw on the very edge of the population, moved by rounding
            continue

    shares = latin_hypercube(_REPORTS, 1, random)  # the same on each date, which keeps the band smooth
    curves, sums, peaks = [], [], []
    parts = zip(fit.uncertainty.scatters, expectation.split(expected), expectation.split(runs), strict=True)
    for observed, ahead, (scatter, best, drawn) in zip(problem.observed, points, parts, strict=True):
        many = np.tile(drawn, (_REPORTS // count, 1))
        reports = scatter.whole(_band(scatter.quantile(shares, many)))
        curves.append(Curve(observed, ahead.days, ahead.values, best, _band(drawn), reports))
        sums.append(_sum(scatter, best, many, shares[:, 0], fit.uncertainty.narrowness))
        peaks.append(np.array([best.max(), *_band(drawn.max(axis=1, keepdims=True))[:, 0]]))
    notes = [stop.message] if stop else []
    if not stop and any(np.isnan(curve.band).any() for curve in curves):
        notes.append(msg("The band ends early, because the run stops for some values that fit the data about as well."))
    return Projection(fit, tuple(curves), tuple(sums), tuple(peaks), tuple(notes))


def _ahead(fit: Fit, curve: Curve, days: float) -> Points:
    observed, last_day = curve.observed, fit.last_day + days
    known = within(observed, fit.prepared.problem.first_day, max(curve.days[-1], last_complete_day(observed)))
    points = continued(points_of(observed, known), last_day)
    points = points.where((points.days > curve.days[-1]) & (points.days <= last_day))
    if not len(points):
        raise InputError(
            msg(
                "“{name}” has no reporting date within {days:g} days of the fitted ones. Give more days.",
                name=observed.series.name,
                days=days,
            )
        )
    return points


def _band(rows: Floats) -> Floats:
    """For each column. NaN where too many rows have no value."""
    band = np.full((2, rows.shape[1]), np.nan)
    if (known := np.isnan(rows).mean(axis=0) <= _MOST_STOPPED).any():
        # The median-unbiased rule: the usual one makes the band of a few draws too narrow.
        band[:, known] = np.nanquantile(rows[:, known], TAILS, axis=0, method="median_unbiased")
    return band


def _sum(scatter: Scatter, best: Floats, drawn: Floats, shares: Floats, widening: float) -> Floats:
    noise = widening * ndtri(shares) * np.sqrt(scatter.variance(drawn).sum(axis=1))
    totals = np.maximum(drawn.sum(axis=1) + noise, scatter.lowest)
    return np.array([best.sum(), *_band(totals[:, None])[:, 0]])
