"""The progress of a computation, with the way to cancel it and to start it again."""

from typing import Any

from PySide6.QtWidgets import QProgressBar, QWidget

from core.i18n import tr
from gui.state.computation import Computation
from gui.widgets.basic import button, row


class ProgressStrip(QWidget):
    """Empty unless the work is slow or was cancelled. It keeps its room, so that nothing jumps."""

    def __init__(self, computation: Computation[Any]) -> None:
        super().__init__()
        self._computation = computation
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.bar.setAccessibleName(tr("Progress"))
        self.bar.setMaximumHeight(10)
        self.cancel = button(tr("Cancel"), computation.cancel)
        self.again = button(tr("Compute again"), computation.retry)
        self.setLayout(row(self.bar, self.cancel, self.again, grow=0))
        self.setFixedHeight(self.cancel.sizeHint().height())
        computation.changed.connect(self._show)
        computation.progressed.connect(self._advance)
        self._show()

    def _show(self) -> None:
        is_slow = self._computation.is_slow
        if not is_slow:
            self.bar.setValue(0)
        self.bar.setVisible(is_slow)
        self.cancel.setVisible(is_slow)
        self.again.setVisible(self._computation.was_cancelled)

    def _advance(self, fraction: float) -> None:
        self.bar.setValue(round(1000 * min(max(fraction, 0.0), 1.0)))
