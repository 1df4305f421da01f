"""What the phase portrait shows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from core.analysis.dynamics import Array
from core.analysis.phase_field import PhaseField, Span
from core.analysis.stability import Equilibrium
from core.i18n import tr
from core.model.model import Model
from core.model.symbols import symbol_text
from gui.captions import compartment_unit, named
from gui.explore.equilibrium_names import kind_text, marker_style
from gui.formatting import moment_text
from gui.plots.colors import GREY, colors_of
from gui.plots.figure import INK, Axis, Figure, Shape, Style, Trace, extent, padded

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory

_HEADS = np.array([0.2, 0.5, 0.8])  # of a path's length
_ARROW_COLOR = "#aa8a8f94"


def phase_figure(
    runs: Sequence[Trajectory], axes: Sequence[str], cursor: float, equilibria: Sequence[Equilibrium], reach: float
) -> Figure:
    """The first run is the scenario's. An axis grows by up to `reach` times its length to take in an equilibrium."""
    model, now = runs[0].scenario.model, runs[0].nearest(cursor)
    (across, up), columns = axes, [[*model.compartments].index(name) for name in axes]
    paths = [np.array([run.compartments[across], run.compartments[up]]) for run in runs]
    spans = [extent(*(path[axis] for path in paths)) for axis in (0, 1)]
    sizes = [(high - low) or abs(high) or 1.0 for low, high in spans]
    limits = [(low - reach * size, high + reach * size) for (low, high), size in zip(spans, sizes, strict=True)]

    traces = [part for path in paths[1:] for part in _path(path, sizes, Style(GREY, size=1.5), tr("Other starts"))]
    traces += _path(paths[0], sizes, Style(colors_of(model)[up]), tr("Path of the epidemic"))
    for each in equilibria:
        place = each.state[columns].tolist()
        if all(low <= at <= high for at, (low, high) in zip(place, limits, strict=True)):
            spans = [(min(low, at), max(high, at)) for at, (low, high) in zip(place, spans, strict=True)]
        name = kind_text(each) if each.physical else tr("{kind}, not physical", kind=kind_text(each))
        traces.append(Trace(np.array(place[:1]), np.array(place[1:]), marker_style(each), name))
    x, y = paths[0]
    traces += [
        Trace(x[:1], y[:1], Style(INK, Shape.RINGS, 9), moment_text(0, None)),
        Trace(x[[now]], y[[now]], Style(INK, Shape.DOTS, 10), moment_text(runs[0].times[now], None)),
    ]
    x_title = f"{named(across, model.compartments[across].label)} ({compartment_unit(model, across)})"
    y_title = f"{symbol_text(up)} ({compartment_unit(model, up)})"
    return Figure(
        tr("Phase portrait"), Axis(x_title, padded(*spans[0])), Axis(y_title, padded(*spans[1], 0.07)), tuple(traces)
    )


def _path(points: Array, sizes: list[float], style: Style, name: str) -> list[Trace]:
    x, y = points
    travelled = np.hypot(np.diff(x) / sizes[0], np.diff(y) / sizes[1]).cumsum()
    line = Trace(x, y, style, name)
    if not len(travelled) or travelled[-1] < 0.15:
        return [line]
    ends = (travelled.searchsorted(_HEADS * travelled[-1])[:, None] + (0, 1)).ravel()
    return [line, Trace(x[ends], y[ends], Style(style.color, Shape.HEADS, 17))]


def absent_field() -> Trace:
    """Only for the legend."""
    nowhere = np.full(2, np.nan)
    return Trace(nowhere, nowhere, Style(_ARROW_COLOR, Shape.ARROWS), tr("No field with delays"))


def field_traces(model: Model, axes: Sequence[str], field: PhaseField, spans: Sequence[Span], name: str) -> list[Trace]:
    sizes = np.array([[high - low] for low, high in spans])
    with np.errstate(all="ignore"):
        aims = field.changes / (100 * abs(field.changes / sizes).max(axis=0))
    x, y = np.stack([field.places, field.places + aims], axis=-1).reshape(2, -1)
    nullclines = [
        Trace(*strokes, Style(colors_of(model)[axis], Shape.SEGMENTS, 1), f"d{symbol_text(axis)}/dt = 0")
        for axis, strokes in zip(axes, field.nullclines, strict=True)
    ]
    return [Trace(x, y, Style(_ARROW_COLOR, Shape.ARROWS, 13), name), *nullclines]
