"""A two-parameter map as coloured bands."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from core.analysis.dynamics import Array
from core.analysis.grids import Quantity
from core.i18n import tr
from core.model import roles
from core.model.model import Model
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from gui.analyse.pickers import varied_axis
from gui.captions import scenario_caption
from gui.formatting import number_text
from gui.plots.colors import VERMILION, ordered_colors
from gui.plots.figure import Axis, Boxes, Figure, Shape, Style, Trace, extent, fill

if TYPE_CHECKING:
    from core.analysis.parameter_map import ParameterMap

_BANDS = 8


def peak_name(model: Model) -> str:
    return tr("Peak of {name}", name=" + ".join(map(symbol_text, roles.infectious(model))) or "I")


def quantity_names(model: Model) -> dict[Quantity, str]:
    return {
        Quantity.R0: "R₀",
        Quantity.R_AT_START: tr("R on day 0"),
        Quantity.PEAK: peak_name(model),
        Quantity.FINAL_SIZE: tr("Total infections"),
    }


def band_limits(chart: ParameterMap) -> list[float]:
    """Round numbers that give each colour a like share of the distinct values. For R, 1 is among them."""
    values = chart.values[~np.isnan(chart.values)]
    if not len(values):
        return []
    distinct = np.unique(values.astype(np.float32))
    limits = {float(f"{limit:.2g}") for limit in np.quantile(distinct, np.arange(1, _BANDS) / _BANDS)}
    if not chart.quantity.needs_runs:
        limits = {limit for limit in limits if not 0.85 < limit < 1.2} | {1.0}
    return sorted(limit for limit in limits if values.min() < limit < values.max())


def flatness(model: Model, chart: ParameterMap) -> list[str]:
    """Explains a map of one colour."""
    low, high = extent(chart.values)
    if np.isnan(chart.values).all() or not np.isclose(low, high, rtol=1e-9, atol=0):
        return []
    name, value = quantity_names(model)[chart.quantity], number_text(high, 3)
    return [
        tr("{name} is {value} all over this map. Show another figure, or vary something else.", name=name, value=value)
    ]


def _cell_edges(centres: Array, axis: Axis) -> Array:
    places = axis.ruler.place(centres)
    return np.array([axis.ruler.value(place) for place in (places[0], *(places[1:] + places[:-1]) / 2, places[-1])])


def map_figure(scenario: Scenario, chart: ParameterMap) -> Figure:
    x, y = varied_axis(scenario, chart.across), varied_axis(scenario, chart.up)
    across, up, limits = _cell_edges(chart.x, x), _cell_edges(chart.y, y), band_limits(chart)
    bands = np.where(np.isnan(chart.values), -1, np.digitize(chart.values, limits))
    texts = [number_text(limit) for limit in limits]
    names = (
        [f"< {texts[0]}", *map("–".join, pairwise(texts)), f"≥ {texts[-1]}"]
        if limits
        else [number_text(np.fmax.reduce(chart.values, None), 3)]
    )
    areas = []
    for band, (name, color) in enumerate(zip(names, ordered_colors(len(names)), strict=True)):
        # Neighbours in a row are one box, which paints faster and exports smaller.
        rows, ends = np.diff(np.pad(bands == band, ((0, 0), (1, 1)))).nonzero()
        areas.append(
            Boxes(across[ends[::2]], across[ends[1::2]], up[rows[::2]], up[rows[::2] + 1], fill(color, 1.0), name)
        )

    present = np.array(
        [[{**scenario.parameters, **scenario.initial}[varied.name]] for varied in (chart.across, chart.up)]
    )
    threshold = tr("R on day 0") if chart.quantity is Quantity.R_AT_START else "R₀"
    traces = (
        Trace(*chart.threshold, Style(VERMILION, Shape.SEGMENTS, 3), f"{threshold} = 1"),
        Trace(present[0], present[1], Style("#ffffff", Shape.DIAMONDS, 16)),
        Trace(present[0], present[1], Style(VERMILION, Shape.DIAMONDS, 10), tr("Present values")),
    )
    caption = "\n".join([scenario_caption(scenario), *map(str, chart.cautions)])
    return Figure(quantity_names(scenario.model)[chart.quantity], x, y, traces, caption=caption, areas=tuple(areas))
