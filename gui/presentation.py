"""Presentation mode: the full screen, drawn as large as the smallest usable layout allows."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from gui.appearance import Appearance
from gui.lessons.dock import PANEL_WIDTH
from gui.scale import SMALLEST_WINDOW
from gui.state.session import Session


class Presentation(QObject):
    def __init__(self, window: QWidget, appearance: Appearance, session: Session) -> None:
        super().__init__(window)
        self._window, self._appearance, self._session = window, appearance, session
        session.loan_changed.connect(self._share_room)

    def switch(self, is_on: bool) -> None:
        room = self._window.screen().size()
        least_width = SMALLEST_WINDOW[0] + PANEL_WIDTH * self._session.is_lent
        self._appearance.present(min(room.width() / least_width, room.height() / SMALLEST_WINDOW[1]) if is_on else None)

    def fit_screen(self) -> None:
        """Once the widgets have been built at their new size."""
        window, is_on = self._window, self._appearance.is_presenting
        # A least size of its own, since growing to that of its contents would end the full screen.
        window.setMinimumSize(int(is_on), int(is_on))
        if is_on != window.isFullScreen():
            window.setWindowState(window.windowState() ^ Qt.WindowState.WindowFullScreen)
            if is_on:
                self._session.announced.emit(tr("Presentation mode. Press Esc or F11 to leave it."))

    def _share_room(self) -> None:
        """A lesson's panel takes room, or gives it back."""
        if self._appearance.is_presenting:
            self.switch(True)
