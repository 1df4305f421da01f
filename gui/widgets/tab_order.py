"""Tab moves through controls in the order of the layout. Qt's own order is that of their creation."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QWidget


def order_by_layout(*roots: QWidget) -> None:
    controls = [control for root in roots for control in _controls(root)]
    for first, second in pairwise(controls):
        QWidget.setTabOrder(first, second)


def _controls(part: QWidget | QLayout | None) -> Iterator[QWidget]:
    if isinstance(part, QLayout):
        for item in filter(None, map(part.itemAt, range(part.count()))):
            yield from _controls(item.widget() or item.layout())
    elif part is not None and part.isVisible():
        if part.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield part
        else:
            yield from _controls(part.widget() if isinstance(part, QScrollArea) else part.layout())
