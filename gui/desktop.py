"""The application object, and what it makes up for on some desktops."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QEvent, QLocale, Signal
from PySide6.QtGui import QFileOpenEvent, QFont, QFontDatabase, QFontInfo
from PySide6.QtWidgets import QApplication

from gui.scale import SMALLEST_WINDOW

_SCALE = "QT_SCALE_FACTOR"
_TITLE_BAR = 32


def has_letters() -> bool:
    """Qt lists font families even where no font is installed."""
    return bool(QFontInfo(QApplication.font()).family())


class Application(QApplication):
    file_requested = Signal(Path)  # macOS gives a double-clicked file as an event, not as an argument

    def __init__(self) -> None:
        super().__init__(["brote"])
        if not has_letters():
            self._use_spare_font()

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return super().event(event)
        # From a terminal, macOS sends the arguments again, even those that are no files.
        repeated = {Path(argument).absolute() for argument in sys.argv}
        if event.file() and (path := Path(event.file())).absolute() not in repeated:
            self.file_requested.emit(path)
        return True

    def _use_spare_font(self) -> None:
        """A server may have no font at all, and its reports would have boxes for letters."""
        if (typesetter := find_spec("ziafont")) and typesetter.origin:
            font = QFontDatabase.addApplicationFont(str(Path(typesetter.origin).parent / "fonts" / "DejaVuSans.ttf"))
            self.setFont(QFont(QFontDatabase.applicationFontFamilies(font), 9))


def fitting_application(app: QApplication) -> QApplication:
    """`app`, or a new one at a smaller scale if the desktop's leaves no room for the window. Call before any widget."""
    room, given = app.primaryScreen().availableSize(), os.environ.get(_SCALE)
    needed = min(room.width() / SMALLEST_WINDOW[0], room.height() / (SMALLEST_WINDOW[1] + _TITLE_BAR))
    factor = max(needed, *(1 / screen.devicePixelRatio() for screen in app.screens()))  # never below 100%
    if factor >= 1:
        return app
    app.shutdown()  # Qt reads its scale only as it starts
    os.environ[_SCALE] = str(factor * (QLocale.c().toDouble(given or "1")[0] or 1))  # Qt ignores one it cannot read
    try:
        return Application()
    finally:  # or a PDF reader that Brote opens would inherit it
        os.environ.pop(_SCALE)
        os.environ.update({_SCALE: given} if given else {})
