"""Small makers of widgets and layouts. Text given to them is always shown as plain text."""

import html
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

SIDE_WIDTH = 352
STRETCH = None
Part = QWidget | QLayout | None


def set_role(widget: QWidget, role: str) -> None:
    """Choose a look from the theme's style sheet."""
    if (widget.property("role") or "") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


def show_text(widget: QLabel, text: object) -> None:
    """Hides the label when there is nothing to say."""
    widget.setText(str(text or ""))
    widget.setVisible(bool(text))


def tooltip(text: object) -> str:
    return f"<p>{html.escape(str(text))}</p>" if text else ""


def literal(text: object) -> str:
    """For buttons and menus, where & would mark a shortcut."""
    return str(text).replace("&", "&&")


def button(text: str, action: Callable[[], object], role: str = "") -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setProperty("role", role)
    widget.clicked.connect(lambda: action())
    return widget


def flat_button(text: str, action: Callable[[], object], name: str = "") -> QToolButton:
    widget = QToolButton(autoRaise=True)
    widget.setText(text)
    widget.setAccessibleName(name or text)
    widget.setToolTip(tooltip(name))
    widget.clicked.connect(lambda: action())
    return widget


def combo(name: str) -> QComboBox:
    widget = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    widget.setMinimumContentsLength(3)
    widget.setAccessibleName(name)
    ignore_wheel(widget)
    return widget


def show_choices(box: QComboBox, choices: Mapping[Any, str], chosen: object) -> None:
    """Texts by their data. The list is left alone if it is the same, since it may be open."""
    if [(box.itemData(index), box.itemText(index)) for index in range(box.count())] != list(choices.items()):
        box.clear()
        for data, text in choices.items():
            box.addItem(text, data)
    box.setCurrentIndex([*choices].index(chosen) if chosen in choices else -1)


class _WheelFilter(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False


def ignore_wheel(widget: QWidget) -> None:
    """Scrolling a panel must not change the values that pass under the pointer."""
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelFilter(widget))


class _ArrowFilter(QObject):
    def __init__(self, field: QWidget, results: QWidget) -> None:
        super().__init__(field)
        self._results = results

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            return event.type() == QEvent.Type.KeyPress and QApplication.sendEvent(self._results, event)
        return False


def pass_arrows(search: QWidget, results: QWidget) -> None:
    """The arrow keys move through `results` while `search` keeps the focus."""
    search.installEventFilter(_ArrowFilter(search, results))


def _fill(layout: QBoxLayout, parts: tuple[Part, ...], spacing: int, margin: int, grow: int | None) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        elif part is not None:
            layout.addWidget(part)
    if grow is not None:
        layout.setStretch(grow, 1)
    return layout


def row(*parts: Part, spacing: int = 6, margin: int = 0, grow: int | None = None) -> QBoxLayout:
    """`grow` is the index of the part that takes any spare room."""
    return _fill(QHBoxLayout(), parts, spacing, margin, grow)


def column(*parts: Part, spacing: int = 6, margin: int = 0, grow: int | None = None) -> QBoxLayout:
    return _fill(QVBoxLayout(), parts, spacing, margin, grow)


def card(layout: QLayout, role: str = "card") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    layout.setContentsMargins(10, 6, 10, 6)
    frame.setLayout(layout)
    return frame


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


def side_scroller(content: QLayout) -> QScrollArea:
    """For a side panel, whose width is fixed."""
    content.setContentsMargins(0, 0, 2, 0)
    area = scrolling(holder(content))
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
    return area


def clear(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
