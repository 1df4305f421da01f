"""What the time series shows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from core.analysis.comparison import Comparison
from core.data.series import Kind
from core.i18n import tr
from core.model import roles
from core.model.model import Model
from core.model.symbols import symbol_text
from core.solve.curves import Measure, ModelCurve, curves_of
from gui.captions import curve_label, curve_unit, flow_label
from gui.formatting import round_up
from gui.plots.colors import colors_of, spare_colors
from gui.plots.figure import INK, Axis, Figure, Shape, Style, Trace, extent, vertical_axis
from gui.plots.rulers import Calendar, Linear, Logarithmic
from gui.state.datasets import Dataset

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory

# A right axis appears once a curve dwarfs those that matter, and then takes every curve that is much taller.
_DWARFING, _MUCH_TALLER = 8, 3


@dataclass(frozen=True, eq=False)
class Entry:
    """A trace, and the curve or dataset that it belongs to."""

    curve: ModelCurve
    trace: Trace
    dataset: Dataset | None = None


@dataclass(frozen=True)
class Split:
    """The curves that are read on the right axis, and how many times larger that axis is."""

    curves: frozenset[ModelCurve] = frozenset()
    factor: float = 1.0


def shown_curves(model: Model, toggled: dict[str, bool], compared: list[Comparison]) -> list[ModelCurve]:
    measured = {comparison.target for comparison in compared if comparison.expected is None}
    # Beside a hospital's beds, the general population would leave no scale on which to read the infected.
    usual = {*model.infected, *model.capacities} if model.capacities else {*model.compartments}
    return [
        curve
        for curve in curves_of(model)
        if toggled.get(curve.key, curve.name in usual or curve.measure is Measure.OUTPUT or curve in measured)
    ]


def curve_style(model: Model, curve: ModelCurve) -> Style:
    return Style(colors_of(model)[curve.name], size=1.5 if curve.measure is Measure.CUMULATIVE else 2.0)


def model_entries(trajectory: Trajectory, curves: list[ModelCurve]) -> list[Entry]:
    scenario, model, times = trajectory.scenario, trajectory.scenario.model, trajectory.times
    entries = []
    for curve in curves:
        style = curve_style(model, curve)
        entries.append(Entry(curve, Trace(times, curve.values(trajectory), style, curve_label(model, curve))))
        if curve.measure is Measure.COMPARTMENT and (limit := model.capacities.get(curve.name)):
            level = scenario.parameter_at(limit, times) + np.zeros_like(times)
            name = str(model.parameters[limit].label or symbol_text(limit))
            entries.append(Entry(curve, Trace(times, level, replace(style, shape=Shape.DOTTED, size=1.5), name)))
    return entries


def data_style(index: int, model: Model) -> Style:
    """The first series is in ink, and later ones in colours that the model uses least."""
    spare = spare_colors(model)
    color = spare[(index - 1) % len(spare)] if index else INK
    return Style(color, Shape.RINGS, 6) if index % 2 else Style(color, Shape.DOTS, 4.5)


def data_entries(trajectory: Trajectory, index: int, dataset: Dataset, comparison: Comparison) -> list[Entry]:
    model, target, days = trajectory.scenario.model, comparison.target, comparison.days
    inside, style = comparison.within(trajectory.scenario.days), data_style(index, model)
    traces = [Trace(days[inside], comparison.observed[inside], style, dataset.name)]
    if comparison.expected is not None and dataset.series and inside.any():
        flow = flow_label(model, target.name)
        if dataset.series.kind is Kind.CUMULATIVE:
            name = tr("{flow} added to day 0 of {name}", flow=flow, name=dataset.name)
        else:
            name = tr("{flow} in the periods of {name}", flow=flow, name=dataset.name)
        traces.append(Trace(days[inside], comparison.expected[inside], Style(style.color), name))
    return [Entry(target, trace, dataset) for trace in traces]


def choose_split(model: Model, entries: list[Entry]) -> Split:
    heights: dict[ModelCurve, float] = {}
    for entry in entries:
        heights[entry.curve] = max(heights.get(entry.curve, 0.0), extent(entry.trace.y)[1])
    chief = model.capacities or roles.infectious(model)
    measured = [heights[entry.curve] for entry in entries if entry.dataset]
    focus = min(measured, default=0.0) or max((h for curve, h in heights.items() if curve.name in chief), default=0.0)
    large = frozenset(curve for curve, height in heights.items() if height > _MUCH_TALLER * focus)
    if max(heights.values(), default=0.0) <= _DWARFING * focus or focus < 1e-100:
        return Split()
    left = max(height for curve, height in heights.items() if curve not in large)
    return Split(large, round_up(max(heights[curve] for curve in large) / left))


def with_split(entries: list[Entry], split: Split) -> list[Entry]:
    def moved(trace: Trace) -> Trace:
        style = replace(trace.style, shape=Shape.DASHES, size=min(trace.style.size, 1.5))
        return replace(trace, style=style if trace.style.shape is Shape.LINE else trace.style, on_right=True)

    return [replace(entry, trace=moved(entry.trace)) if entry.curve in split.curves else entry for entry in entries]


def time_axis(days: float, start: date | None) -> Axis:
    """With a `start`, it reads in dates."""
    if start:
        return Axis(tr("Date"), (0.0, days), Calendar(start=start))
    return Axis(tr("Time (days)"), (0.0, days), Linear(abridged=False))


def time_series_figure(
    trajectory: Trajectory, entries: list[Entry], split: Split, log_axis: bool, start: date | None
) -> Figure:
    scenario, model = trajectory.scenario, trajectory.scenario.model
    heights = [entry.trace.y / (split.factor if entry.trace.on_right else 1) for entry in entries]
    left = [entry.curve for entry in entries if not entry.trace.on_right]
    y = vertical_axis(_units(model, left).capitalize(), heights, Logarithmic() if log_axis else Linear())
    right = None
    if large := list(dict.fromkeys(entry.curve for entry in entries if entry.trace.on_right)):
        brief = len(large) <= 4 and all(curve.measure is Measure.COMPARTMENT for curve in large)
        names = ", ".join(symbol_text(curve.name) for curve in large) if brief else tr("Dashed")
        right = Axis(
            f"{names} ({units})" if 0 < len(units := _units(model, large)) < 14 else names, y.span, Linear(split.factor)
        )
    x = time_axis(scenario.days, start)
    marks = tuple(sorted({change.day for change in scenario.changes}))
    # Points go underneath: they are many, and would bury the curve that they are to be compared with.
    traces = sorted((entry.trace for entry in entries), key=lambda trace: trace.style.is_line)
    return Figure(tr("Time series"), x, y, tuple(traces), right, marks)


def _units(model: Model, curves: list[ModelCurve]) -> str:
    return ", ".join(dict.fromkeys(filter(None, (curve_unit(model, curve) for curve in curves))))
