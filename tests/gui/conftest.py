import os
from contextlib import contextmanager

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from core import Scenario, load_model
from gui.app import running_window
from gui.settings import Settings
from tests.gui.user import User


@pytest.fixture
def start_brote(qtbot, tmp_path):
    """Each start finds the settings and the models that the last one left."""

    @contextmanager
    def start(language):
        QLocale.setDefault(QLocale({"en": "en_US", "es": "es_MX"}[language]))
        settings = Settings(tmp_path / "settings.ini")
        settings.set("theme", "light")
        with running_window(Scenario.of(load_model("sir"), "default"), settings, language) as window:
            window.resize(1366, 768)
            window.show()
            window.activateWindow()
            qtbot.waitExposed(window)
            user = User(qtbot, window)
            user.wait_until(lambda: window.session.results.is_current)
            user.settle()
            yield user
        assert [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()] == []

    return start


@pytest.fixture
def user(start_brote):
    """Someone in front of a window that has just opened, in English."""
    with start_brote("en") as user:
        yield user
