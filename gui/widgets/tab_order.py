"""Tab moves through controls in the order of the layout. Qt's own order is that of their creation."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QWidget


def order_by_layout(*roots: QWidget) -> None:
    controls = [control for root in roots for control in _controls(root)]
    for first, second in pairwise(controls):
        QWidget.setTabOrder(first, second)


def _members(layout: QLayout) -> list[QWidget | QLayout]:
    """Not by `itemAt`: Python's handle on an item outlives the item when its widget is deleted, and later crashes."""
    owner = layout.parentWidget()
    children = [*layout.children(), *(owner.children() if owner else ())]
    places = {layout.indexOf(child): child for child in children if isinstance(child, QWidget | QLayout)}
    return [places[index] for index in sorted(places) if index >= 0]


def _controls(part: QWidget | QLayout | None) -> Iterator[QWidget]:
    if isinstance(part, QLayout):
        for member in _members(part):
            yield from _controls(member)
    elif part is not None and part.isVisible():
        if part.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield part
        else:
            yield from _controls(part.widget() if isinstance(part, QScrollArea) else part.layout())
