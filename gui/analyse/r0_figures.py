"""R over time, and how R0 answers to each parameter."""

from datetime import date

import numpy as np

from core.analysis.dynamics import Array
from core.i18n import tr
from core.model.symbols import symbol_text
from gui.captions import scenario_caption
from gui.explore.time_series_figure import time_axis
from gui.formatting import number_text
from gui.plots.colors import BLUE, GREY, INDIGO, VERMILION
from gui.plots.figure import Axis, Boxes, Figure, Shape, Style, Trace, extent, fill, padded, vertical_axis
from gui.plots.rulers import Categories, Linear, Logarithmic
from gui.state.sensitivity import Sensitivity

_MOST_BARS = 10
_TALL = 50  # above this, a linear axis would hide where R passes 1


def over_time_figure(result: Sensitivity, curve: Array, start: date | None) -> Figure:
    run, title = result.exploration.trajectory, tr("R over time")
    traces = [Trace(run.times, curve, Style(INDIGO), tr("R(t): people that each case infects"))]
    if result.delayed_ratio is not None:
        name = tr("Delayed infections over removals (not a threshold)")
        traces.append(Trace(run.times, result.delayed_ratio, Style(GREY, Shape.DASHES, 1.5), name))
    highest = max(extent(curve)[1], 1.0)
    # The ratio has poles where the delayed cases pass zero.
    heights = [np.array([1.0, highest]), *(trace.y.clip(0, 3 * highest) for trace in traces)]
    y = vertical_axis("R", heights, Logarithmic() if highest > _TALL else Linear())
    caption = "\n".join(map(str, filter(None, (scenario_caption(run.scenario), run.stop))))
    marks = tuple(sorted({change.day for change in run.scenario.changes}))
    return Figure(
        title, time_axis(run.scenario.days, start), y, tuple(traces), marks=marks, levels=(1.0,), caption=caption
    )


def elasticity_figure(result: Sensitivity) -> Figure:
    sizes = {lever.name: lever.elasticity for lever in result.levers if lever.elasticity}
    names = sorted(sizes, key=lambda name: -abs(sizes[name]))[:_MOST_BARS][::-1]
    lengths, places = np.array([sizes[name] for name in names]), np.arange(len(names), dtype=float)
    bars = tuple(
        Boxes(np.zeros(1), lengths[side], places[side] - 0.35, places[side] + 0.35, fill(color, 0.85), name)
        for side, color, name in ((lengths < 0, BLUE, tr("Lowers it")), (lengths > 0, VERMILION, tr("Raises it")))
        if side.any()
    )
    reach = extent(abs(lengths))[1] or 1.0
    x = Axis(tr("% change in {measure} for 1 % more", measure=result.measure), padded(-reach, reach, 0.04))
    y = Axis("", (-0.6, max(len(names), 2) - 0.4), Categories(names=tuple(map(symbol_text, names))))
    caption = scenario_caption(result.exploration.trajectory.scenario)
    return Figure(
        tr("Elasticity of {measure}", measure=result.measure), x, y, (), marks=(0.0,), caption=caption, areas=bars
    )


def lever_rows(result: Sensitivity) -> list[list[str]]:
    return [
        [
            symbol_text(lever.name),
            "–" if lever.elasticity is None else number_text(lever.elasticity, 3),
            "–"
            if lever.critical is None
            else f"{symbol_text(lever.name)} {'>' if lever.safe_above else '<'} {number_text(lever.critical)}",
        ]
        for lever in result.levers
    ]
