"""The main window. It puts its parts together, and builds the widgets again when the look or the project changes."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow

from core.error_log import log_path
from core.errors import InputError
from core.i18n import tr
from core.model.scenario import Scenario
from core.resources import RESOURCES
from gui.about import AboutDialog
from gui.appearance import Appearance
from gui.corner import Corner
from gui.errors import ErrorCatcher
from gui.explore.workspace import ExploreWorkspace
from gui.export.commands import ExportCommands
from gui.export.exporter import Exporter
from gui.file_dialogs import ask_what_to_open
from gui.help.window import HelpWindow
from gui.lessons.commands import LessonCommands
from gui.lessons.dock import LessonDock
from gui.menus import build_menus
from gui.opening import dropped_files, open_by_kind
from gui.page import Page
from gui.presentation import Presentation
from gui.project.commands import ProjectCommands
from gui.settings import Settings
from gui.state.session import Session
from gui.theme import style_sheet
from gui.widgets.banner import Action, Banner
from gui.widgets.basic import column, holder
from gui.widgets.glossary_tips import GlossaryTips
from gui.widgets.tab_order import order_by_layout
from gui.workspaces import Workspace, WorkspaceTabs

if TYPE_CHECKING:
    from gui.data.workspace import DataWorkspace


class MainWindow(QMainWindow):
    def __init__(self, scenario: Scenario, settings: Settings, language: str | None = None) -> None:
        super().__init__()
        self.settings = settings
        self.appearance = Appearance(self, settings, language)
        self.session = Session(self, scenario, settings)
        self.exporter = Exporter(self, settings)
        self.exports = ExportCommands(self.exporter, lambda: self.page)
        self.errors = ErrorCatcher(self, settings.home)
        self.projects = ProjectCommands(self, self.session)
        self.learning = LessonCommands(self, self.session)
        self._presentation = Presentation(self, self.appearance, self.session)
        self.setWindowIcon(QIcon(str(RESOURCES / "icons" / "brote.svg")))
        self.setAcceptDrops(True)
        self.errors.caught.connect(self._tell_of_error, Qt.ConnectionType.QueuedConnection)
        self.session.workspace_requested.connect(self.show_workspace)
        self.session.announced.connect(self._announce)
        self.session.replacing.connect(self._tear_down)
        self.session.replaced.connect(self._rebuild)
        self.exporter.reported.connect(self._announce)
        self.projects.refused.connect(self._warn)
        self.projects.document.changed.connect(self._show_title)
        self.learning.warned.connect(self._warn)
        self.learning.file_requested.connect(self.open_file)
        self._build()
        # Queued, because the menu that asks for the change is itself replaced.
        self.appearance.changed.connect(self._rebuild, Qt.ConnectionType.QueuedConnection)
        QTimer.singleShot(0, self.session.results, self.session.results.compute)

    @property
    def page(self) -> Page:
        return self.tabs.page

    @property
    def workspaces(self) -> dict[str, tuple[str, Workspace]]:
        """Each with its title. This builds them all."""
        return {name: (title, self.tabs.workspace(name)) for name, title in self.tabs.titles.items()}

    @property
    def explore(self) -> ExploreWorkspace:
        return cast(ExploreWorkspace, self.tabs.workspace("explore"))

    @property
    def data(self) -> "DataWorkspace":
        return cast("DataWorkspace", self.tabs.workspace("data"))

    def show_workspace(self, name: str) -> None:
        self.tabs.show_workspace(name)

    def pick_model(self) -> None:
        self.explore.panel.chooser.pick_model()

    def choose_file(self) -> None:
        if path := ask_what_to_open(self, self.settings):
            self.open_file(path)

    def open_file(self, path: Path) -> None:
        self.banner.hide()
        try:
            open_by_kind(path, self.session, self.projects, self.learning)
        except InputError as error:
            self._warn(str(error))

    def paste_table(self) -> None:
        self.show_workspace("data")
        self.data.paste()

    def save_report(self) -> None:
        from gui.report.dialog import save_report  # it imports every page's results

        save_report(self, self.session)

    def make_report(self, for_folder: bool = False) -> None:
        from gui.report.dialog import ask_for_report

        ask_for_report(self, self.session, for_folder)

    def present(self, is_on: bool) -> None:
        self._presentation.switch(is_on)

    def show_about(self) -> None:
        AboutDialog(self).open()

    def show_help(self, topic: str = "") -> None:
        """Without a `topic`, that of the workspace on view."""
        (self.findChild(HelpWindow) or HelpWindow(self)).show_topic(topic or self.tabs.name)

    def close_unasked(self, keep_unsaved: bool = False) -> None:
        """For when nobody is there to answer. What is kept is offered at the next start."""
        self.projects.end(keep_unsaved)
        self.close()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.appearance.is_presenting:
            self.present(False)
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        parts = (self.tabs.tabBar(), self.tabs.currentWidget(), self.tabs.cornerWidget(), self.lesson_dock.panel)
        order_by_layout(*(part for part in parts if part is not None))
        return super().focusNextPrevChild(forward)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for path in dropped_files(event.mimeData()):
            self.open_file(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._dismiss_dialogs()
        if not self.projects.may_close():
            event.ignore()
            return
        self.exports.forget()
        self.session.stop()
        super().closeEvent(event)

    def _build(self) -> None:
        self.setStyleSheet(style_sheet(self.appearance.theme))
        self.tabs = WorkspaceTabs(self.session, self.appearance.theme)
        self.tabs.page_built.connect(self.exports.adopt)
        self.tabs.open_requested.connect(self.choose_file)
        self._fill_corner(Corner(self.tabs))
        central = holder(column(self.tabs))
        self.lesson_dock = LessonDock(central, self.tabs, self.session, self.appearance, self.learning)
        self.banner = Banner(central)
        GlossaryTips(central)
        self.menuBar().setCornerWidget(None)  # type: ignore[arg-type]  # or Qt moves it to the new bar, over the menus
        self.setMenuBar(build_menus(self))
        self.setCentralWidget(central)
        self.tabs.follow_session()
        self._show_title()

    def _fill_corner(self, corner: Corner) -> None:
        self.open_button = corner.add(tr("Open a file…"), tr("Open…"), self.choose_file)
        self.figure_button = corner.add(tr("Export figure…"), tr("Figure…"), self.exports.save_figure)
        self.csv_button = corner.add(tr("Save CSV…"), "CSV…", self.exports.save_table)
        self.report_button = corner.add(tr("PDF report…"), tr("Report…"), self.save_report)

    def _rebuild(self) -> None:
        self.exports.forget()
        for window in self.findChildren(HelpWindow):
            window.reject()
        self._build()
        self.session.state.edit(self.session.state.scenario)  # the new fields hold no rejected text
        self._presentation.fit_screen()

    def _tear_down(self) -> None:
        """Before the parts that the widgets show are dropped."""
        self._dismiss_dialogs()
        if central := self.centralWidget():
            central.hide()
            central.deleteLater()

    def _dismiss_dialogs(self) -> None:
        for dialog in self.findChildren(QDialog):
            dialog.reject()

    def _show_title(self) -> None:
        self.setWindowTitle(self.projects.document.title.replace("[*]", "[*][*]"))  # Qt's own placeholder

    def _tell_of_error(self, details: str) -> None:
        text = tr(
            "Brote met an unexpected error. Your work is still open; save it to be safe. The details are in {path}.",
            path=log_path(self.settings.home),
        )
        self._warn(text, (tr("Copy details"), partial(QApplication.clipboard().setText, details)))

    def _announce(self, text: str) -> None:
        self.banner.flash(text)

    def _warn(self, text: str, action: Action | None = None) -> None:
        self.banner.warn(text, action)
