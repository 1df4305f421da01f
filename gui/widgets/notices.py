"""Sentences that the user must read beside a result."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QSizePolicy

from gui.widgets.basic import column, label


class Notices(QFrame):
    """Hidden while there is nothing to say."""

    def __init__(self, role: str = "warning") -> None:
        super().__init__()
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = column(self.text)
        layout.setContentsMargins(10, 6, 10, 6)
        self.setLayout(layout)
        self.setProperty("role", role)
        self.hide()

    def show_notices(self, notices: Sequence[object]) -> None:
        self.text.setText("\n".join(f"• {notice}" if len(notices) > 1 else str(notice) for notice in notices))
        self.setVisible(bool(notices))
