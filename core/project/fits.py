"""Fits in a project file: the problem, the results, and the local shape from which bands are drawn."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.estimate.fit.points import Points
from core.estimate.fit.preparation import Prepared
from core.estimate.fit.problem import FitProblem, Free, Loss, Observed, target_named
from core.estimate.fit.result import Curve, Estimate, Fit
from core.estimate.fit.unknowns import Role, Unknown
from core.project.codecs import (
    ANY_NUMBER,
    COUNT,
    FLAG,
    NUMBER,
    TEXT,
    WHOLE,
    array,
    converted,
    many,
    one_of,
    optional,
    record,
    require,
    table,
    within,
)
from core.project.datasets import SERIES
from core.project.messages import MESSAGE, WORDING
from core.project.models import CURVE, SCENARIO
from core.project.project import Section

LOSS = one_of(squares=Loss.SQUARES, poisson=Loss.POISSON, negbin=Loss.NEGBIN)
_FREE = record(Free, name=TEXT, day=optional(NUMBER), low=optional(ANY_NUMBER), high=optional(ANY_NUMBER))
_PROBLEM = record(
    FitProblem,
    scenario=SCENARIO,
    observed=many(record(Observed, series=SERIES, target=CURVE, offset=NUMBER, reporting=NUMBER)),
    free=many(_FREE),
    loss=optional(LOSS),
    first_day=ANY_NUMBER,
    last_day=ANY_NUMBER,
    profile=FLAG,
    seed=WHOLE,
)
_ESTIMATE = record(Estimate, key=TEXT, label=WORDING, value=ANY_NUMBER, low=ANY_NUMBER, high=ANY_NUMBER)
_ROW, _ROWS = array(ANY_NUMBER), array(many(ANY_NUMBER))
_ROLE = one_of(
    parameter=Role.PARAMETER, delay=Role.DELAY, piece=Role.PIECE, initial=Role.INITIAL, reporting=Role.REPORTING
)
# Stored rather than prepared again, so that a later release's stricter checks or other bounds cannot undo a fit.
_PREPARED = record(
    Prepared,
    problem=_PROBLEM,
    loss=LOSS,
    unknowns=many(
        record(Unknown, free=_FREE, role=_ROLE, guess=NUMBER, low=NUMBER, high=NUMBER, series=COUNT, when=WORDING)
    ),
    points=many(record(Points, days=_ROW, values=_ROW, moments=_ROWS, weights=_ROW, step=NUMBER, periods=_ROW)),
    notes=many(MESSAGE),
)
_OPTIMUM = table(
    origins=_ROW,
    low=_ROW,
    high=_ROW,
    small=_ROW,
    place=_ROW,
    sizes=_ROW,
    expected=_ROW,
    slopes=_ROWS,
    variances=_ROW,
    scatters=many(table(is_count=FLAG, factor=NUMBER, power=NUMBER, floor=NUMBER, lowest=ANY_NUMBER)),
    freedom=within(NUMBER, 0),
    narrowness=within(NUMBER, 0),
    excess=within(NUMBER, 0),
)


def _stored(fit: Fit) -> Section:
    return {
        "prepared": fit.prepared,
        "estimates": fit.estimates,
        "reproduction": fit.reproduction,
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "warnings": fit.warnings,
        "curves": [{"expected": one.expected, "band": one.band, "report_band": one.report_band} for one in fit.curves],
        "optima": [_stored_optimum(one) for one in (fit.uncertainty, *fit.rivals)],
    }


def _stored_optimum(spread: Any) -> Section:
    space = spread.coordinates
    return {
        **{"origins": space.origins, "low": space.bounds.low, "high": space.bounds.high, "small": space.small},
        **{"place": spread.place, "sizes": spread.criterion.sizes, "expected": spread.expected},
        **{"slopes": spread.slopes, "variances": spread.variances, "scatters": map(vars, spread.scatters)},
        **{"freedom": spread.freedom, "narrowness": spread.narrowness, "excess": spread.excess},
    }


def _fit_of(stored: Section) -> Fit:
    prepared: Prepared = stored["prepared"]
    require([one.key for one in stored["estimates"]] == [one.key for one in prepared.unknowns])
    curves = []
    for observed, points, one in zip(prepared.problem.observed, prepared.points, stored["curves"], strict=True):
        target_named(prepared.problem.scenario.model, observed.target.name)
        require(points.moments.shape == (len(points), len(points.weights)) and points.step > 0)
        require(len(points.values) == len(points.periods) == len(points))
        require((2, *one["expected"].shape) == one["band"].shape == one["report_band"].shape == (2, len(points)))
        curves.append(Curve(observed, points.days, points.values, one["expected"], one["band"], one["report_band"]))
    best, *rivals = (_optimum_of(one, prepared) for one in stored["optima"])
    numbers = (stored["log_likelihood"], stored["aic"], stored["warnings"])
    fit = Fit(prepared, stored["estimates"], stored["reproduction"], tuple(curves), *numbers, best, tuple(rivals))
    require(fit.scenario)  # which refuses values that the model cannot take
    return fit


def _optimum_of(stored: Section, prepared: Prepared) -> Any:
    # These import SciPy, which a project without fits does not need.
    from core.estimate.fit.descent import Box
    from core.estimate.fit.losses import Criterion
    from core.estimate.fit.scatter import Scatter
    from core.estimate.fit.space import Coordinates
    from core.estimate.fit.uncertainty import Uncertainty

    criterion = Criterion.of(prepared.loss, [points.values for points in prepared.points])
    count, size = len(criterion.values), len(prepared.unknowns)
    require({len(stored[name]) for name in ("origins", "low", "high", "small", "place")} == {size})
    require({len(stored[name]) for name in ("sizes", "expected", "variances")} == {count})
    require(stored["slopes"].shape == (count, size) and np.isfinite(stored["slopes"]).all())
    require(len(stored["scatters"]) == len(prepared.points))
    return Uncertainty(
        coordinates=Coordinates(stored["origins"], Box(stored["low"], stored["high"]), stored["small"]),
        criterion=replace(criterion, sizes=stored["sizes"]),
        scatters=tuple(Scatter(**one) for one in stored["scatters"]),
        **{name: stored[name] for name in ("place", "expected", "slopes", "variances")},
        **{name: stored[name] for name in ("freedom", "narrowness", "excess")},
    )


FIT = converted(
    table(
        prepared=_PREPARED,
        estimates=many(_ESTIMATE),
        reproduction=many(_ESTIMATE),
        log_likelihood=ANY_NUMBER,
        aic=ANY_NUMBER,
        warnings=many(MESSAGE),
        curves=many(table(expected=_ROW, band=_ROWS, report_band=_ROWS)),
        optima=many(_OPTIMUM),
    ),
    _stored,
    _fit_of,
)
