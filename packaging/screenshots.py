"""Follows the user guide in the real window, in both languages, and saves its pictures and the README's."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QTabBar, QWidget

from core.i18n import LANGUAGES, tr
from core.model.catalogue import load_model
from gui.app import FIRST_MODEL, USUAL_SIZE, running_window
from gui.settings import Settings
from gui.state.session import opening_scenario
from gui.window import MainWindow

DOCS = Path(__file__).resolve().parent.parent / "docs"
Control = TypeVar("Control", bound=QWidget)
_README_LANGUAGE = "es"


class Reader:
    """Finds each control by the words that the guide uses for it."""

    def __init__(self, window: MainWindow) -> None:
        self.window = window

    def wait(self) -> None:
        """Twice, since showing one result may ask for another."""
        for _ in range(2):
            loop, poll = QEventLoop(), QTimer(interval=300)
            poll.timeout.connect(lambda loop=loop: self.window.session.busy or loop.quit())
            poll.start()
            loop.exec()
            poll.stop()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def last(self, kind: type[Control], words: str) -> Control:
        """The lowest on the screen, which in a list is the newest."""
        found = [
            control
            for control in self.window.findChildren(kind)
            if control.isVisible() and (control.accessibleName() or control.property("text") or "").startswith(words)
        ]
        if not found:
            raise SystemExit(f"The window has no “{words}”. Update this script and the guide.")
        return max(found, key=lambda control: control.mapToGlobal(control.rect().topLeft()).y())

    def open(self, *titles: str) -> None:
        for title in titles:
            bars = (bar for bar in self.window.findChildren(QTabBar) if bar.isVisible())
            bar, index = next((bar, at) for bar in bars for at in range(bar.count()) if bar.tabText(at) == title)
            bar.setCurrentIndex(index)
            self.wait()

    def press(self, words: str) -> None:
        self.last(QAbstractButton, words).click()
        self.wait()

    def type(self, words: str, text: str) -> None:
        field = self.last(QLineEdit, words)
        field.setFocus()
        field.selectAll()
        field.insert(text)
        QTest.keyClick(field, Qt.Key.Key_Return)
        field.clearFocus()
        self.wait()

    def choose(self, words: str, choice: str) -> None:
        box = self.last(QComboBox, words)
        box.setCurrentIndex(box.findText(choice, Qt.MatchFlag.MatchStartsWith | Qt.MatchFlag.MatchCaseSensitive))
        box.activated.emit(box.currentIndex())
        self.wait()


def herd_immunity(reader: Reader) -> Iterator[str]:
    reader.type("S ·", "49990")
    reader.type("R ·", "50000")
    reader.type(tr("Horizon (days)"), "300")
    yield "immunity"


def cases_to_plan(reader: Reader) -> Iterator[str]:
    reader.open(tr("Data"))
    reader.press(tr("Synthetic weekly cases (invented)"))
    reader.open(tr("Forecast"), tr("R(t) from cases"))
    yield "rt"
    reader.open(tr("The coming weeks"))
    reader.press(tr("Run the back-test"))
    yield "forecast"
    reader.open(tr("Fit"))
    reader.press(tr("Estimate {name}", name="γ"))
    reader.press(tr("Estimate {name}", name=tr("Reporting fraction")))
    yield "fit"
    reader.open(tr("Plan"))
    reader.press(tr("Start from the latest fit"))
    reader.type(tr("Capacity"), "5000")
    reader.type(tr("Reduction (%)"), "10")
    reader.type(tr("Until"), "")
    yield "scenarios"


def own_model(reader: Reader) -> Iterator[str]:
    reader.open(tr("Editor"))
    reader.press(tr("Add a compartment"))
    reader.type(tr("Symbol"), "Q")
    reader.press(tr("Infected"))
    reader.open(tr("Flows"))
    for source, target, rate, new in (("I", "Q", "q * I", "q"), ("Q", "R", "gamma * Q", ""), ("R", "S", "w * R", "w")):
        reader.press(tr("Add a flow"))
        reader.choose(tr("Leaves"), source)
        reader.choose(tr("Enters"), target)
        reader.type(tr("Rate (people a day)"), rate)
        if new:
            reader.press(tr("Add {name} as a parameter", name=new))
    reader.open(tr("Parameters"))
    reader.type(tr("Value"), "1/180")
    reader.open(tr("Flows"))
    yield "editor"
    reader.press(tr("Use this model"))
    reader.open(tr("Analyse"), tr("Bifurcations"))
    reader.choose(tr("Vary"), "q")
    reader.type(f"{tr('Vary')}: {tr('to')}", "0.5")
    yield "bifurcation"


def with_palette(picture: QImage) -> QImage:
    """Of each group of nearly equal colours its commonest, for the 256 commonest groups."""
    picture = picture.convertToFormat(QImage.Format.Format_RGB32)
    colors, counts = np.unique(np.frombuffer(picture.constBits(), np.uint32), return_counts=True)
    commonest = colors[np.argsort(-counts)]
    _, firsts = np.unique(commonest & 0xF8F8F8, return_index=True)
    palette = commonest[np.sort(firsts)[:256]].tolist()
    return picture.convertToFormat(QImage.Format.Format_Indexed8, palette, Qt.ImageConversionFlag.ThresholdDither)


def save(window: MainWindow, path: Path) -> None:
    if not with_palette(window.grab().toImage()).save(str(path), quality=0):
        raise SystemExit(f"{path} cannot be written.")
    print(path.name)


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    for language in sys.argv[1:] or LANGUAGES:
        for task in (herd_immunity, cases_to_plan, own_model):
            with (
                TemporaryDirectory() as home,
                running_window(
                    opening_scenario(load_model(FIRST_MODEL)), Settings(Path(home) / "settings.ini"), language
                ) as window,
            ):
                window.setFixedSize(*USUAL_SIZE)
                window.show()
                reader = Reader(window)
                reader.wait()
                if (language, task) == (_README_LANGUAGE, herd_immunity):
                    save(window, DOCS / "window.png")
                for name in task(reader):
                    window.banner.hide()
                    save(window, DOCS / "guide" / f"{language}-{name}.png")


if __name__ == "__main__":
    main()
