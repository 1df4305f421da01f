"""What an equilibrium is called, and how it is marked."""

from __future__ import annotations

from collections.abc import Sequence

from core.analysis.stability import Equilibrium, Kind
from core.i18n import tr
from core.model.model import Model
from gui.plots.colors import GREY, PURPLE
from gui.plots.figure import Shape, Style

_SHAPES = {
    Kind.NODE: (Shape.OPEN_SQUARES, Shape.SQUARES),
    Kind.FOCUS: (Shape.OPEN_DIAMONDS, Shape.DIAMONDS),
    Kind.SADDLE: (Shape.CROSSES, Shape.CROSSES),
}


def numbered(names: Sequence[str]) -> list[str]:
    """A number after each name that repeats."""
    return [
        f"{name} {names[: index + 1].count(name)}" if names.count(name) > 1 else name
        for index, name in enumerate(names)
    ]


def state_name(model: Model, disease_free: bool) -> str:
    return tr("Disease-free") if disease_free else tr("Endemic") if model.infected else tr("Equilibrium")


def equilibrium_names(model: Model, items: Sequence[Equilibrium]) -> list[str]:
    return numbered([state_name(model, each.disease_free) if each.physical else tr("Not physical") for each in items])


def kind_text(each: Equilibrium) -> str:
    if each.kind is Kind.CENTRE:
        return tr("centre")
    if each.kind is Kind.SADDLE:
        return tr("saddle (unstable)")
    if each.stable is None:
        return tr("undecided")
    if each.kind is Kind.FOCUS:
        return tr("stable focus") if each.stable else tr("unstable focus")
    return tr("stable node") if each.stable else tr("unstable node")


def marker_style(each: Equilibrium) -> Style:
    """Filled if stable."""
    shape = _SHAPES[each.kind][each.stable] if each.kind in _SHAPES and each.stable is not None else Shape.TRIANGLES
    return Style(PURPLE if each.physical else GREY, shape, 11)
