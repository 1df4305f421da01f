"""Acting on late information, in figures."""

from datetime import date

import numpy as np

from core.i18n import tr
from core.plan.control.results import Knowledge, LateComparison
from gui.explore.time_series_figure import time_axis
from gui.formatting import number_text, round_up
from gui.plan.control.figures import cap_trace, caption, cut_figure, people_axis
from gui.plan.control.late_wording import run_names
from gui.plan.control.wording import days_text
from gui.plots.colors import BLUE, GREEN, VERMILION
from gui.plots.figure import INK, Axis, Figure, Shape, Style, Trace, extent, padded

_MOST_POINTS = 600
_VISIBLE_JUMP = 0.005  # of the strongest cut
# The prediction often lies on the true state's curve, which must show from under it.
_STYLES = {
    Knowledge.TRUE: Style(GREEN, size=4),
    Knowledge.LATE: Style(VERMILION),
    Knowledge.PREDICTED: Style(INK, Shape.DASHES, 1.8),
}


def _caption(comparison: LateComparison) -> str:
    delays = tr(
        "Days of delay: {action} for measures, {report} for reports. Days between decisions: {review}.",
        action=days_text(comparison.outbreak.action_delay),
        report=days_text(comparison.outbreak.report_delay),
        review=number_text(comparison.information.review),
    )
    return caption(comparison, delays)


def _drawn_rows(comparison: LateComparison) -> list[int]:
    """Thick and dashed lines are slow to paint: at most a point for each pixel or so, and every peak."""
    paths = [run.path for run in comparison.runs.values()]
    times = paths[0].times
    spacing = round_up(times[-1] / _MOST_POINTS)
    rows = times.searchsorted(np.arange(0, times[-1], spacing) - 1e-9).tolist()
    return sorted({*rows, len(times) - 1, *(int(path.i.argmax()) for path in paths)})


def infectious_figure(comparison: LateComparison, start: date | None) -> Figure:
    outbreak, runs, names = comparison.outbreak, comparison.runs, run_names()
    rows, people = _drawn_rows(comparison), outbreak.population
    times = runs[Knowledge.TRUE].path.times[rows]
    traces = [Trace(times, people * run.path.i[rows], _STYLES[each], names[each]) for each, run in runs.items()]
    return Figure(
        tr("Infectious people"),
        time_axis(float(times[-1]), start),
        people_axis(outbreak, max(comparison.limits.cap, *(run.peak for run in runs.values()))),
        (cap_trace(outbreak, comparison.limits, times), *traces),
        caption=_caption(comparison),
    )


def reduction_figure(comparison: LateComparison, start: date | None) -> Figure:
    names, traces = run_names(), []
    for knowledge, run in comparison.runs.items():
        times, cuts = run.path.times, run.path.reduction
        jumps = np.flatnonzero(abs(np.diff(cuts)) > _VISIBLE_JUMP * comparison.limits.max_reduction) + 1
        rows = np.union1d(_drawn_rows(comparison), jumps)
        at = rows.searchsorted(jumps)  # each jump also gets the point that it starts from
        x, y = np.insert(times[rows], at, times[jumps] - 1e-9), np.insert(cuts[rows], at, cuts[jumps - 1])
        traces.append(Trace(x, 100 * y, _STYLES[knowledge], names[knowledge]))
    return cut_figure(tuple(traces), comparison.limits, start, _caption(comparison))


def estimate_figure(comparison: LateComparison, start: date | None) -> Figure:
    path = comparison.runs[Knowledge.PREDICTED].path
    rows = _drawn_rows(comparison)
    times, estimated = path.times[rows], comparison.estimated_s[rows]
    traces = (
        Trace(times, 100 * path.s[rows], Style(BLUE, size=4), tr("Really susceptible")),
        Trace(times, 100 * estimated, _STYLES[Knowledge.PREDICTED], tr("Estimated from reports")),
    )
    y = Axis(tr("% of the population"), padded(*extent(*(trace.y for trace in traces))))
    x = time_axis(float(times[-1]), start)
    return Figure(tr("The estimate behind the prediction"), x, y, traces, caption=_caption(comparison))
