"""The filter's transmission rate, and its curve over the data, as figures."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from core.data.series import Floats, Series
from core.i18n import tr
from core.model.model import Model
from core.model.symbols import symbol_text
from gui.captions import named
from gui.formatting import unit_text
from gui.plots.colors import BLUE, GREY, VERMILION
from gui.plots.figure import INK, Axis, Band, Figure, Shape, Style, Trace, fill, padded, vertical_axis
from gui.plots.rulers import Linear
from gui.series_time import incomplete_end, period_title, time_axis

if TYPE_CHECKING:
    from core.estimate.assimilation.tracking import Assimilation, Estimate


def rate_figure(result: Assimilation, model: Model, caption: str, as_reproduction: bool, whole: Series) -> Figure:
    levels: tuple[float, ...] = ()
    if as_reproduction and result.reproduction:
        line, band = _line_and_band(result, result.reproduction, BLUE, tr("R in the filtered model"))
        title, levels = "R", (1.0,)
    else:
        quantity = model.parameters[result.parameter]
        line, band = _line_and_band(result, result.rate, BLUE, named(quantity.name, quantity.label))
        title = symbol_text(quantity.name) + (f" ({unit_text(quantity.unit)})" if quantity.unit else "")
    # The band of the first guess can be many times the rest.
    top = max(line.y.max(), min(band.high.max(), 1.5 * np.quantile(band.high, 0.9)), band.high[-1], *levels)
    y = Axis(title, padded(0, top, 0.03), Linear(abridged=False))
    x = _days_of(result, whole)
    return Figure(tr("Transmission over time"), x, y, (line,), levels=levels, areas=(band,), caption=caption)


def curve_figure(result: Assimilation, name: str, caption: str, whole: Series, part: Series) -> Figure:
    """Periods of unequal length are drawn as if each had the usual one."""
    period = float(np.median(result.spans)) if result.spans else None
    scale = period / np.array(result.spans) if period else 1.0
    line, band = _line_and_band(result, result.expected, VERMILION, tr("Filtered model"), scale)
    observed, strays = np.array(result.observed) * scale, np.array(result.strays)
    points = (
        Trace(line.x[~strays], observed[~strays], Style(GREY, Shape.DOTS, 4 if len(observed) > 120 else 6), name),
        Trace(line.x[strays], observed[strays], Style(INK, Shape.RINGS, 6), tr("Far from its forecast")),
    )
    y = vertical_axis(period_title(period), [observed, line.y, band.high.clip(max=1.5 * line.y.max())], Linear())
    end = incomplete_end(whole, part, period)
    return Figure(
        tr("The filtered curve"), _days_of(result, whole), y, (*points, end, line), areas=(band,), caption=caption
    )


def _line_and_band(
    result: Assimilation, estimate: Estimate, color: str, name: str, scale: Floats | float = 1.0
) -> tuple[Trace, Band]:
    days, (median, lower, upper) = (
        np.array(result.days),
        np.array([estimate.median, estimate.lower, estimate.upper]) * scale,
    )
    return Trace(days, median, Style(color), name), Band(days, lower, upper, fill(color), tr("95% interval"))


def _days_of(result: Assimilation, whole: Series) -> Axis:
    return time_axis(result.calendar, result.days[0], whole.days[-1])
