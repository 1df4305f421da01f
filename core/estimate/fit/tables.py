"""Fits and projections as the columns of a CSV. Names are the same in every language."""

import math
from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from core.csv_output import Cell, Column
from core.estimate.fit.result import Curve, Fit

Ranking = Sequence[tuple[Fit, float | None]]


def estimate_columns(fit: Fit) -> list[Column]:
    """The free values, the reproduction numbers, and then the measures of the fit."""
    rows: list[tuple[Cell, ...]] = [
        (one.key, one.value, one.low, one.high if math.isfinite(one.high) else None)
        for one in (*fit.estimates, *fit.reproduction)
    ]
    rows += [(name, value, None, None) for name, value in measures(fit).items()]
    return list(zip(("name", "estimate", "lower", "upper"), zip(*rows, strict=True), strict=True))


def measures(fit: Fit) -> dict[str, float]:
    return {"sse": fit.sse, "mse": fit.mse, "rmse": fit.rmse, "aic": fit.aic, "points": fit.count}


def curve_columns(fit: Fit, ahead: Sequence[Curve] = ()) -> list[Column]:
    """A row for each fitted value, and then for each date of the curves `ahead`."""
    curves, start = [*fit.curves, *ahead], fit.scenario.start
    days = np.concatenate([curve.days for curve in curves]).tolist()
    columns: list[Column] = [
        ("series", [curve.observed.series.name for curve in curves for _ in curve.days]),
        ("observe", [curve.observed.target.name for curve in curves for _ in curve.days]),
        ("t", days),
    ]
    if start:
        columns.append(("date", [start + timedelta(day) for day in days]))
    if ahead:
        columns.append(("part", ["projected" if curve in ahead else "fitted" for curve in curves for _ in curve.days]))
    numbers = np.hstack([[c.values, c.expected, *c.band, *c.report_band, c.residuals] for c in curves]).tolist()
    names = ("observed", "expected", "lower", "upper", "report_lower", "report_upper", "residual")
    return [*columns, *zip(names, numbers, strict=True)]


def comparison_columns(ranking: Ranking) -> list[Column]:
    fits = [fit for fit, _ in ranking]
    return [
        ("model", [fit.scenario.model.id for fit in fits]),
        ("free", [" ".join(estimate.key for estimate in fit.estimates) for fit in fits]),
        ("loss", [fit.loss.value for fit in fits]),
        ("r0", [fit.r0.value if fit.r0 else None for fit in fits]),
        *((name, [measures(fit)[name] for fit in fits]) for name in ("sse", "mse", "rmse", "aic")),
        ("delta_aic", [excess for _, excess in ranking]),
    ]
