"""R(t) from cases, and the cases behind it, as figures."""

import numpy as np

from core.data.incomplete import complete_part
from core.data.series import Floats, Series
from core.estimate.counts import counts_of
from core.estimate.rt.cori import CaseReproduction
from core.i18n import tr
from gui.formatting import number_text
from gui.plots.colors import BLUE, GREY, ORANGE, PURPLE
from gui.plots.figure import Axis, Band, Boxes, Figure, Shape, Style, Trace, fill, padded, vertical_axis
from gui.plots.rulers import Linear
from gui.series_time import incomplete_trace, period_title, time_axis

_LONGEST_JOIN = 1.5  # windows; a longer step is a gap


def rt_figure(result: CaseReproduction, series: Series, name: str, model: tuple[str, Floats, Floats] | None) -> Figure:
    """`model` is its name, days on the series' axis, and R."""
    days, mean, lower, upper = map(np.array, (result.days, result.mean, result.lower, result.upper))
    is_sound = np.array([caution is None for caution in result.cautions])
    latest = result.latest
    is_doubted = ~is_sound & (days <= days[latest])
    lower[latest + 1 :] = upper[latest + 1 :] = np.nan
    gaps = 1 + np.flatnonzero(np.diff(days) > _LONGEST_JOIN * result.window_days)

    def parted(values: Floats) -> Floats:
        return np.insert(values, gaps, np.nan)

    line, x = np.where(is_sound, mean, np.nan), np.insert(days, gaps, days[gaps] - 0.5)
    traces = [
        Trace(x, parted(line), Style(BLUE, size=2.5), tr("R from cases")),
        Trace(days[is_doubted], mean[is_doubted], Style(GREY, Shape.RINGS, 5), tr("Not to be trusted")),
    ]
    joined = np.pad(np.isfinite(parted(line)), 1)
    alone = joined[1:-1] & ~joined[:-2] & ~joined[2:]
    traces.append(Trace(x[alone], parted(line)[alone], Style(BLUE, Shape.DOTS, 5)))
    traces.append(incomplete_trace(days[latest + 1 :], mean[latest + 1 :]))
    # The first estimates of an outbreak can be many times the rest, and would flatten them.
    telling = upper[is_sound] if is_sound.any() else mean
    top = max(1.5, min(telling.max(), 2.5 * np.quantile(telling, 0.9)), min(upper[latest], 2 * mean[latest]))
    if model:
        title, times, values = model
        traces.append(Trace(times, values, Style(ORANGE, Shape.DASHES), tr("R in the model ({name})", name=title)))
        top = max(top, min(float(np.nanmax(values)), 3 * top))
    return Figure(
        tr("R(t) from cases"),
        _days_of(result, series),
        Axis("R(t)", padded(0, top, 0.03), Linear(abridged=False)),
        tuple(traces),
        levels=(1.0,),
        areas=(Band(x, parted(lower), parted(upper), fill(BLUE), tr("95% interval")),),
        caption=tr(
            "{name} · Cori's method, {window}-day windows, serial interval of {mean} ± {deviation} days",
            name=name,
            window=number_text(result.window_days),
            mean=number_text(result.si_mean),
            deviation=number_text(result.si_sd),
        ),
    )


def cases_figure(result: CaseReproduction, series: Series, name: str) -> Figure:
    counts = counts_of(series)
    period = float(np.median(counts.widths))
    heights = counts.values / counts.widths * period
    is_late = counts.days > complete_part(series).days[-1]
    bars = tuple(
        Boxes(counts.starts[part] - 0.5, counts.ends[part] - 0.5, np.zeros(1), heights[part], fill(color, 0.7), meaning)
        for part, color, meaning in ((~is_late, GREY, ""), (is_late, PURPLE, tr("Incomplete (not used)")))
        if part.any()
    )
    y = vertical_axis(period_title(period), [heights], Linear())
    return Figure(tr("Cases"), _days_of(result, series), y, (), areas=bars, caption=name)


def _days_of(result: CaseReproduction, series: Series) -> Axis:
    return time_axis(result.calendar, series.starts[0], series.ends[-1] - 1)
