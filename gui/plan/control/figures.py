"""What the figures of the two pages on control share."""

from datetime import date

import numpy as np

from core.i18n import tr
from core.plan.control.choices import Limits
from core.plan.control.orbits import Array
from core.plan.control.outbreak import Outbreak
from core.plan.control.results import LateComparison, Shortest
from gui.captions import compartment_unit, scenario_caption
from gui.explore.time_series_figure import time_axis
from gui.formatting import percent_text
from gui.plots.figure import INK, Axis, Figure, Shape, Style, Trace, padded


def people_axis(outbreak: Outbreak, highest: float) -> Axis:
    unit = compartment_unit(outbreak.scenario.model, outbreak.structure.infectious)
    return Axis(unit.capitalize(), padded(0, highest * outbreak.population, 0.04))


def cap_trace(outbreak: Outbreak, limits: Limits, x: Array) -> Trace:
    return Trace(x, np.full(len(x), limits.cap * outbreak.population), Style(INK, Shape.DOTTED, 1.5), tr("Cap"))


def caption(result: Shortest | LateComparison, *more: str) -> str:
    limits = tr(
        "Cap {cap} of the population; strongest cut {cut}.",
        cap=percent_text(result.limits.cap),
        cut=percent_text(result.limits.max_reduction),
    )
    return "\n".join([scenario_caption(result.outbreak.scenario), " ".join([limits, *more]), *map(str, result.notices)])


def cut_figure(traces: tuple[Trace, ...], limits: Limits, start: date | None, text: str) -> Figure:
    """`traces` are in percent."""
    y = Axis(tr("Cut (%)"), padded(0, 100 * limits.max_reduction or 100, 0.06))
    return Figure(tr("Cut to apply"), time_axis(float(traces[0].x[-1]), start), y, traces, caption=text)
