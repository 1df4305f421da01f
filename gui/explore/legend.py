"""The time series' legend, whose entries are also its switches."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from core.i18n import tr
from gui.plots.figure import Style
from gui.plots.pens import swatch_icon
from gui.theme import Theme
from gui.widgets.basic import clear, literal, tooltip
from gui.widgets.flow_layout import FlowLayout

_MOST_CHIPS = 16
_LONGEST_TEXT = 380


@dataclass(frozen=True)
class Chip:
    text: str
    style: Style
    on: bool
    on_right: bool
    pinned: bool  # stays in the legend when off, instead of moving to the menu
    switch: Callable[[bool], None] = field(compare=False)


class Legend(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._chips: list[Chip] = []
        self._buttons: list[QToolButton] = []
        self._flow = FlowLayout()
        self.setLayout(self._flow)
        # For the owner to place beside its other controls.
        self.more = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setText(tr("More curves") + " ")
        self._menu = QMenu(self.more)
        self._menu.aboutToShow.connect(self._fill_menu)
        self.more.setMenu(self._menu)

    def show_chips(self, chips: list[Chip]) -> None:
        before, self._chips = self._chips, chips
        if chips == before:
            return
        listed = self._listed()
        if len(listed) != len(self._buttons):
            clear(self._flow)
            self._buttons = [self._new_button(index) for index in range(len(listed))]
        self.more.setEnabled(len(listed) < len(chips))
        for button, chip in zip(self._buttons, listed, strict=True):
            text = self.fontMetrics().elidedText(chip.text, Qt.TextElideMode.ElideMiddle, _LONGEST_TEXT)
            button.setText(literal(tr("{name} (right axis)", name=text) if chip.on_right else text))
            button.setAccessibleName(chip.text)
            button.setToolTip(tooltip(tr("Show or hide: {name}", name=chip.text)))
            button.setIcon(swatch_icon(chip.style, self._theme))
            button.setChecked(chip.on)

    def _listed(self) -> list[Chip]:
        return [chip for chip in self._chips if chip.on or chip.pinned][:_MOST_CHIPS]

    def _new_button(self, index: int) -> QToolButton:
        button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setCheckable(True)
        button.setIconSize(QSize(18, 18))
        button.setProperty("role", "chip")
        button.clicked.connect(lambda: self._listed()[index].switch(button.isChecked()))
        self._flow.addWidget(button)
        return button

    def _fill_menu(self) -> None:
        self._menu.clear()
        listed = self._listed()
        for chip in self._chips:
            if chip not in listed:
                action = self._menu.addAction(literal(chip.text))
                action.setCheckable(True)
                action.setChecked(chip.on)
                action.toggled.connect(chip.switch)
