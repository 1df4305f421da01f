"""The main window: its workspaces, and the commands that span them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMessageBox, QTabWidget

from core import __version__
from core.data.choices import Source
from core.errors import InputError
from core.i18n import tr
from core.model.catalogue import load_model
from core.model.scenario import Scenario
from core.resources import RESOURCES
from gui.analyse.workspace import AnalyseWorkspace
from gui.appearance import Appearance
from gui.data.workspace import DataWorkspace
from gui.editor.page import EditorPage
from gui.explore.workspace import ExploreWorkspace
from gui.export.exporter import Exporter
from gui.file_dialogs import ask_what_to_open
from gui.fit.workspace import FitWorkspace
from gui.forecast.workspace import ForecastWorkspace
from gui.menus import build_menus
from gui.page import Page, PagedWorkspace
from gui.plan.workspace import PlanWorkspace
from gui.plots.card import PlotCard
from gui.settings import Settings
from gui.state.session import Session
from gui.theme import style_sheet
from gui.widgets.banner import Banner
from gui.widgets.basic import button, column, holder, row
from gui.widgets.number_field import NumberField
from gui.widgets.tab_order import order_by_layout


class MainWindow(QMainWindow):
    def __init__(self, scenario: Scenario, settings: Settings, language: str | None = None) -> None:
        super().__init__()
        self.settings = settings
        self.appearance = Appearance(self, settings, language)
        self.session = Session(self, scenario, settings)
        self.exporter = Exporter(self, settings)
        self.setWindowTitle("Brote")
        self.setWindowIcon(QIcon(str(RESOURCES / "icons" / "brote.svg")))
        self.setAcceptDrops(True)
        self._awaiting_result: tuple[Page, Callable[[], None]] | None = None
        self.export_timer = QTimer(self, singleShot=True, interval=30)
        self.export_timer.timeout.connect(self._resume_export)
        self.session.workspace_requested.connect(self.show_workspace)
        self.session.announced.connect(self._announce)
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
                self._adopt(workspace)
            else:
                workspace.page_built.connect(self._adopt)
        self.tabs.tabBar().setAccessibleName(tr("Workspaces"))
        self.open_button = button(tr("Open a file…"), self.choose_file)
        self.figure_button = button(tr("Export figure…"), self.export_figure)
        self.csv_button = button(tr("Save CSV…"), self.export_table)
        corner = row(self.open_button, self.figure_button, self.csv_button)
        corner.setContentsMargins(0, 0, 8, 4)
        self.tabs.setCornerWidget(holder(corner))
        central = holder(column(self.tabs))
        self.banner = Banner(central)
        self.setCentralWidget(central)
        titles = {name: title for name, (title, _) in self.workspaces.items()}
        self.setMenuBar(build_menus(self, self.session, self.appearance, titles))

        self.exporter.reported.connect(self.banner.flash)
        self.data.open_requested.connect(self.choose_file)
        self.data.refused.connect(self.banner.flash)
        self.data.explore_requested.connect(partial(self.session.workspace_requested.emit, "explore"))

    def _adopt(self, page: Page) -> None:
        for card in page.cards:
            card.export_requested.connect(self._export_card)
            card.copy_requested.connect(self.exporter.copy_figure)

    def _rebuild(self) -> None:
        tab, self._awaiting_result = self.tabs.currentIndex(), None
        self._build()
        self.tabs.setCurrentIndex(tab)
        self.session.state.edit(self.session.state.scenario)  # the new fields hold no rejected text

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
        self.banner.hide()
        if path.suffix.lower() != ".toml":
            self.session.datasets.add(Source(path))
            self.show_workspace("data")
            return
        try:
            model = load_model(path)
        except InputError as error:
            self.banner.warn(str(error))
            return
        self.session.own_models[str(path.resolve())] = model
        self.session.open_model(model)
        if self.page is self.data:
            self.show_workspace("explore")

    def paste_table(self) -> None:
        self.show_workspace("data")
        self.data.paste()

    def export_figure(self) -> None:
        self._export_card(self.page.cards[0])

    def copy_figure(self) -> None:
        if not self._defer(self.copy_figure):
            self.exporter.copy_figure(self.page.cards[0])

    def export_table(self) -> None:
        if not self._defer(self.export_table):
            self.exporter.save_table(self.page.tables(), self.page.subject())

    def show_about(self) -> None:
        text = tr(
            "Brote {version}\n\nEpidemic models for health ministries and classrooms. It works offline, and your "
            "data never leaves this computer.\n\nA model is a simplification: read its notes before you rely on it.",
            version=__version__,
        )
        QMessageBox.about(self, tr("About Brote"), text)

    def _export_card(self, card: PlotCard) -> None:
        if not self._defer(partial(self._export_card, card)):
            self.exporter.save_figure(self.page.cards, card, self.page.subject())

    def _defer(self, export: Callable[[], None]) -> bool:
        """Holds an export back until the result matches the fields. A shortcut may come straight after typing."""
        if isinstance(field := QApplication.focusWidget(), NumberField):
            field.commit()
        is_due = self.page.is_catching_up()
        self._awaiting_result = (self.page, export) if is_due else None
        if is_due:
            self.export_timer.start()
        return is_due

    def _resume_export(self) -> None:
        if self._awaiting_result and self._awaiting_result[0] is self.page:
            self._awaiting_result[1]()

    def _announce(self, text: str) -> None:
        self.banner.flash(text)

    def focusNextPrevChild(self, forward: bool) -> bool:
        order_by_layout(self.tabs.tabBar(), self.tabs.currentWidget(), self.tabs.cornerWidget())
        return super().focusNextPrevChild(forward)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in event.mimeData().urls():
            if url.isLocalFile():
                self.open_file(Path(url.toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        for dialog in self.findChildren(QDialog):
            dialog.reject()
        self.export_timer.stop()
        self.session.stop()
        super().closeEvent(event)
