"""Random runs as columns, for CSV."""

import math

import numpy as np

from core.csv_output import Cell, Column
from core.errors import InputError
from core.i18n import msg
from core.plan.random_runs import LEVELS
from core.plan.stochastic.ensemble import Ensemble
from core.plan.stochastic.outcomes import Fates, Floats, histogram_of, quantiles_of
from core.solve.curves import Measure, ModelCurve

_QUANTILES = [f"q{level:g}" for level in LEVELS]


def curve_name(curve: ModelCurve) -> str:
    is_flow = curve.measure in (Measure.DAILY, Measure.CUMULATIVE)
    return f"{curve.name}_{curve.measure}" if is_flow else curve.name


def deterministic_values(ensemble: Ensemble, curve: ModelCurve) -> Floats:
    """On every day of the ensemble; NaN after a stop."""
    values = curve.values(ensemble.deterministic)
    return np.append(values, np.full(len(ensemble.days) - len(values), np.nan))


def run_columns(ensemble: Ensemble) -> list[Column]:
    return [
        ("run", range(1, ensemble.settings.runs + 1)),
        *(
            (curve.name, spread.last.tolist())
            for curve, spread in ensemble.curves.items()
            if curve.measure is Measure.COMPARTMENT
        ),
    ]


def band_columns(ensemble: Ensemble) -> list[Column]:
    blocks = [
        [ensemble.days, *spread.quantiles, spread.mean, deterministic_values(ensemble, curve)]
        for curve, spread in ensemble.curves.items()
    ]
    return [
        ("curve", [name for name in map(curve_name, ensemble.curves) for _ in ensemble.days]),
        *zip(["t", *_QUANTILES, "mean", "deterministic"], np.hstack(blocks).tolist(), strict=True),
    ]


def path_columns(ensemble: Ensemble) -> list[Column]:
    count = len(next(iter(ensemble.curves.values())).paths)
    return [
        ("run", np.repeat(np.arange(1, count + 1), len(ensemble.days)).tolist()),
        ("t", np.tile(ensemble.days, count).tolist()),
        *((curve_name(curve), spread.paths.ravel().tolist()) for curve, spread in ensemble.curves.items()),
    ]


def histogram_columns(ensemble: Ensemble) -> list[Column]:
    if ensemble.sizes is None:
        raise InputError(msg("The model does not say who is infected. List those compartments under “infected”."))
    bins = histogram_of(ensemble.sizes)
    return [
        ("from", bins.starts.tolist()),
        ("to", (bins.starts + bins.width - 1).tolist()),
        ("runs", bins.counts.tolist()),
        ("share", (bins.counts / ensemble.settings.runs).tolist()),
    ]


def summary_columns(ensemble: Ensemble, fates: Fates | None) -> list[Column]:
    """A share comes with its 95% sampling error; a size is a median, with the range of 95% of the runs."""
    rows: list[tuple[Cell, ...]] = [
        ("method", ensemble.method.value),
        ("runs", ensemble.settings.runs),
        ("seed", ensemble.settings.seed),
    ]
    if fates and ensemble.sizes is not None:
        shares = {"died_out": fates.died_out, "undecided": fates.undecided, "over": fates.over}
        rows += [
            ("threshold", fates.threshold),
            *((name, share.value, *share.interval) for name, share in shares.items()),
            ("final_size", *_range(ensemble.sizes), ensemble.deterministic_size),
            ("final_size_if_large", *_range(fates.large_sizes)),
        ]
    rows += [
        (f"peak_{curve_name(curve)}", *_range(spread.highest), np.fmax.reduce(deterministic_values(ensemble, curve)))
        for curve, spread in ensemble.curves.items()
        if curve.measure is not Measure.CUMULATIVE
    ]
    header = ("quantity", "value", "lower", "upper", "deterministic")
    return [(name, [row[at] if at < len(row) else math.nan for row in rows]) for at, name in enumerate(header)]


def _range(values: Floats) -> tuple[float, float, float]:
    lower, _, median, _, upper = quantiles_of(values).tolist()
    return median, lower, upper
