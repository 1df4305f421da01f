import re

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QCheckBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QScrollArea,
    QSlider,
    QTabBar,
    QWidget,
)

from core.resources import RESOURCES
from gui import appearance
from gui.editor.fields import TextField
from gui.editor.page import EditorPage
from gui.plots.colors import VERMILION
from gui.settings import Settings
from gui.theme import DARK
from gui.widgets.result_table import ResultTable
from tests.gui.user import count

SAME_IN_BOTH = {"Brote", "English", "Español", "&Idioma / Language", "Irregular", "Windows-1252", "Mac Roman"}
SAME_IN_BOTH |= {"Dengue", "Editor", "General", "Influenza", "Poisson", "Zika"}
NEVER_SHOWN = {"Export..."}  # of pyqtgraph's own menu, which is off
NAMES = re.compile(r"in_bed|date(</p>)?$|^population$|UTF-|COVID-19, 20| \* ")  # columns, encodings, presets, formulas
SMALL_SCREEN = (1024, 600)


def texts_of(window):
    found = {action.text() for action in window.findChildren(QAction)}
    for widget in window.findChildren(QWidget):
        found |= {widget.accessibleName(), widget.toolTip()}
        if isinstance(widget, QLabel | QAbstractButton):
            found.add(widget.text())
        elif isinstance(widget, QLineEdit) and not isinstance(widget, TextField):  # its hint is the other language
            found.add(widget.placeholderText())
        elif isinstance(widget, QComboBox):
            found |= {widget.itemText(index) for index in range(widget.count())}
        elif isinstance(widget, QTabBar):
            found |= {widget.tabText(index) for index in range(widget.count())}
        elif isinstance(widget, ResultTable):
            found |= {text for row in widget.texts() for text in row}
    return {text for text in found if re.search(r"[a-z]{3}", text)}


def with_data(user):
    user.click(user.form.changes.add)
    user.window.open_file(RESOURCES / "examples" / "boarding_school_1978.csv")
    user.settle()


def every_screen(user):
    for page in user.visit_every_page():
        if isinstance(page, EditorPage):
            for index in range(page.tabs.bar.count()):
                user.click_tab(page.tabs.bar, index)
                yield page
        else:
            yield page


def unreachable_controls(page):
    kinds = QAbstractButton | QAbstractItemView | QAbstractSpinBox | QComboBox | QLineEdit | QPlainTextEdit | QSlider
    for widget in page.findChildren(QWidget):
        if isinstance(widget, kinds) and widget.isVisible() and not isinstance(widget.parent(), kinds):
            name = widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text())
            if not name or not widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                yield f"{type(widget).__name__} {name!r} has no name, or Tab does not reach it"


def clipped_parts(window):
    if window.size().toTuple() != SMALL_SCREEN:
        yield f"the window grew to {window.size().toTuple()}"
    if window.tabs.tabBar().width() < window.tabs.tabBar().sizeHint().width():
        yield "a workspace's tab is out of sight"
    for widget in window.findChildren(QWidget):
        if not widget.isVisible():
            continue
        if isinstance(widget, QScrollArea) and widget.widget().width() > widget.viewport().width():
            yield f"{widget.widget().width()} pixels of controls are in an area of {widget.viewport().width()}"
        is_one_line = isinstance(widget, QPushButton | QCheckBox) or (
            isinstance(widget, QLabel) and not widget.wordWrap()
        )
        if is_one_line and widget.property("role") != "picker" and widget.width() < widget.minimumSizeHint().width():
            yield f"{widget.text()!r} is cut short"


def test_every_page_is_translated_takes_the_keyboard_and_fits_a_small_screen(user):
    with_data(user)
    english = {text for _ in every_screen(user) for text in texts_of(user.window)}
    user.menu("Español")
    user.window.resize(*SMALL_SCREEN)
    faults, spanish = [], set()
    for page in every_screen(user):
        found = (*unreachable_controls(user.window.tabs.currentWidget()), *clipped_parts(user.window))
        faults += [f"{type(page).__name__}: {fault}" for fault in found]
        spanish |= texts_of(user.window)
    untranslated = sorted(text for text in english & spanish - SAME_IN_BOTH - NEVER_SHOWN if not NAMES.search(text))
    assert not faults + untranslated, "\n".join(faults + untranslated)


def test_switching_to_spanish_loses_nothing(user, tmp_path):
    with_data(user)
    scenario = user.scenario
    user.menu("Español")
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


def test_nothing_is_left_lying_over_the_menus_when_the_window_is_rebuilt(user):
    user.menu("Dark")
    bar = user.window.menuBar()
    assert [child for child in bar.findChildren(QAbstractButton) if child.isVisible()] == [bar.cornerWidget()]
    assert bar.childAt(bar.actionGeometry(bar.actions()[0]).center()) is None


def test_damaged_settings_fall_back(tmp_path):
    (tmp_path / "settings.ini").write_bytes(b"\xff\x00[General\nlanguage=xx,yy\nfolder=@Invalid()")
    settings = Settings(tmp_path / "settings.ini")
    assert settings.choice("language", ["es", "en"], "system") == "system"
    assert settings.folder().is_dir()


def test_a_ticked_box_keeps_its_outline_in_the_dark(user):
    user.menu("Dark")
    user.settle()
    box = next(box for box in user.explore.findChildren(QCheckBox) if box.isVisible() and box.isEnabled())
    box.setText("")
    outline = count(DARK.muted, box, 5)
    assert (outline > 30, count("#2b8cb3", box, 10)) == (True, 0)
    box.setChecked(True)
    assert count(DARK.muted, box, 5) == outline
    assert count("#2b8cb3", box, 10) > 5
