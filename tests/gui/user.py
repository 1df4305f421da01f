"""Drives the window with real clicks and keys, and looks at its pixels."""

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QAction, QColor, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QListView,
    QMessageBox,
    QRadioButton,
)

from core import Scenario, load_model

LEFT = Qt.MouseButton.LeftButton


def pixels(source):
    image = (source if isinstance(source, QImage) else source.grab().toImage()).convertToFormat(QImage.Format_RGBA8888)
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[:, :, :3].astype(int)


def where_is(color, source, within=30):
    """A mask of the pixels that have about that colour."""
    picture = source if isinstance(source, np.ndarray) else pixels(source)
    return (abs(picture - QColor(color).getRgb()[:3]) <= within).all(axis=2)


def count(color, source, within=30):
    return int(where_is(color, source, within).sum())


def point_of(canvas, x, y):
    """Where a pair of values is drawn."""
    figure, view = canvas.figure, canvas.getPlotItem().getViewBox()
    place = QPointF(float(figure.x.ruler.place(x)), float(figure.y.ruler.place(y)))
    return canvas.mapFromScene(view.mapViewToScene(place))


def is_near(color, canvas, x, y):
    at = point_of(canvas, x, y)
    return where_is(color, canvas, 45)[at.y() - 2 : at.y() + 3, at.x() - 2 : at.x() + 3].any()


def show(user, model_id, preset="default", **values):
    user.session.state.edit(Scenario.of(load_model(model_id), preset).with_values(values))
    user.settle()


def paste(field, text):
    """As one keystroke, which is quicker than typing."""
    field.setFocus()
    field.selectAll()
    QApplication.clipboard().setText(text)
    QTest.keyClick(field, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def choose_in_menu(user, button, words):
    button.menu().aboutToShow.emit()
    next(action for action in button.menu().actions() if action.text().startswith(words)).trigger()
    user.settle()


def answer(user, text):
    user.click(user.button(text, user.dialog()))


def is_asking(user):
    return any(box.isVisible() for box in user.window.findChildren(QMessageBox))


def name_next_file(path):
    """With None, cancels the dialog."""

    def fill():
        if not isinstance(dialog := QApplication.activeModalWidget(), QFileDialog):
            QTimer.singleShot(1, fill)
            return
        dialog.findChild(QListView, "listView").clearSelection()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path or ""))
        dialog.accept() if path else dialog.reject()

    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QTimer.singleShot(0, fill)


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.session = qtbot, window, window.session

    @property
    def explore(self):
        return self.window.explore

    @property
    def form(self):
        return self.explore.panel.form

    @property
    def scenario(self):
        return self.session.state.scenario

    def wait_until(self, condition):
        """Unlike Qt's own waits, an event loop lets the workers run Python meanwhile."""
        loop, timer, turns = QEventLoop(), QTimer(interval=5), iter(range(1, 12_000))
        timer.timeout.connect(lambda: loop.exit(0) if condition() else next(turns, 0) or loop.exit(1))
        timer.start()
        gave_up = loop.exec()
        timer.stop()
        assert not gave_up

    def settle(self):
        self.wait_until(lambda: not self.session.busy and not self.window.exports.is_waiting)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        QApplication.processEvents()

    def click(self, widget):
        assert widget.isVisible()
        assert widget.isEnabled()
        is_box = isinstance(widget, QCheckBox | QRadioButton)
        QTest.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2) if is_box else widget.rect().center())
        self.settle()

    def button(self, text, inside=None):
        buttons = (inside or self.window).findChildren(QAbstractButton)
        return next(button for button in buttons if button.isVisible() and button.text().startswith(text))

    def menu(self, text):
        next(action for action in self.window.menuBar().findChildren(QAction) if action.text() == text).trigger()
        self.settle()

    def type(self, field, text):
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def choose(self, box, text):
        box.showPopup()
        index = box.findText(text, Qt.MatchFlag.MatchStartsWith | Qt.MatchFlag.MatchCaseSensitive)
        assert index >= 0, [box.itemText(index) for index in range(box.count())]
        box.view().setCurrentIndex(box.model().index(index, 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        self.settle()

    def grab_slider(self, slider):
        at = QPoint(8 + round((slider.width() - 16) * slider.value() / slider.maximum()), slider.height() // 2)
        QTest.mousePress(slider, LEFT, pos=at)
        return at

    def drag(self, slider, distance):
        at = self.grab_slider(slider)
        for step in (1, 2, 3):
            QTest.mouseMove(slider, at + QPoint(distance * step // 3, 0))
            self.settle()
        QTest.mouseRelease(slider, LEFT, pos=at + QPoint(distance, 0))
        self.settle()

    def click_tab(self, bar, index):
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        self.settle()

    def click_workspace(self, name):
        self.click_tab(self.window.tabs.tabBar(), list(self.window.workspaces).index(name))

    def open_page(self, workspace, title):
        """Shows a workspace, then clicks the tab of one of its pages."""
        self.window.show_workspace(workspace)
        bar = self.window.tabs.currentWidget().bar
        self.click_tab(bar, [bar.tabText(index) for index in range(bar.count())].index(title))
        return self.window.page

    def visit_every_page(self):
        for name, (_, workspace) in self.window.workspaces.items():
            self.window.show_workspace(name)
            bar = getattr(workspace, "bar", None)
            for index in range(bar.count() if bar else 1):
                if bar:
                    bar.setCurrentIndex(index)
                self.settle()
                yield self.window.page

    def click_plot(self, canvas, x, y):
        QTest.mouseClick(canvas.viewport(), LEFT, pos=point_of(canvas, x, y))
        self.settle()

    def drag_on_plot(self, canvas, start, end):
        """From one pair of values to another."""
        first, last = point_of(canvas, *start), point_of(canvas, *end)
        for at in (first + QPoint(0, 1), first):
            QTest.qWait(15)  # pyqtgraph drops moves that come faster than 100 a second
            QTest.mouseMove(canvas.viewport(), at)
        QTest.mousePress(canvas.viewport(), LEFT, pos=first)
        for at in ((first + last) / 2, last):
            QTest.qWait(15)
            QTest.mouseMove(canvas.viewport(), at)
        QTest.mouseRelease(canvas.viewport(), LEFT, pos=last)
        self.settle()

    def dialog(self):
        return next(dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible())

    def pick_model(self, words):
        self.click(self.explore.panel.chooser.model)
        self.type(self.dialog().search, words)

    def click_and_name_file(self, button, path):
        """Types `path` into the file dialog that `button` opens."""
        name_next_file(path)
        self.click(button)

    def open_text(self, path, text):
        path.write_text(text, encoding="utf-8")
        self.window.open_file(path)
        self.settle()
