"""A projection as a figure and as the texts of its key figures."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.data.series import Floats
from core.estimate.fit.cautions import misses_the_data
from core.estimate.fit.outlook import Projection
from core.estimate.fit.problem import is_flow
from core.i18n import tr
from gui.fit.model_figures import Drawing
from gui.fit.model_wording import caption, day_text
from gui.formatting import interval_text, number_text, percent_text
from gui.plots.figure import Figure, Shape
from gui.series_time import time_axis

Texts = tuple[str, ...]


def projection_figure(drawing: Drawing, projection: Projection, title: str) -> Figure:
    fit = projection.fit
    shift = fit.curves[0].observed.offset
    for index, (fitted, ahead) in enumerate(zip(fit.curves, projection.curves, strict=True)):
        drawing.dots(index, fitted.days - shift, fitted.values, fitted.observed.series.name)
        drawing.dots(index, ahead.days - shift, ahead.values, tr("Held out of the fit"), Shape.RINGS)
        drawing.line(index, fitted.days - shift, fitted.expected, tr("Fitted curve"))
        joined: dict[str, Any] = {  # from the last fitted point, so that no gap opens
            name: np.concatenate([getattr(fitted, name)[..., -1:], getattr(ahead, name)], axis=-1)
            for name in ("days", "expected", "band", "report_band")
        }
        drawing.curve(index, replace(ahead, **joined), shift, tr("Projection"), Shape.DASHES)
        drawing.name_axis(index, fitted.observed, fit.prepared.points[index])
    last = max(float(curve.days[-1]) for curve in projection.curves)
    figure = drawing.figure(title, time_axis(fit.calendar, fit.first_day - shift, last - shift))
    sentences = [
        caption(fit) + ".",
        tr("The projection assumes no unscheduled changes."),
        *map(str, projection.warnings),
    ]
    return replace(figure, marks=(fit.last_day - shift,), caption=" ".join(sentences))


def _people(value: float) -> str:
    return number_text(round(value, 1), 3)


def _with_interval(heading: str, numbers: Floats) -> Texts:
    value, low, high = numbers.tolist()
    if np.isnan(value):
        return heading, "–", tr("the run stops sooner")
    interval = "" if np.isnan(low) else tr("95%: {interval}", interval=interval_text(low, high, _people))
    return heading, _people(value), interval


def outlook_texts(projection: Projection | None, index: int, tested: Projection | None) -> list[Texts]:
    """`tested` is the projection that was set against held-out values. If it missed them, no interval is quoted."""
    if projection is None:
        return [(tr("At the end"),), (tr("Highest ahead"),)]
    texts, check = _outlook(projection, index), tested.checks[index] if tested else None
    if misses_the_data(projection.fit) or (check and not check.is_covered):
        return [(heading, value, tr("Not to be trusted")) for heading, value, _ in texts]
    return texts


def _outlook(projection: Projection, index: int) -> list[Texts]:
    curve = projection.curves[index]
    heading = tr("Expected on {date}", date=day_text(projection.fit, curve.days[-1]))
    last = _with_interval(heading, np.array([curve.expected[-1], *curve.report_band[:, -1]]))
    if is_flow(curve.observed.target) and not curve.observed.series.window:
        return [last, _with_interval(tr("Total until then"), projection.sums[index])]
    return [last, _with_interval(tr("Highest ahead"), projection.peaks[index])]


def check_texts(projection: Projection | None, index: int) -> list[Texts]:
    inside, error = tr("Held-out values in the band"), tr("Error on them (RMSE)")
    check = projection.checks[index] if projection else None
    if check is None:
        return [(inside,), (error,)]
    counts = tr("{inside} of {count}; about 95% should be", inside=check.inside, count=check.count)
    return [
        (inside, percent_text(round(check.inside / check.count, 2)), counts),
        (error, _people(check.rmse), tr("{error} if nothing changed", error=_people(check.flat_rmse))),
    ]
