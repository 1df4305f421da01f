"""A fit, finished or not, as figures. Days are counted from the first value of the first series."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import cycle, islice

import numpy as np

from core.data.series import Floats, Kind, Series
from core.estimate.counts import Calendar
from core.estimate.fit.points import Points, all_points, people
from core.estimate.fit.problem import Observed, is_flow
from core.estimate.fit.result import Curve, Fit, Sketch
from core.i18n import tr
from gui.fit.model_wording import caption
from gui.plots.colors import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION
from gui.plots.figure import INK, Axis, Band, Boxes, Figure, Shape, Style, Trace, extent, fill, padded, vertical_axis
from gui.plots.rulers import Linear, Logarithmic
from gui.series_time import period_title, time_axis

_COLORS = (VERMILION, BLUE, GREEN, PURPLE, ORANGE)


@dataclass
class Drawing:
    """Gathers the parts of a figure of some series."""

    count: int
    shown: int = 0  # the number of the only series to draw, if not 0
    is_log: bool = False
    traces: list[Trace] = field(default_factory=list)
    areas: list[Band | Boxes] = field(default_factory=list)
    titles: set[str] = field(default_factory=set)

    def color(self, index: int) -> str:
        return next(islice(cycle(_COLORS), index, None))

    def is_shown(self, index: int) -> bool:
        return self.shown in (0, index + 1) or self.shown > self.count

    def dots(self, index: int, days: Floats, values: Floats, name: str, shape: Shape = Shape.DOTS) -> None:
        kept = values > 0 if self.is_log else ~np.isnan(values)
        if self.is_shown(index) and kept.any():
            size = (4 if len(days) > 120 else 6) + (shape is Shape.RINGS)
            style = Style(self.color(index) if self.count > 1 else INK, shape, size)
            self.traces.append(Trace(days[kept], values[kept], style, name))

    def line(self, index: int, days: Floats, values: Floats, name: str, shape: Shape = Shape.LINE) -> None:
        if self.is_shown(index):
            name = tr("{name} ({number})", name=name, number=index + 1) if self.count > 1 else name
            self.traces.append(Trace(days, values, Style(self.color(index), shape, 2.5), name))

    def curve(self, index: int, curve: Curve, shift: float, name: str, shape: Shape = Shape.LINE) -> None:
        self.line(index, curve.days - shift, curve.expected, name, shape)
        if self.is_shown(index):
            color, days = self.color(index), curve.days - shift
            for (low, high), opacity, meaning in (
                (curve.report_band, 0.14, tr("95% of reports")),
                (curve.band, 0.34, tr("95% band of the curve")),
            ):
                self.areas.append(Band(days, low, high, fill(color, opacity), meaning))

    def name_axis(self, index: int, observed: Observed, points: Points) -> None:
        if self.is_shown(index):
            is_new = is_flow(observed.target) or observed.series.kind is Kind.INCIDENCE
            self.titles.add(period_title(observed.series.window or points.step if is_new else None))

    def figure(self, title: str, x: Axis) -> Figure:
        """A band may be far wider than the curves, and is then cut off."""

        def in_view(days: Floats, values: Floats) -> Floats:
            return values[(days >= x.span[0]) & (days <= x.span[1])]

        heights = [in_view(trace.x, trace.y) for trace in self.traces]
        if self.is_log:
            lowest = extent(*(trace.y for trace in self.traces if not trace.style.is_line))[0]
            heights = [values.clip(lowest / 2) for values in heights]
        top = extent(*heights)[1] * (10 if self.is_log else 1.6)
        heights += [in_view(area.x, area.high).clip(top / 100, top) for area in self.areas if isinstance(area, Band)]
        name = next(iter(self.titles)) if len(self.titles) == 1 else tr("People")
        y = vertical_axis(name, heights, Logarithmic() if self.is_log else Linear())
        return Figure(title, x, y, tuple(self.traces), areas=tuple(self.areas))


def fit_figure(
    drawing: Drawing,
    series: Series,
    observed: Sequence[Observed],
    span: tuple[float, float],
    view: tuple[float, float],
    shown: Fit | Sketch | None,
) -> Figure:
    """All the values of `observed`, whose days are already those of `series`; only `series`, if there are none."""
    for index, one in enumerate(observed):
        points = all_points(one, np.arange(len(one.series)))
        drawing.dots(index, points.days, points.values, one.series.name)
        drawing.name_axis(index, one, points)
    if not observed:
        drawing.dots(0, series.days, people(series), series.name)
    marks: tuple[float, ...] = span
    if shown:
        shift = shown.prepared.problem.observed[0].offset
        marks += tuple(change.day - shift for change in shown.prepared.problem.scenario.changes)
    if isinstance(shown, Sketch):
        for index, (points, expected) in enumerate(zip(shown.prepared.points, shown.expected, strict=True)):
            drawing.line(index, points.days - shift, expected, tr("Best curve so far"), Shape.DASHES)
    elif shown:
        for index, curve in enumerate(shown.curves):
            drawing.curve(index, curve, shift, tr("Fitted curve"))
    figure = drawing.figure(tr("Fitted model"), time_axis(Calendar.of(series), *view))
    (left, right), everywhere = np.array([[-np.inf, span[1]], [span[0], np.inf]]), np.array([np.inf])
    is_all = span == (0, series.days[-1])
    outside = Boxes(left, right, -everywhere, everywhere, fill(GREY, 0.18), "" if is_all else tr("Not fitted"))
    return replace(
        figure,
        areas=(outside, *figure.areas),
        marks=tuple(day for day in marks if span[0] <= day <= span[1]),
        caption=caption(shown) if isinstance(shown, Fit) else "",
    )


def residual_figure(drawing: Drawing, fit: Fit) -> Figure:
    shift = fit.curves[0].observed.offset
    for index, curve in enumerate(fit.curves):
        drawing.dots(index, curve.days - shift, curve.residuals, curve.observed.series.name)
    reach = max(map(abs, extent(*(trace.y for trace in drawing.traces))))
    x = time_axis(fit.calendar, fit.first_day - shift, fit.last_day - shift)
    y = Axis(tr("Data − fit"), padded(-reach, reach))
    return Figure(tr("Residuals"), x, y, tuple(drawing.traces), levels=(0.0,), caption=caption(fit))
