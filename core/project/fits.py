"""Fits in a project file: the problem, the results, and the local shape from which bands are drawn."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.estimate.fit.preparation import Prepared, prepare
from core.estimate.fit.problem import FitProblem, Free, Loss, Observed
from core.estimate.fit.result import Curve, Estimate, Fit
from core.project.codecs import (
    ANY_NUMBER,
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
_PROBLEM = record(
    FitProblem,
    scenario=SCENARIO,
    observed=many(record(Observed, series=SERIES, target=CURVE, offset=NUMBER, reporting=NUMBER)),
    free=many(record(Free, name=TEXT, day=optional(NUMBER), low=optional(ANY_NUMBER), high=optional(ANY_NUMBER))),
    loss=optional(LOSS),
    first_day=ANY_NUMBER,
    last_day=ANY_NUMBER,
    profile=FLAG,
    seed=WHOLE,
)
_ESTIMATE = record(Estimate, key=TEXT, label=WORDING, value=ANY_NUMBER, low=ANY_NUMBER, high=ANY_NUMBER)
_ROW, _ROWS = array(ANY_NUMBER), array(many(ANY_NUMBER))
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
        "problem": fit.prepared.problem,
        "loss_used": fit.loss,
        "searched": [{"guess": one.guess, "low": one.low, "high": one.high} for one in fit.prepared.unknowns],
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
    prepared = prepare(stored["problem"])
    unknowns = tuple(replace(one, **span) for one, span in zip(prepared.unknowns, stored["searched"], strict=True))
    prepared = replace(prepared, unknowns=unknowns, loss=stored["loss_used"])
    require([one.key for one in stored["estimates"]] == [one.key for one in unknowns])
    curves = []
    for observed, points, one in zip(prepared.problem.observed, prepared.points, stored["curves"], strict=True):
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
        problem=_PROBLEM,
        loss_used=LOSS,
        searched=many(table(guess=ANY_NUMBER, low=ANY_NUMBER, high=ANY_NUMBER)),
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
