"""Goes through the real window: every page in each language, then what spans the pages."""

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QTimer
from PySide6.QtGui import QFileOpenEvent, QImage
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from core.csv_output import columns_csv
from core.i18n import LANGUAGES, tr
from core.lessons.loader import read_lesson
from core.lessons.shelf import LESSONS, PAPERS, files_on
from core.model.catalogue import load_model
from core.resources import NOTICES
from gui.about import AboutDialog
from gui.analyse.formula_card import FormulaCard
from gui.desktop import has_letters
from gui.export.figure_files import PageSize, figure_bytes
from gui.help.window import HelpWindow
from gui.page import PagedWorkspace
from gui.plan.control.page import ControlPage
from gui.self_test.checks import Check, require, require_near
from gui.self_test.subcommands import WEEKLY, peak_for
from gui.state.computation import Computation
from gui.state.places import PAGES
from gui.window import MainWindow

_PATIENCE_SECONDS = 600


class Tour:
    def __init__(self, window: MainWindow, folder: Path) -> None:
        self._window, self._session, self._folder = window, window.session, folder
        self._errors: list[str] = []
        window.errors.caught.connect(self._errors.append)

    def checks(self) -> Iterator[Check]:
        """Each is run before the next is asked for."""
        yield "window", self._first_plot
        yield "PNG, SVG, PDF", self._figure_files
        yield WEEKLY.name, self._open_data
        for code, name in LANGUAGES.items():
            yield name, partial(self._speak, code)
            for key, (title, workspace) in list(self._window.workspaces.items()):
                if isinstance(workspace, PagedWorkspace):
                    for index in range(workspace.bar.count()):
                        yield f"{title} › {workspace.bar.tabText(index)}", partial(self._page, key, index)
                else:
                    yield title, partial(self._page, key)
            yield tr("Brote help"), self._help
        yield tr("Lesson"), self._lesson
        yield tr("About Brote"), self._about
        yield tr("Save project"), self._project

    def _settle(self) -> None:
        """A result that arrives may ask for the next, so one idle moment is not enough."""
        loop, idle, deadline = QEventLoop(), 0, time.monotonic() + _PATIENCE_SECONDS
        while idle < 3 and time.monotonic() < deadline:
            QTimer.singleShot(30, loop.quit)
            loop.exec()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            idle = 0 if self._session.busy or self._window.page.is_catching_up() else idle + 1
        problems = [str(one.problem) for one in self._session.findChildren(Computation) if one.problem]
        problems += self._errors
        self._errors.clear()
        require(idle and not problems and not self._session.results.problem, problems or self._session.results.problem)

    def _first_plot(self) -> None:
        self._window.show()
        self._settle()
        self._require_peak(peak_for())
        require(not self._window.windowIcon().pixmap(32).isNull(), "icon")
        require(has_letters(), "font")

    def _require_peak(self, expected: float) -> None:
        exploration = self._session.results.exploration
        require_near(exploration.figures.peak.value if exploration and exploration.figures.peak else 0, expected)

    def _figure_files(self) -> None:
        figure = self._window.page.cards[0].exportable()
        png, svg, pdf = (figure_bytes(figure, PageSize(), kind) if figure else b"" for kind in ("png", "svg", "pdf"))
        require(QImage.fromData(png).width() > 500, "png")
        require(QSvgRenderer(svg).isValid() and b"#d55e00" in svg, "svg")
        require(pdf.startswith(b"%PDF"), "pdf")

    def _open_data(self) -> None:
        self._window.open_file(WEEKLY)
        self._settle()
        self._require_data()

    def _require_data(self) -> None:
        series = self._session.datasets.items[0].series
        require(series and series.values[:2].tolist() == [7, 8], series)

    def _speak(self, code: str) -> None:
        self._window.appearance.choose_language(code)
        self._settle()
        words = (self._window.tabs.tabText(0), QApplication.translate("QPlatformTheme", "Cancel"))
        require(words == {"es": ("Explorar", "Cancelar"), "en": ("Explore", "Cancel")}[code], words)

    def _page(self, key: str, index: int = 0) -> None:
        self._window.show_workspace(key)
        if isinstance(workspace := self._window.workspaces[key][1], PagedWorkspace):
            workspace.bar.setCurrentIndex(index)
        self._settle()
        page, scenario = self._window.page, self._session.state.scenario
        if isinstance(page, ControlPage) and page.switch.isVisible():  # these need a model of their own
            page.switch.click()
            self._settle()
        page.grab()
        cards = [card for card in page.cards if card.isVisible()]
        lines = [columns_csv(table).count(b"\n") for table in page.tables().values()]
        require(not cards or cards[0].exportable(), [card.veil.text() for card in cards])
        require(max(lines, default=0) > 1, lines)
        for card in page.findChildren(FormulaCard):
            require(
                card.formulas.images and all(b"<path" in image for image in card.formulas.images), card.notes.text()
            )
        self._session.state.edit(scenario)
        self._settle()

    def _help(self) -> None:
        self._window.show_help()
        for window in self._window.findChildren(HelpWindow):
            for index in range(window.topics.count()):
                window.topics.setCurrentRow(index)
                require(len(window.text.toPlainText()) > 200, window.text.toPlainText())
            window.reject()
        self._settle()

    def _lesson(self) -> None:
        """All are read, and the first is followed to its end."""
        shelves = [[read_lesson(path, PAGES) for path in files_on(shelf)] for shelf in (LESSONS, PAPERS)]
        require(all(shelves), shelves)
        lessons = self._window.learning.lessons
        lessons.start(shelves[0][0])
        for step in shelves[0][0].steps:
            lessons.answer(0)
            lessons.show_solution()
            self._settle()
            values = lessons.outcome.values if lessons.outcome else {}
            require(all(formula in values for formula in step.formulas), step.title)
            require(not step.goal or values[step.goal.test], step.title)
            lessons.go(1)
        lessons.leave()
        self._settle()

    def _about(self) -> None:
        about = AboutDialog(self._window)
        about.open()
        if NOTICES.exists():
            about.licences.click()
            require("numpy" in about.notices.toPlainText(), NOTICES)
        about.reject()
        self._settle()

    def _project(self) -> None:
        path, document = self._folder / "región 1.brote", self._window.projects.document
        self._session.state.edit(self._session.state.scenario.with_values({"beta": 0.8}))
        self._settle()
        document.save(path)
        self._session.datasets.clear()
        self._session.open_model(load_model("sis"))
        self._settle()
        document.save(self._folder / "región 2.brote")
        QApplication.sendEvent(QApplication.instance() or self._window, QFileOpenEvent(str(path)))  # as macOS does
        self._settle()
        require(document.path == path, document.path)
        self._require_peak(peak_for(4))
        self._require_data()
