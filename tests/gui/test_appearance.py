import re

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QSlider,
    QWidget,
)

from core.resources import RESOURCES
from gui import appearance
from gui.plots.colors import VERMILION
from gui.settings import Settings
from gui.theme import DARK
from tests.gui.user import count

SAME_IN_BOTH = {"Brote", "English", "Español", "&Idioma / Language", "Irregular", "Windows-1252", "Mac Roman"}
NEVER_SHOWN = {"Export..."}  # of pyqtgraph's own menu, which is off


def texts_of(window):
    found = {action.text() for action in window.findChildren(QAction)}
    for widget in window.findChildren(QWidget):
        found |= {widget.accessibleName(), widget.toolTip()}
        if isinstance(widget, QLabel | QAbstractButton):
            found.add(widget.text())
        if isinstance(widget, QComboBox):
            found |= {widget.itemText(index) for index in range(widget.count())}
    return {text for text in found if re.search(r"[a-z]{3}", text)}


def with_data(user):
    user.click(user.form.changes.add)
    user.window.open_file(RESOURCES / "examples" / "boarding_school_1978.csv")
    user.settle()


def test_switching_to_spanish_leaves_no_english_and_loses_nothing(user, tmp_path):
    with_data(user)
    english, scenario = texts_of(user.window), user.scenario
    user.menu("Español")
    proper_names = {text for text in english if re.search(r"in_bed|date(</p>)?$|^population$|UTF-|COVID-19, 20", text)}
    assert english & texts_of(user.window) <= SAME_IN_BOTH | NEVER_SHOWN | proper_names
    assert (user.scenario, user.window.page) == (scenario, user.window.data)
    user.menu("Explorar")
    assert user.explore.time_series.canvas.figure.y.title == "Personas"
    assert Settings(tmp_path / "settings.ini").choice("language", ["es"], "") == "es"
    user.menu("Deshacer")
    assert user.scenario.changes == ()


@pytest.mark.parametrize(("system", "expected"), [("es_MX", "es"), ("en_GB", "en"), ("pt_BR", "en")])
def test_the_language_follows_the_system(monkeypatch, system, expected):
    monkeypatch.setattr(appearance, "QLocale", type("Fixed", (), {"system": staticmethod(lambda: QLocale(system))}))
    assert appearance.system_language() == expected


def test_dark_theme(user):
    user.menu("Dark")
    assert count(DARK.card, user.window, within=2) > 400_000
    assert count(VERMILION, user.explore.time_series.canvas) > 300


def test_every_control_has_a_name_and_takes_the_keyboard(user):
    with_data(user)
    kinds = QAbstractButton | QAbstractSpinBox | QComboBox | QLineEdit | QListWidget | QSlider
    faults = []
    for _ in user.visit_every_page():
        for widget in user.window.tabs.currentWidget().findChildren(QWidget):
            if isinstance(widget, kinds) and widget.isVisible() and not isinstance(widget.parent(), kinds):
                name = widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text())
                if not name or not widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                    faults.append((widget, name))
    assert faults == []


def test_every_page_fits_a_small_screen_in_spanish(user):
    with_data(user)
    user.menu("Español")
    user.window.resize(1024, 600)
    assert {
        type(page).__name__ for page in user.visit_every_page() if user.window.size().toTuple() != (1024, 600)
    } == set()


def test_damaged_settings_fall_back(tmp_path):
    (tmp_path / "settings.ini").write_bytes(b"\xff\x00[General\nlanguage=xx,yy\nfolder=@Invalid()")
    settings = Settings(tmp_path / "settings.ini")
    assert settings.choice("language", ["es", "en"], "system") == "system"
    assert settings.folder().is_dir()
