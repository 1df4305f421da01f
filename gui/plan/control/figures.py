"""What the figures and texts of the two pages on control share."""

import math
from datetime import date

import numpy as np

from core.i18n import tr
from core.model.scenario import LONGEST_HORIZON
from core.plan.control.choices import Limits
from core.plan.control.orbits import Array
from core.plan.control.outbreak import Outbreak
from core.plan.control.results import LateComparison, Shortest
from gui.explore.captions import compartment_unit, scenario_caption
from gui.explore.time_series_figure import time_axis
from gui.formatting import date_of, date_text, number_text, percent_text
from gui.plots.figure import INK, Axis, Figure, Shape, Style, Trace, padded


def people_text(outbreak: Outbreak, share: float) -> str:
    people = share * outbreak.population
    return number_text(round(people) if people >= 100 else people, 3)


def days_text(days: float) -> str:
    return number_text(round(days, 1), 7)


def day_text(day: float, start: date | None) -> str:
    """Rounded down, as a date is: a start that is rounded up comes too late."""
    if start and day <= LONGEST_HORIZON:
        return date_text(date_of(day, start))
    return tr("day {day}", day=days_text(_shown_day(day)))


def span_text(first: float, last: float) -> str:
    """The days between two moments as they are shown, so that the figures on the page add up."""
    return days_text(_shown_day(last) - _shown_day(first))


def _shown_day(day: float) -> float:
    return math.floor(10 * day + 1e-6) / 10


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
