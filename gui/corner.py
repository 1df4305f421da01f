"""The buttons beside the workspaces' tabs. In a narrow window they give way, since the File menu has them all."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

from gui.widgets.basic import button, row, tooltip

_MARGIN = 8


class Corner(QWidget):
    def __init__(self, tabs: QTabWidget) -> None:
        super().__init__()
        self._tabs, self._row = tabs, row()
        self._texts: dict[QPushButton, tuple[str, str]] = {}
        self._row.setContentsMargins(0, 0, _MARGIN, 4)
        self.setLayout(self._row)
        tabs.setCornerWidget(self)
        tabs.installEventFilter(self)

    def add(self, text: str, short: str, command: Callable[[], object]) -> QPushButton:
        added = button(text, command)
        added.setAccessibleName(text)
        self._texts[added] = (text, short)
        self._row.addWidget(added)
        return added

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._fit(self._tabs.width() - self._tabs.tabBar().sizeHint().width() - _MARGIN)
        return False

    def _fit(self, room: int) -> None:
        """First with short texts, and then without the buttons in the middle."""
        _, *middle, _ = self._texts
        for is_short, hidden in ((False, []), (True, []), (True, middle)):
            for one, (text, short) in self._texts.items():
                one.setText(short if is_short else text)
                one.setToolTip(tooltip(text) if is_short else "")
            widths = [one.sizeHint().width() + self._row.spacing() for one in self._texts if one not in hidden]
            if sum(widths) <= room:
                break
        for one in middle:
            one.setHidden(one in hidden)
