"""Sample paths within their bands, and the histogram of final sizes."""

from datetime import date

import numpy as np

from core.i18n import tr
from core.plan.stochastic.ensemble import Ensemble
from core.plan.stochastic.outcomes import Fates, Floats, histogram_of
from core.plan.stochastic.tables import deterministic_values
from core.solve.curves import Measure, ModelCurve
from gui.captions import curve_label
from gui.explore.time_series_figure import time_axis
from gui.plots.colors import BLUE, GREY, ORANGE, colors_of
from gui.plots.figure import INK, Axis, Band, Boxes, Figure, Shape, Style, Trace, fill, padded, vertical_axis
from gui.plots.rulers import Linear

_WITHOUT_CHANCE = Style(INK, Shape.DASHES, 1.5)
_MOST_PATH_POINTS = 6000  # more would be a smear, and slow to paint


def paths_figure(ensemble: Ensemble, curve: ModelCurve, start: date | None, caption: str) -> Figure:
    scenario, days, spread = ensemble.scenario, ensemble.days, ensemble.curves[curve]
    color, plain = colors_of(scenario.model)[curve.name], deterministic_values(ensemble, curve)
    lowest, low, median, high, highest = spread.quantiles
    paths = spread.paths[: max(3, _MOST_PATH_POINTS // len(days))]
    traces = (
        Trace(np.tile(np.append(days, days[-1]), len(paths)), _joined(paths), Style(GREY, size=0.8), tr("Sample run")),
        Trace(days, median, Style(color, size=2.5), tr("Median")),
        Trace(days, plain, _WITHOUT_CHANCE, tr("Without chance")),
    )
    bands = (
        Band(days, lowest, highest, fill(color, 0.16), tr("95% of runs")),
        Band(days, low, high, fill(color, 0.34), tr("50% of runs")),
    )
    y = vertical_axis(curve_label(scenario.model, curve), [lowest, highest, paths, plain], Linear())
    marks = tuple(sorted({change.day for change in scenario.changes}))
    x = time_axis(scenario.days, start)
    return Figure(tr("Possible courses"), x, y, traces, marks=marks, areas=bands, caption=caption)


def size_figure(ensemble: Ensemble, fates: Fates | None, curve: ModelCurve, caption: str) -> Figure | None:
    """Without any infected to count, it is of `curve` on the last day, if that counts people."""
    if fates and ensemble.sizes is not None:
        title, values, plain = tr("People ever infected"), ensemble.sizes, ensemble.deterministic_size
        kinds = [
            (tr("Dies out early"), BLUE, fates.has_died_out),
            (tr("Small, not over"), GREY, (values < fates.threshold) & ~fates.has_died_out),
            (tr("Large outbreak"), ORANGE, values >= fates.threshold),
        ]
    elif curve.measure in (Measure.COMPARTMENT, Measure.CUMULATIVE):
        title = tr("{curve}, on the last day", curve=curve_label(ensemble.scenario.model, curve))
        values, plain = ensemble.curves[curve].last, deterministic_values(ensemble, curve)[-1]
        kinds = [("", BLUE, np.ones(len(values), bool))]
    else:
        return None
    bins = histogram_of(values)
    edges = np.append(bins.starts, bins.starts[-1] + bins.width) - 0.5
    bars, heights = [], np.zeros(len(bins.starts))
    for name, color, belongs in kinds:
        if belongs.any():
            tops = heights + 100 * np.histogram(values[belongs], edges)[0] / len(values)
            bars.append(Boxes(edges[:-1], edges[1:], heights, tops, fill(color, 0.85), name))
            heights = tops
    y = vertical_axis(tr("Share of runs (%)"), [heights], Linear())
    places: Floats = np.full(2, plain) if plain is not None and np.isfinite(plain) else np.empty(0)
    line = Trace(places, np.array([0, y.span[1]])[: len(places)], _WITHOUT_CHANCE, tr("Without chance"))
    x = Axis(title, padded(min([edges[0], *places]), max([edges[-1], *places])), Linear())
    return Figure(tr("Final size"), x, y, (line,), areas=tuple(bars), caption=caption)


def _joined(rows: Floats) -> Floats:
    """One line with gaps, so that the values under the pointer are not crowded out by twenty samples."""
    return np.pad(rows, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
