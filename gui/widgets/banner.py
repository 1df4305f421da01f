"""A message that floats over the window, for what has no control to stand beside. It moves nothing."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QFrame, QWidget

from core.i18n import tr
from gui.scale import scaled
from gui.widgets.basic import button, flat_button, label, row, set_role

Action = tuple[str, Callable[[], object]]


class Banner(QFrame):
    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self._over = over
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.action = button("", self._act)
        self._action: Action | None = None
        self.setLayout(
            row(self.text, self.action, flat_button("×", self.hide, tr("Close this message")), margin=6, grow=0)
        )
        self._timer = QTimer(self, singleShot=True, interval=6000)
        self._timer.timeout.connect(self.hide)
        self.hide()
        over.installEventFilter(self)

    def warn(self, text: str, action: Action | None = None) -> None:
        self._timer.stop()
        self._say(text, "warning", action)

    def flash(self, text: str) -> None:
        self._timer.start()
        self._say(text, "toast")

    def _act(self) -> None:
        if self._action:
            self._action[1]()

    def _say(self, text: str, role: str, action: Action | None = None) -> None:
        self._action = action
        self.action.setText(action[0] if action else "")
        self.action.setVisible(action is not None)
        set_role(self, role)
        self.text.setText(text)
        self._place()
        self.show()
        self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        width = min(scaled(760), self._over.width() - 40)
        height = self.heightForWidth(width)
        self.setGeometry((self._over.width() - width) // 2, self._over.height() - height - 44, width, height)
