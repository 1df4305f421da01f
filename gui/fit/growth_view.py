"""The phases as a figure, as a table, and as columns for a file."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from core.csv_output import Column
from core.estimate.growth.phases import Growth, Phase, growth_columns
from core.i18n import tr
from core.model.symbols import symbol_text
from gui.formatting import decimals_text, duration_text, interval_text, number_text
from gui.page import Tables
from gui.plots.colors import BLUE, GREY, VERMILION
from gui.plots.figure import Figure, Note, Shape, Style, Trace, vertical_axis
from gui.plots.rulers import Linear, Logarithmic
from gui.series_time import period_title, time_axis, time_text

if TYPE_CHECKING:
    from core.estimate.growth.schedule import Schedule

_NARROWEST_NUMBERED = 0.04  # of the plot's width


def growth_figure(growth: Growth, name: str, is_log: bool, incomplete: Trace) -> Figure:
    days, observed = (
        np.concatenate([getattr(phase, part) for phase in growth.phases]) for part in ("days", "observed")
    )
    shown = observed > 0 if is_log else np.isfinite(observed)
    traces = [Trace(days[shown], observed[shown], Style(GREY, Shape.DOTS, 4 if len(days) > 120 else 6), name)]
    for phase in growth.phases:
        if phase.rate is not None:
            color, label = (VERMILION, tr("Growing")) if phase.rate > 0 else (BLUE, tr("Declining"))
            traces.append(Trace(np.array(phase.days), np.array(phase.fitted), Style(color, size=2.5), label))
    ruler = Logarithmic() if is_log else Linear()
    lowest = observed[observed > 0].min()
    y = vertical_axis(period_title(growth.period_days), [observed, *(t.y.clip(lowest) for t in traces[1:])], ruler)
    traces.append(incomplete)
    low, high = y.span
    notes = tuple(
        Note((phase.days[0] + phase.days[-1]) / 2, ruler.value(high), str(number))
        for number, phase in enumerate(growth.phases, 1)
        if np.ptp(phase.days) > _NARROWEST_NUMBERED * np.ptp(days)
    )
    return Figure(
        tr("Growth by phases"),
        time_axis(growth.calendar, days[0], incomplete.x.max(initial=days[-1])),
        replace(y, span=(low, high + 0.1 * (high - low))),
        tuple(traces),
        marks=growth.breaks,
        notes=notes,
        caption=tr("{name} · an exponential fitted to each phase by least squares", name=name),
    )


def phase_rows(growth: Growth, schedule: Schedule | None) -> tuple[list[str], list[list[str]]]:
    header = [tr("Phase"), tr("Dates"), tr("Doubling time"), tr("R₀ (95%)"), tr("Rate, 1/day (95%)"), tr("β, 1/day")]
    rows = [[str(number), _dates(growth, phase), *_estimates(phase)] for number, phase in enumerate(growth.phases, 1)]
    if schedule:
        header.append(tr("Model's {name}", name=symbol_text(schedule.parameter)))
        rows = [[*cells, number_text(value)] for cells, value in zip(rows, schedule.values, strict=True)]
    return header, rows


def growth_tables(growth: Growth, schedule: Schedule | None) -> Tables:
    phases, time_of = growth.phases, growth.calendar.time_of
    summary = growth_columns(growth)
    if schedule:
        summary.append((f"model_{schedule.parameter}", schedule.values))
    curves: list[Column] = [
        ("date", [time_of(day) for phase in phases for day in phase.days]),
        ("phase", [number for number, phase in enumerate(phases, 1) for _ in phase.days]),
        ("observed", [value for phase in phases for value in phase.observed]),
        ("fitted", [value for phase in phases for value in phase.fitted or [None] * len(phase.days)]),
    ]
    return {tr("Phases"): summary, tr("The series and its fitted curves"): curves}


def _dates(growth: Growth, phase: Phase) -> str:
    return f"{time_text(growth.calendar, phase.first_day)} – {time_text(growth.calendar, phase.last_day)}"


def _estimates(phase: Phase) -> list[str]:
    if phase.rate is None or phase.rate_interval is None:
        return ["–"] * 4
    high = phase.rate_interval[1]
    rate = f"{decimals_text(phase.rate, 4)} ± {decimals_text(high - phase.rate, 4)}"
    if phase.doubling_days is None or not phase.has_trend:
        doubling = tr("no clear trend")
    else:
        time = duration_text(abs(phase.doubling_days))
        doubling = time if phase.rate > 0 else tr("halves in {time}", time=time)
    if phase.r0 is None or phase.r0_interval is None or phase.beta_per_day is None:
        return [doubling, "–", rate, "–"]
    r0 = f"{decimals_text(phase.r0)} ({interval_text(*phase.r0_interval, decimals_text)})"
    return [doubling, r0, rate, number_text(phase.beta_per_day, 3)]
