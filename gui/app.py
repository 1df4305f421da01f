"""Starts the application, and ends it in an order that does not crash."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QApplication

from core.errors import InputError
from core.i18n import msg
from core.model.catalogue import load_model
from core.model.scenario import Scenario
from gui.desktop import Application, fitting_application
from gui.garbage import Collector, share_one_heap
from gui.scale import set_zoom
from gui.settings import Settings
from gui.splash import end_splash
from gui.state.session import opening_scenario

if TYPE_CHECKING:
    from gui.window import MainWindow

FIRST_MODEL = "sir"
USUAL_SIZE = (1366, 768)


def application() -> QApplication:
    share_one_heap()
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else _new_application()
    app.setApplicationName("Brote")
    app.setStyle("Fusion")
    set_zoom(1.0)
    # With Python's usual 5 ms, each call into Qt can wait that long for a busy worker.
    sys.setswitchinterval(0.0005)
    return app


def has_screen() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def _new_application() -> QApplication:
    if not has_screen():  # Qt would abort
        raise InputError(msg("There is no screen to open the window on. Use a desktop session, or xvfb-run."))
    return Application()


@contextmanager
def running_window(scenario: Scenario, settings: Settings, language: str | None) -> Iterator[MainWindow]:
    app = application()
    gc.disable()  # before the imports, which leave no garbage but would set off many searches for it
    from gui.window import MainWindow

    collector = Collector()
    window = MainWindow(scenario, settings, language)
    if isinstance(app, Application):
        app.file_requested.connect(window.open_file)
    try:
        yield window
    finally:
        # Leaving the interpreter with pyqtgraph widgets alive crashes it.
        window.close_unasked()
        collector.stop()
        window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        collector.finish()


def open_window(file: Path | None, language: str | None) -> int:
    fitting_application(application())
    with running_window(opening_scenario(load_model(FIRST_MODEL)), Settings(), language) as window:
        room = window.screen().availableSize()
        window.resize(min(USUAL_SIZE[0], room.width() - 60), min(USUAL_SIZE[1], room.height() - 60))
        if room.width() <= USUAL_SIZE[0] or room.height() <= USUAL_SIZE[1]:
            window.showMaximized()
        else:
            window.show()
        QTimer.singleShot(0, end_splash)
        window.projects.offer_recovery(otherwise=lambda: window.open_file(file) if file else None)
        leave = partial(window.close_unasked, keep_unsaved=True)
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, lambda *_: QTimer.singleShot(0, window, leave))
        with window.errors.catching():
            try:
                return QApplication.exec()
            finally:
                leave()  # the desktop may end the loop without closing the window
