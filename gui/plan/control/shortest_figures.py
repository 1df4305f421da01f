"""The figures of the shortest intervention."""

from dataclasses import replace
from datetime import date

import numpy as np

from core.i18n import tr
from core.plan.control.results import Shortest
from gui.captions import compartment_unit, named
from gui.explore.time_series_figure import time_axis
from gui.plan.control.figures import cap_trace, caption, cut_figure, people_axis
from gui.plots.colors import BLUE, GREEN, GREY, ROSE, colors_of
from gui.plots.figure import INK, Axis, Band, Boxes, Figure, Shape, Style, Trace, extent, fill, padded

_TALLEST = 4  # times the cap: a taller curve without measures is cut off, or it would flatten the plan


def _curves(plan: Shortest, in_time: bool) -> tuple[Trace, ...]:
    outbreak, people = plan.outbreak, plan.outbreak.population
    planned = Style(colors_of(outbreak.scenario.model)[outbreak.structure.infectious], size=2.5)
    paths = [(plan.unchecked, Style(GREY, Shape.DASHES, 1.5) if plan.schedule.measures else planned, tr("No measures"))]
    if plan.schedule.measures:
        paths.append((plan.path, planned, tr("With the plan") if plan.schedule.feasible else tr("Strongest cut")))
    return tuple(
        Trace(path.times if in_time else people * path.s, people * path.i, style, name) for path, style, name in paths
    )


def _highest(plan: Shortest) -> float:
    cap = plan.limits.cap
    return max(1.25 * cap, plan.schedule.peak, min(float(plan.unchecked.i.max()), _TALLEST * cap))


def infectious_figure(plan: Shortest, start: date | None) -> Figure:
    times, measures = plan.unchecked.times, plan.schedule.measures
    areas = []
    if measures:
        left, right, bottom, top = np.array([[measures[0].start], [measures[-1].end], [-np.inf], [np.inf]])
        areas.append(Boxes(left, right, bottom, top, fill(BLUE, 0.18), tr("Measures")))
    return Figure(
        tr("Infectious people"),
        time_axis(float(times[-1]), start),
        people_axis(plan.outbreak, _highest(plan)),
        (*_curves(plan, in_time=True), cap_trace(plan.outbreak, plan.limits, times)),
        caption=caption(plan),
        areas=tuple(areas),
    )


def reduction_figure(plan: Shortest, start: date | None) -> Figure:
    trace = Trace(plan.path.times, 100 * plan.path.reduction, Style(BLUE), tr("Cut in transmission (%)"))
    return cut_figure((trace,), plan.limits, start, caption(plan))


def regions_figure(plan: Shortest) -> Figure:
    """Safe is under Φ_R0 and lost is over Φ_Rc, both within the states that the population allows."""
    outbreak, limits, people = plan.outbreak, plan.limits, plan.outbreak.population
    free, braked = outbreak.free, outbreak.free.cut_by(limits.max_reduction)
    low, high = extent(plan.path.s, plan.unchecked.s)
    low, high = padded(min(low, free.threshold), high, 0.06) if high - low > 1e-6 else (0.0, 1.0)
    s = np.union1d(np.linspace(0, 1, 200), np.linspace(low, high, 400).clip(0, 1))
    floor, room = np.zeros(len(s)), people * (1 - s)
    safe, kept = ((people * orbits.ceiling(s, limits.cap)).clip(0, room) for orbits in (free, braked))
    areas = (
        Band(people * s, floor, safe, fill(GREEN, 0.3), tr("Safe without measures")),
        Band(people * s, safe, kept, fill(BLUE, 0.18), tr("Measures can keep the cap")),
        Band(people * s, kept, room, fill(ROSE, 0.3), tr("Lost")),
    )
    first = Trace(people * plan.path.s[:1], people * plan.path.i[:1], Style(INK, Shape.DOTS, 8), tr("Day 0"))
    model, name = outbreak.scenario.model, outbreak.structure.susceptible
    title = f"{named(name, model.compartments[name].label)} ({compartment_unit(model, name)})"
    y = replace(people_axis(outbreak, _highest(plan)), title=tr("Infectious people"))
    x = Axis(title, (people * low, people * high))
    return Figure(
        tr("Safe and lost regions"), x, y, (*_curves(plan, in_time=False), first), caption=caption(plan), areas=areas
    )
