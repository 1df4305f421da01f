"""Plans as a figure, a table of texts and a sentence. They need only the result."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from core.i18n import tr
from core.model.scenario import Scenario
from core.plan.comparison.result import Outcome, PlanComparison, Row, Toll
from core.plan.interventions.days import day_label
from core.plan.interventions.plans import Intervention
from core.plan.interventions.watch import Watch
from gui.explore.captions import curve_label, scenario_caption
from gui.explore.time_series_figure import time_axis
from gui.formatting import number_text
from gui.plan.scenarios.intervention_wording import day_text, plan_name, plan_text, toll_names
from gui.plots import colors
from gui.plots.figure import INK, Axis, Boxes, Figure, Shape, Style, Trace, extent, fill, vertical_axis
from gui.plots.rulers import Linear, Logarithmic, Ruler

_COLORS = (
    colors.BLUE,
    colors.ORANGE,
    colors.GREEN,
    colors.PURPLE,
    colors.SKY,
    colors.OLIVE,
    colors.PINK,
    colors.INDIGO,
)
_ROOM_FOR_CAPACITY = 5
CAPACITY = Style(colors.VERMILION, Shape.DASHES, 1.5)
BASELINE = Style(INK, size=1.5)


def plan_color(index: int) -> str:
    """By its place among the plans, the baseline aside."""
    return _COLORS[index % len(_COLORS)]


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
    reach = _ROOM_FOR_CAPACITY * extent(*curves)[1] if isinstance(ruler, Linear) else np.inf
    levels = [one.capacities[one.capacities <= reach] for one in outcomes if one.capacities is not None]
    return vertical_axis(curve_label(baseline.model, watch.curve), [*curves, *levels], ruler)


def overlay_figure(
    comparison: PlanComparison, start: date | None, selected: int | None = None, log_axis: bool = False
) -> Figure:
    """The plan at `selected` stands out, and the days of its interventions are shaded."""
    baseline, outcomes = comparison.baseline, [row.outcome for row in comparison.rows]
    plans = [outcome.plan for outcome in outcomes[1:]]
    styles = [
        Style(plan_color(index), Shape.LINE if index < len(_COLORS) else Shape.DOTTED, 3 if index == selected else 2)
        for index in range(len(plans))
    ]
    traces = outcome_traces(outcomes, [BASELINE, *styles], [plan_name(outcome.plan) for outcome in outcomes])
    ruler = Logarithmic() if log_axis else Linear()
    return Figure(
        tr("Scenarios"),
        time_axis(baseline.days, start),
        watched_axis(baseline, comparison.watch, outcomes, ruler),
        traces,
        caption=" · ".join([scenario_caption(baseline), *(f"{one.name}: {plan_text(one, start)}" for one in plans)]),
        areas=tuple(shading(one.interventions, plan_color(i)) for i, one in enumerate(plans) if i == selected),
    )


def with_fitted_days(figure: Figure, end: float) -> Figure:
    """Marks the days that the baseline was fitted to, along the foot of the plot."""
    low, high = figure.y.span
    top = figure.y.ruler.value(low + 0.028 * (high - low))
    days = Boxes(
        np.zeros(1), np.array(end), np.array(-np.inf), np.array(top), fill(colors.GREY, 0.6), tr("Days with data")
    )
    return replace(figure, marks=(end,), areas=(*figure.areas, days))


def count_text(value: float | None) -> str:
    return "–" if value is None else number_text(round(value) if abs(value) >= 100 else value, 3)


def comparison_rows(comparison: PlanComparison, start: date | None) -> tuple[list[str], list[list[str]]]:
    """The header and the rows. A toll that the model does not count has no columns."""
    tolls = [toll for toll in Toll if getattr(comparison.rows[0].outcome, toll) is not None]
    header = [tr("Scenario"), tr("Peak on"), *(name for toll in tolls for name in toll_names()[toll])]
    rows = [
        [
            plan_name(row.outcome.plan) + " *" * row.is_cut_short,
            _peak_moment(row.outcome, start),
            *(
                cell
                for toll in tolls
                for cell in (_toll_text(row.outcome.toll(toll), toll), _averted(comparison, row, toll))
            ),
        ]
        for row in comparison.rows
    ]
    return header, rows


def table_notes(comparison: PlanComparison) -> str:
    notes = [
        tr(
            "Up to day {day}. A negative number averted means more than in the baseline.",
            day=day_label(comparison.baseline.days, comparison.baseline.start),
        )
    ]
    if any(row.is_cut_short for row in comparison.rows):
        notes.append(tr("* The epidemic is not over by then."))
    if comparison.rows[0].outcome.deaths is None:
        notes.append(tr("This model does not count deaths."))
    return " ".join(notes)


def finding(comparison: PlanComparison) -> str:
    """Which plans keep under capacity: for good, or only as far as the horizon."""
    baseline, *rows = comparison.rows
    if baseline.outcome.excess is None or baseline.outcome.stop:
        return ""
    if baseline.outcome.first_day_over is None:
        return tr("The baseline stays under capacity up to the horizon.")
    under = [row for row in rows if row.outcome.first_day_over is None and not row.outcome.stop]
    lasting = [row for row in under if row.later.first_day_over is None]
    parts = [
        tr("The baseline is over capacity for {count} days.", count=_days_text(baseline.outcome.days_over_capacity))
    ]
    if lasting:
        parts.append(tr("Under capacity: {names}.", names=_names(lasting)))
    if passing := [row for row in under if row not in lasting]:
        parts.append(tr("Under capacity only up to the horizon: {names}.", names=_names(passing)))
    if rows and not under:
        parts.append(tr("No scenario stays under it."))
    return " ".join(parts)


def _names(rows: list[Row]) -> str:
    return ", ".join(tr("“{name}”", name=row.outcome.plan.name) for row in rows)


def _days_text(days: float | None) -> str:
    """A moment over capacity is not rounded to none."""
    return "–" if days is None else number_text(round(days, 1) if abs(days) >= 0.1 else float(f"{days:.1g}"), 6)


def _toll_text(value: float | None, toll: Toll) -> str:
    return _days_text(value) if toll is Toll.DAYS_OVER else count_text(value)


def _peak_moment(outcome: Outcome, start: date | None) -> str:
    if outcome.stop:
        return "–"
    return tr("still rising") if outcome.still_rising else day_text(round(outcome.peak_day, 1), start)


def _averted(comparison: PlanComparison, row: Row, toll: Toll) -> str:
    if row is comparison.rows[0]:
        return ""
    text, share = (
        _toll_text(comparison.averted(row, toll), toll),
        row.outcome.share_averted(toll, comparison.rows[0].outcome),
    )
    if not share or toll is Toll.DAYS_OVER:
        return text
    percent = round(100 * share) if share == 1 else min(round(100 * share), 99)
    return f"{text} ({number_text(percent)}\u202f%)"
