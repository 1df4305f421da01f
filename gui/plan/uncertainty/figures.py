"""A study's bands and ranking as figures. They need only the result."""

from datetime import date

import numpy as np

from core.i18n import tr
from core.plan.comparison.result import Toll
from core.plan.uncertainty.result import Study
from gui.captions import curve_label
from gui.explore.time_series_figure import time_axis
from gui.formatting import number_text
from gui.plan.figures import CAPACITY, ROOM_FOR_CAPACITY, plan_color
from gui.plan.uncertainty.wording import caption, noise_in, ranking_finding
from gui.plan.wording import plan_name, toll_names
from gui.plots import colors
from gui.plots.figure import INK, Axis, Band, Boxes, Figure, Note, Style, Trace, extent, fill, vertical_axis
from gui.plots.rulers import Categories, Linear, Logarithmic

_MOST_BARS = 8
_HALF_BAR = 0.16
_NOTE_GAP = 0.02  # of the plot's height; left in, a note would be nearer the bar above


def bands_figure(study: Study, shown: int, start: date | None, log_axis: bool = False) -> Figure:
    """The bands of the scenario at `shown`, 0 being the baseline, beside the medians of the others."""
    times, spread = study.times, study.spreads[shown]
    traces = [
        Trace(
            times,
            one.bands[2],
            Style(plan_color(index - 1) if index else INK, size=2.5 if index == shown else 1.2),
            plan_name(one.plan),
        )
        for index, one in enumerate(study.spreads)
    ]
    heights = [one.bands for one in study.spreads]  # the same axis for each, so that they can be compared
    if (levels := spread.capacities) is not None:
        traces.append(Trace(times, levels, CAPACITY, tr("Capacity")))
        heights.append(levels[levels <= ROOM_FOR_CAPACITY * extent(*heights)[1]])
    color = plan_color(shown - 1) if shown else colors.GREY
    areas = (
        Band(times, spread.bands[0], spread.bands[4], fill(color, 0.2), tr("95% of draws")),
        Band(times, spread.bands[1], spread.bands[3], fill(color, 0.45), tr("50% of draws")),
    )
    return Figure(
        f"{tr('Bands')}: {plan_name(spread.plan)}",
        time_axis(study.baseline.days, start),
        vertical_axis(
            curve_label(study.baseline.model, study.watch.curve), heights, Logarithmic() if log_axis else Linear()
        ),
        tuple(traces),
        caption=" ".join([caption(study), band_note(), *map(str, study.cautions)]),
        areas=areas,
    )


def band_note() -> str:
    return tr("Lines are medians. Bands hold day by day, so they understate the peaks, which the table gives.")


def ranking_figure(study: Study, shown: int, toll: Toll) -> Figure:
    """The inputs that matter most, with the strongest on top."""
    spread = study.spreads[shown]
    correlations = np.nan_to_num(spread.influence[toll])
    order = np.argsort(abs(correlations))[-_MOST_BARS:]
    values, places, noise = correlations[order], np.arange(float(len(order))), noise_in(study, spread)
    groups = (
        (values > noise, colors.VERMILION, tr("Raises it")),
        (values < -noise, colors.BLUE, tr("Lowers it")),
        (abs(values) <= noise, colors.GREY, tr("No clear effect")),
    )
    bars = tuple(
        Boxes(np.zeros(1), values[own], places[own] - _HALF_BAR, places[own] + _HALF_BAR, fill(color, 0.8), name)
        for own, color, name in groups
        if own.any()
    )
    # Above each bar, since the axis has no room for a long name.
    lift = _HALF_BAR - _NOTE_GAP * len(order)
    notes = tuple(
        Note(0.0, place + lift, f"{study.sample.inputs[index].label}: {number_text(round(value, 2))}")
        for index, place, value in zip(order, places.tolist(), values.tolist(), strict=True)
    )
    return Figure(
        f"{tr('What matters')}: {toll_names()[toll][0]} · {plan_name(spread.plan)}",
        Axis(tr("Partial rank correlation"), (-1.08, 1.08), Linear(abridged=False)),
        Axis("", (-0.35, len(order) - 0.15), Categories()),
        traces=(),
        caption=f"{caption(study)} {ranking_finding(study, shown, toll)}",
        areas=bars,
        notes=notes,
    )
