"""What must be read with a result."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QLayout, QScrollArea

from core.i18n import tr
from gui.widgets.basic import STRETCH, column, holder, label, show_text
from gui.widgets.notices import Notices


class Remarks(QScrollArea):
    """Warnings, then assumptions. As tall as they need, up to a share of the page; the rest scrolls."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.warnings, self.assumptions = Notices(), label(role="muted", wrap=True)
        self.setAccessibleName(tr("Warnings and assumptions"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._content = holder(column(self.warnings, self.assumptions, STRETCH, spacing=4))
        self.setWidget(self._content)

    def show_remarks(self, warnings: Sequence[object], assumptions: Sequence[object]) -> None:
        self.warnings.show_notices(warnings)
        show_text(self.assumptions, "\n".join(map(str, assumptions)).strip())
        self.setVisible(bool(warnings or assumptions))
        self._fit()
        # Shown for the first time, they are laid out in a height of 0, and would stay blank.
        for layout in self.findChildren(QLayout):
            layout.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        needed = self._content.heightForWidth(self.width() - self.verticalScrollBar().sizeHint().width())
        self.setFixedHeight(max(0, min(needed, round(0.17 * self.window().height()))))
