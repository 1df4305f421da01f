"""The main window: its workspaces, and the commands that span them."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QTabWidget

from core.error_log import log_path
from core.i18n import tr
from core.model.scenario import Scenario
from core.resources import RESOURCES
from gui.about import AboutDialog
from gui.analyse.workspace import AnalyseWorkspace
from gui.appearance import Appearance
from gui.data.workspace import DataWorkspace
from gui.editor.page import EditorPage
from gui.errors import ErrorCatcher
from gui.explore.workspace import ExploreWorkspace
from gui.export.commands import ExportCommands
from gui.export.exporter import Exporter
from gui.file_dialogs import ask_what_to_open
from gui.fit.workspace import FitWorkspace
from gui.forecast.workspace import ForecastWorkspace
from gui.help.tips import GlossaryTips
from gui.help.window import HelpWindow
from gui.lessons.commands import LessonCommands
from gui.lessons.dock import LessonDock
from gui.lessons.projects import ProjectsBesideLessons
from gui.menus import build_menus
from gui.opening import dropped_files, open_by_kind
from gui.page import Page, PagedWorkspace
from gui.plan.workspace import PlanWorkspace
from gui.project.commands import ProjectCommands
from gui.report.dialog import ask_for_report
from gui.settings import Settings
from gui.state.session import Session
from gui.theme import style_sheet
from gui.widgets.banner import Banner
from gui.widgets.basic import button, column, holder, row
from gui.widgets.tab_order import order_by_layout

_SMALLEST = (1024, 600)


class MainWindow(QMainWindow):
    def __init__(self, scenario: Scenario, settings: Settings, language: str | None = None) -> None:
        super().__init__()
        self.settings = settings
        self.appearance = Appearance(self, settings, language)
        self.session = Session(self, scenario, settings)
        self.exporter = Exporter(self, settings)
        self.exports = ExportCommands(self.exporter, lambda: self.page)
        self.errors = ErrorCatcher(self, settings.home)
        self.projects: ProjectCommands = ProjectsBesideLessons(self, self.session)
        self.learning = LessonCommands(self)
        self.setWindowIcon(QIcon(str(RESOURCES / "icons" / "brote.svg")))
        self.setAcceptDrops(True)
        self.errors.caught.connect(self._tell_of_error, Qt.ConnectionType.QueuedConnection)
        self.session.workspace_requested.connect(self.show_workspace)
        self.session.announced.connect(self._announce)
        self.session.replacing.connect(self._tear_down)
        self.session.replaced.connect(self._rebuild)
        self.projects.refused.connect(self._warn)
        self.projects.document.changed.connect(self._show_title)
        self._build()
        # Queued, because the menu that asks for the change is itself replaced.
        self.appearance.changed.connect(self._rebuild, Qt.ConnectionType.QueuedConnection)
        QTimer.singleShot(0, self.session.results, self.session.results.compute)

    def _build(self) -> None:
        theme = self.appearance.theme
        self.setStyleSheet(style_sheet(theme))
        self.explore = ExploreWorkspace(self.session, theme)
        self.data = DataWorkspace(self.session, theme)
        self.tabs = QTabWidget()
        self.workspaces: dict[str, tuple[str, Page | PagedWorkspace]] = {
            "explore": (tr("Explore"), self.explore),
            "analyse": (tr("Analyse"), AnalyseWorkspace(self.session, theme)),
            "data": (tr("Data"), self.data),
            "fit": (tr("Fit"), FitWorkspace(self.session, theme)),
            "forecast": (tr("Forecast"), ForecastWorkspace(self.session, theme)),
            "plan": (tr("Plan"), PlanWorkspace(self.session, theme)),
            "editor": (tr("Editor"), PagedWorkspace(self.session, theme, tr("Editor"), [(tr("Editor"), EditorPage)])),
        }
        for title, workspace in self.workspaces.values():
            self.tabs.addTab(workspace, title)
            if isinstance(workspace, Page):
                self.exports.adopt(workspace)
            else:
                workspace.page_built.connect(self.exports.adopt)
        self.tabs.tabBar().setAccessibleName(tr("Workspaces"))
        self.open_button = button(tr("Open a file…"), self.choose_file)
        self.figure_button = button(tr("Export figure…"), self.exports.save_figure)
        self.csv_button = button(tr("Save CSV…"), self.exports.save_table)
        corner = row(self.open_button, self.figure_button, self.csv_button)
        corner.setContentsMargins(0, 0, 8, 4)
        self.tabs.setCornerWidget(holder(corner))
        central = holder(column(self.tabs))
        self.lesson_panel = LessonDock(self, central).panel
        self.banner = Banner(central)
        GlossaryTips(central)
        self.setCentralWidget(central)
        titles = {name: title for name, (title, _) in self.workspaces.items()}
        self.menuBar().setCornerWidget(None)  # type: ignore[arg-type]  # or Qt moves it to the new bar, over the menus
        self.setMenuBar(build_menus(self, self.exports, self.session, self.appearance, titles))
        self._show_title()

        self.tabs.currentChanged.connect(self._note_workspace)
        self.exporter.reported.connect(self.banner.flash)
        self.data.open_requested.connect(self.choose_file)
        self.data.refused.connect(self.banner.flash)
        self.data.explore_requested.connect(partial(self.session.workspace_requested.emit, "explore"))

    def _rebuild(self) -> None:
        self.exports.forget()
        for window in self.findChildren(HelpWindow):
            window.reject()
        self._build()
        if self.session.workspace in self.workspaces:
            self.show_workspace(self.session.workspace)
        self.session.state.edit(self.session.state.scenario)  # the new fields hold no rejected text
        self._fit_screen()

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

    def _note_workspace(self) -> None:
        self.session.workspace = list(self.workspaces)[self.tabs.currentIndex()]

    @property
    def page(self) -> Page:
        _, workspace = list(self.workspaces.values())[self.tabs.currentIndex()]
        return workspace if isinstance(workspace, Page) else workspace.page

    def show_workspace(self, name: str) -> None:
        self.tabs.setCurrentWidget(self.workspaces[name][1])

    def pick_model(self) -> None:
        self.explore.panel.chooser.pick_model()

    def choose_file(self) -> None:
        if path := ask_what_to_open(self, self.settings):
            self.open_file(path)

    def open_file(self, path: Path) -> None:
        open_by_kind(self, path)

    def make_report(self, for_folder: bool = False) -> None:
        ask_for_report(self, self.session, for_folder)

    def paste_table(self) -> None:
        self.show_workspace("data")
        self.data.paste()

    def show_about(self) -> None:
        AboutDialog(self).open()

    def show_help(self, topic: str = "") -> None:
        """Without a `topic`, that of the workspace on view."""
        window = self.findChild(HelpWindow) or HelpWindow(self)
        window.show_topic(topic or list(self.workspaces)[self.tabs.currentIndex()])

    def present(self, is_on: bool) -> None:
        """Full screen, and as large as the smallest usable layout allows."""
        room = self.screen().size()
        least_width = _SMALLEST[0] + self.learning.width
        self.appearance.present(min(room.width() / least_width, room.height() / _SMALLEST[1]) if is_on else None)

    def _fit_screen(self) -> None:
        # A least size of its own, since growing to that of its contents would end the full screen.
        self.setMinimumSize(*[int(self.appearance.is_presenting)] * 2)
        if self.appearance.is_presenting != self.isFullScreen():
            self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)
            if self.appearance.is_presenting:
                self.banner.flash(tr("Presentation mode. Press Esc or F11 to leave it."))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.appearance.is_presenting:
            self.present(False)
        else:
            super().keyPressEvent(event)

    def _tell_of_error(self, details: str) -> None:
        text = tr(
            "Brote met an unexpected error. Your work is still open; save it to be safe. The details are in {path}.",
            path=log_path(self.settings.home),
        )
        self.banner.warn(text, (tr("Copy details"), partial(QApplication.clipboard().setText, details)))

    def _announce(self, text: str) -> None:
        self.banner.flash(text)

    def _warn(self, text: str) -> None:
        self.banner.warn(text)

    def focusNextPrevChild(self, forward: bool) -> bool:
        order_by_layout(self.tabs.tabBar(), self.tabs.currentWidget(), self.tabs.cornerWidget(), self.lesson_panel)
        return super().focusNextPrevChild(forward)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for path in dropped_files(event.mimeData()):
            self.open_file(path)

    def close_unasked(self, keep_unsaved: bool = False) -> None:
        """For when nobody is there to answer. What is kept is offered at the next start."""
        self.projects.end(keep_unsaved)
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._dismiss_dialogs()
        if not self.projects.may_close():
            event.ignore()
            return
        self.exports.forget()
        self.session.stop()
        super().closeEvent(event)
