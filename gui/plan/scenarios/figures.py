"""A comparison of plans as a figure, tables and a sentence. They need only the result."""

from dataclasses import replace
from datetime import date

import numpy as np

from core.i18n import tr
from core.plan.comparison.result import Outcome, PlanComparison, Row, Toll
from core.plan.comparison.tables import curve_columns, summary_columns
from gui.captions import scenario_caption
from gui.explore.time_series_figure import time_axis
from gui.formatting import number_text
from gui.page import Tables
from gui.plan.figures import BASELINE, PLAN_COLORS, outcome_traces, plan_color, shading, watched_axis
from gui.plan.intervention_wording import plan_text
from gui.plan.wording import count_text, day_text, plan_name, toll_names
from gui.plots import colors
from gui.plots.figure import Boxes, Figure, Shape, Style, fill
from gui.plots.rulers import Linear, Logarithmic


def overlay_figure(
    comparison: PlanComparison, start: date | None, selected: int | None = None, log_axis: bool = False
) -> Figure:
    """The plan at `selected` stands out, and the days of its interventions are shaded."""
    baseline, outcomes = comparison.baseline, [row.outcome for row in comparison.rows]
    plans = [outcome.plan for outcome in outcomes[1:]]
    styles = [
        Style(
            plan_color(index), Shape.LINE if index < len(PLAN_COLORS) else Shape.DOTTED, 3 if index == selected else 2
        )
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


def comparison_tables(comparison: PlanComparison, start: date | None) -> Tables:
    return {
        tr("Comparison of scenarios"): summary_columns(comparison, start),
        tr("Curves of the scenarios"): curve_columns([row.outcome for row in comparison.rows], start),
    }


def table_notes(comparison: PlanComparison, start: date | None) -> str:
    notes = [
        tr(
            "Up to {day}. A negative number averted means more than in the baseline.",
            day=day_text(comparison.baseline.days, start),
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
