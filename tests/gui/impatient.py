"""Someone who presses, types and drags at random, and seldom waits for a result."""

import random

from PySide6.QtCore import QEvent, QEventLoop, QPoint, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QSlider,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

from core import Scenario, catalogue_ids, load_model
from core.i18n import tr
from core.lessons.shelf import LESSONS, PAPERS
from core.resources import RESOURCES
from gui.lessons.gallery import lessons_on
from gui.state.places import PAGE_NAMES, PAGES
from tests.gui.user import LEFT, paste

USUAL = ["1", "2", "0,5", "0.002", "1/3", "7", "30", "365", "5000", "2024-02-05"]
ODD = ["0", "1e-300", "1e99", "-3", "x", "", " ", "nan", "1/0", "50%", "9999-12-31", "<b>ñ&{0}", "beta * S", '"', "🦠"]
KEYS = [Qt.Key.Key_Tab, Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_End, Qt.Key.Key_Escape]
CONTROLS = (QAbstractButton, QComboBox, QSlider, QLineEdit, QPlainTextEdit, QAbstractItemView, QTabBar)
LONE_PAGES = [place for place in PAGES.values() if place[0] not in PAGE_NAMES]  # which are crowded ones
EXAMPLES = sorted((RESOURCES / "examples").iterdir())


class Impatient:
    def __init__(self, user, seed, folder, monkeypatch):
        self.user, self.window, self.chance, self.folder = user, user.window, random.Random(seed), folder
        self.weights = {
            self.use_control: 520,
            self.turn_page: 150,
            self.touch_plot: 90,
            self.press_key: 50,
            self.undo_or_redo: 50,
            self.change_model: 40,
            self.use_menu: 40,
            self.pause: 40,
            self.open_example: 12,
            self.save_or_open_project: 6,
            self.start_lesson: 4,
        }
        monkeypatch.setattr(QFileDialog, "exec", lambda dialog: dialog.defaultSuffix() not in ("", "pdf"))
        monkeypatch.setattr(QFileDialog, "selectedFiles", lambda dialog: [f"{folder}/work.{dialog.defaultSuffix()}"])

    def act(self):
        dialogs = [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]
        if not dialogs:
            self.chance.choices(list(self.weights), list(self.weights.values()))[0]()
        elif self.chance.random() < 0.25:
            dialogs[-1].reject()
        else:
            self.use_control(dialogs[-1])
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def note(self, *what):
        """Shown when the test fails."""
        print(type(self.window.page).__name__, self.user.scenario.model.id, *what, flush=True)

    def pick(self, choices):
        return self.chance.choice(list(choices))

    def spot_on(self, widget):
        return QPoint(*(self.chance.randrange(1, max(side, 2)) for side in widget.size().toTuple()))

    def use_control(self, inside=None):
        if inside is None:
            inside = self.window.tabs.currentWidget() if self.chance.random() < 0.9 else self.window.centralWidget()
            if self.user.session.is_lent and self.chance.random() < 0.4:
                inside = self.window.lesson_dock.panel
        usable = [
            w for w in inside.findChildren(QWidget) if isinstance(w, CONTROLS) and w.isVisible() and w.isEnabled()
        ]
        if not usable:
            return
        widget = self.pick(usable)
        self.note(type(widget).__name__, widget.accessibleName())
        widget.setFocus()
        if isinstance(widget, QAbstractButton):
            self._press(widget)
        elif isinstance(widget, QComboBox):
            QTest.keyClick(widget, self.pick([Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_End]))
        elif isinstance(widget, QLineEdit | QPlainTextEdit):
            self._write(widget)
        else:
            self._click_or_drag(widget.viewport() if isinstance(widget, QAbstractItemView) else widget)

    def _press(self, button):
        self.note(button.text())
        if menu := hasattr(button, "menu") and button.menu():
            menu.aboutToShow.emit()
            self._trigger(menu.actions())
        else:
            button.click()

    def _write(self, field):
        text = self.pick(USUAL if self.chance.random() < 0.6 else ODD)
        self.note(repr(text))
        if isinstance(field, QPlainTextEdit):
            QTest.mouseClick(field.viewport(), LEFT, pos=self.spot_on(field.viewport()))
            field.insertPlainText(text)
        else:
            paste(field, text) if text else (field.selectAll(), QTest.keyClick(field, Qt.Key.Key_Delete))
            if self.chance.random() < 0.8:
                QTest.keyClick(field, Qt.Key.Key_Return)

    def _click_or_drag(self, widget):
        spots = [self.spot_on(widget) for _ in range(self.pick([1, 3]))]
        QTest.mousePress(widget, LEFT, pos=spots[0])
        for spot in spots[1:]:
            self._wait(12)  # pyqtgraph drops moves that come faster than 100 a second
            if isValid(widget):
                QTest.mouseMove(widget, spot)
        QTest.mouseRelease(widget if isValid(widget) else self.window, LEFT, pos=spots[-1])

    def _trigger(self, actions):
        if usable := [one for one in actions if one.isEnabled() and one.text() not in ("", tr("Quit"))]:
            action = self.pick(usable)
            self.note(action.text())
            action.trigger()

    def _wait(self, milliseconds):
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()

    def turn_page(self):
        name, place = self.pick([*PAGES.values(), *LONE_PAGES * 2])
        self.note("turn to", name, place)
        tabs = self.window.tabs
        tabs.setCurrentIndex(list(tabs.titles).index(name))
        if name in PAGE_NAMES:
            tabs.currentWidget().bar.setCurrentIndex(place)

    def touch_plot(self):
        if cards := [card for card in self.window.page.cards if card.isVisible()]:
            self.note("plot")
            self._click_or_drag(self.pick(cards).canvas.viewport())

    def press_key(self):
        key = self.pick(KEYS)
        self.note(key)
        QTest.keyClick(self.window.focusWidget() or self.window, key)

    def undo_or_redo(self):
        self.note("undo or redo")
        shift = self.pick([Qt.KeyboardModifier.NoModifier] * 2 + [Qt.KeyboardModifier.ShiftModifier])
        QTest.keyClick(self.window.windowHandle(), Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier | shift)

    def change_model(self):
        model = load_model(self.pick(catalogue_ids()))
        preset = self.pick(model.presets)
        self.note("model", model.id, preset)
        self.user.session.state.edit(Scenario.of(model, preset))

    def use_menu(self):
        self._trigger(self.window.menuBar().findChildren(QAction))

    def pause(self):
        """Long enough for a quick result to arrive."""
        for _ in range(25):
            if self.user.session.busy:
                self._wait(20)

    def open_example(self):
        self.note("example")
        self.window.open_file(self.pick(EXAMPLES))

    def save_or_open_project(self):
        self.note("project")
        if (path := self.folder / "work.brote").exists() and self.chance.random() < 0.5:
            self.window.open_file(path)
        else:
            self.window.projects.save()

    def start_lesson(self):
        lesson = self.pick(lessons_on(self.pick([LESSONS, PAPERS])))
        self.note(lesson.title)
        self.window.learning.start(lesson)
