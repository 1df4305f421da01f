"""A message that floats over the window, for what has no control to stand beside. It moves nothing."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QWidget

from core.i18n import tr
from gui.widgets.basic import flat_button, label, row, set_role


class Banner(QFrame):
    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self._over = over
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(row(self.text, flat_button("×", self.hide, tr("Close this message")), margin=6, grow=0))
        self._timer = QTimer(self, singleShot=True, interval=6000)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def warn(self, text: str) -> None:
        self._timer.stop()
        self._say(text, "warning")

    def flash(self, text: str) -> None:
        self._timer.start()
        self._say(text, "toast")

    def _say(self, text: str, role: str) -> None:
        set_role(self, role)
        self.text.setText(text)
        width = min(760, self._over.width() - 40)
        height = self.heightForWidth(width)
        self.setGeometry((self._over.width() - width) // 2, self._over.height() - height - 44, width, height)
        self.show()
        self.raise_()
