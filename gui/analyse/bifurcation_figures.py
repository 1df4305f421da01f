"""A bifurcation diagram, the locus of its eigenvalues, and what it shows in words."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby, pairwise
from typing import TYPE_CHECKING

import numpy as np

from core.analysis.grids import Varied
from core.analysis.stability import Eigenvalues
from core.i18n import tr
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from gui.analyse.pickers import varied_axis
from gui.captions import compartment_unit
from gui.explore.eigenvalue_figures import complex_plane
from gui.explore.equilibrium_names import numbered, state_name
from gui.formatting import duration_text, number_text
from gui.plots.colors import PURPLE, colors_of, ordered_colors
from gui.plots.figure import INK, Figure, Shape, Style, Trace, vertical_axis
from gui.plots.rulers import Linear

if TYPE_CHECKING:
    from core.analysis.branches import Branch, SpecialPoint
    from core.analysis.diagram import Diagram

_SHAPES = {"fold": Shape.TRIANGLES, "hopf": Shape.DIAMONDS, "transcritical": Shape.SQUARES}
_CLASSES, _MOST_DOTS = 4, 3000


def point_name(kind: str) -> str:
    return {"fold": tr("Fold"), "hopf": "Hopf", "transcritical": tr("Transcritical")}[kind]


def branch_names(diagram: Diagram) -> list[str]:
    return numbered([state_name(diagram.dynamics.model, branch.disease_free) for branch in diagram.branches])


def diagram_figure(scenario: Scenario, diagram: Diagram, drawn: str, present: float) -> Figure:
    model, traces = scenario.model, []
    column, color = [*model.compartments].index(drawn), colors_of(model)[drawn]
    for branch in diagram.branches:
        first = 0
        for stable, stretch in groupby(branch.stable_stretches.tolist()):
            part = slice(first, (first := first + len(list(stretch))) + 1)
            style, name = (
                (Style(color, size=3), tr("Stable")) if stable else (Style(color, Shape.DASHES), tr("Unstable"))
            )
            traces.append(Trace(branch.values[part], branch.states[part, column], style, name))
    # Near an end of the range a branch may run off to infinity, which would flatten all else.
    heights = [trace.y.clip(0, 20 * np.quantile(trace.y, 0.7) or None) for trace in traces]
    for point in diagram.points:
        place = np.array([[point.value], [point.state[column]]])
        traces.append(Trace(place[0], place[1], Style(PURPLE, _SHAPES[point.type], 11), point_name(point.type)))
        heights.append(place[1])
    y = vertical_axis(
        f"{symbol_text(drawn)} ({compartment_unit(model, drawn)})",
        heights,
        Linear(),
    )
    y = replace(y, span=(y.span[0] - 0.02 * (y.span[1] - y.span[0]), y.span[1]))
    x = varied_axis(scenario, Varied(diagram.name, diagram.low, diagram.high))
    marker = Trace(np.full(2, present), np.array(y.span), Style(INK, Shape.DOTTED, 1.5), tr("Present value"))
    return Figure(tr("Bifurcation diagram"), x, y, (marker, *traces))


def locus_figure(diagram: Diagram, branch: Branch, title: str, present: Eigenvalues) -> Figure:
    counts = [len(values) for values in branch.eigenvalues]
    step = sum(counts) // _MOST_DOTS + 1
    roots = np.concatenate(branch.eigenvalues[::step])
    values = np.repeat(branch.values[::step], counts[::step])
    edges = np.linspace(branch.values.min(), branch.values.max(), _CLASSES + 1)
    traces = []
    for (low, high), color in zip(pairwise(edges), ordered_colors(_CLASSES, for_lines=True), strict=True):
        within = roots[(values >= low) & (values <= high)]
        name = f"{symbol_text(diagram.name)} ≤ {number_text(high, 3)}"
        traces.append(Trace(within.real, within.imag, Style(color, Shape.DOTS, 4.5), name))
    traces.append(Trace(present.real, present.imag, Style(INK, Shape.RINGS, 12), tr("Now")))
    middle = branch.eigenvalues[int(abs(branch.values - edges.mean()).argmin())]
    return complex_plane(title, tuple(traces), middle.real.astype(complex), None)


def point_rows(diagram: Diagram, drawn: str) -> list[list[str]]:
    column = [*diagram.dynamics.model.compartments].index(drawn)
    return [
        [
            point_name(point.type),
            number_text(point.value, 7),
            number_text(point.state[column]),
            duration_text(point.period) if point.period else "–",
        ]
        for point in diagram.points
    ]


def diagram_in_words(diagram: Diagram) -> str:
    if not diagram.branches:
        return tr("There is no equilibrium in this range.")
    sentences = {
        (point.type, point.threshold): _point_in_words(diagram.name, point) for point in reversed(diagram.points)
    }
    if diagram.backward:
        backward = tr(
            "Backward bifurcation: endemic states exist where R₀ is below 1, so bringing R₀ just under 1 may not end "
            "an established outbreak."
        )
        return " ".join([backward, *reversed(sentences.values())])
    unchanged = tr("No equilibrium appears or changes its stability here. Try a wider range, or another parameter.")
    text = " ".join(reversed(sentences.values())) or unchanged
    if diagram.dynamics.model.infected and all(branch.disease_free for branch in diagram.branches):
        return f"{text} {tr('The line of the infected is flat because there is no endemic state in this range.')}"
    return text


def _point_in_words(name: str, point: SpecialPoint) -> str:
    at = f"{symbol_text(name)} = {number_text(point.value)}"
    if point.type == "hopf":
        return tr("At {at} (Hopf) waves change from fading to growing, or back.", at=at)
    if point.type == "fold":
        return tr("At {at} (fold) two equilibria meet and vanish.", at=at)
    if point.threshold:
        return tr(
            "At {at} (transcritical) R₀ passes 1: a few cases die out on one side, and spread on the other.", at=at
        )
    return tr("At {at} (transcritical) two equilibria cross and exchange their stability.", at=at)
