"""The colours, curves and axis with which plans are drawn."""

from collections.abc import Sequence

import numpy as np

from core.i18n import tr
from core.model.scenario import Scenario
from core.plan.comparison.result import Outcome
from core.plan.interventions.plans import Intervention
from core.plan.interventions.watch import Watch
from gui.captions import curve_label
from gui.plots import colors
from gui.plots.figure import INK, Axis, Boxes, Shape, Style, Trace, extent, fill, vertical_axis
from gui.plots.rulers import Linear, Ruler

PLAN_COLORS = (
    colors.BLUE,
    colors.ORANGE,
    colors.GREEN,
    colors.PURPLE,
    colors.SKY,
    colors.OLIVE,
    colors.PINK,
    colors.INDIGO,
)
ROOM_FOR_CAPACITY = 5  # times the curves' height; a higher capacity would flatten them
CAPACITY = Style(colors.VERMILION, Shape.DASHES, 1.5)
BASELINE = Style(INK, size=1.5)


def plan_color(index: int) -> str:
    """By its place among the plans, the baseline aside."""
    return PLAN_COLORS[index % len(PLAN_COLORS)]


def shading(interventions: Sequence[Intervention], color: str) -> Boxes:
    starts = np.array([one.start for one in interventions])
    ends = np.array([np.inf if one.end is None else one.end for one in interventions])
    return Boxes(starts, ends, np.array(-np.inf), np.array(np.inf), fill(color, 0.08))


def outcome_traces(outcomes: Sequence[Outcome], styles: Sequence[Style], names: Sequence[str]) -> tuple[Trace, ...]:
    """Each curve, and the capacity: once, and again for any plan that changes it."""
    parts = list(zip(outcomes, styles, names, strict=True))
    traces, first = [Trace(one.times, one.values, style, name) for one, style, name in parts], outcomes[0]
    if first.capacities is not None:
        traces.append(Trace(first.times, first.capacities, CAPACITY, tr("Capacity")))
        for one, style, name in parts[1:]:
            usual = first.capacities[(first.times.searchsorted(one.times, "right") - 1).clip(0)]
            if one.capacities is not None and (one.capacities != usual).any():
                own = Style(style.color, Shape.DASHES, 1.5)
                traces.append(Trace(one.times, one.capacities, own, tr("Capacity in {name}", name=name)))
    return tuple(traces)


def watched_axis(baseline: Scenario, watch: Watch, outcomes: Sequence[Outcome], ruler: Ruler) -> Axis:
    """A capacity that would flatten the curves is left above the plot."""
    curves = [outcome.values for outcome in outcomes]
    reach = ROOM_FOR_CAPACITY * extent(*curves)[1] if isinstance(ruler, Linear) else np.inf
    levels = [one.capacities[one.capacities <= reach] for one in outcomes if one.capacities is not None]
    return vertical_axis(curve_label(baseline.model, watch.curve), [*curves, *levels], ruler)
