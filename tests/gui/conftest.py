import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from core import Scenario, load_model
from gui.app import running_window
from gui.settings import Settings
from tests.gui.user import User


@pytest.fixture
def user(qtbot, tmp_path):
    """Someone in front of a window that has just opened, in English."""
    QLocale.setDefault(QLocale("en_US"))
    settings = Settings(tmp_path / "settings.ini")
    settings.set("theme", "light")
    with running_window(Scenario.of(load_model("sir"), "default"), settings, "en") as window:
        window.resize(1366, 768)
        window.show()
        window.activateWindow()
        qtbot.waitExposed(window)
        user = User(qtbot, window)
        qtbot.waitUntil(lambda: window.session.results.is_current, timeout=60_000)
        user.settle()
        yield user
    assert [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()] == []
