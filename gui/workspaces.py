"""The row of workspaces. Each is imported and built when it is first wanted, so that the window opens sooner."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from core.i18n import tr
from gui.explore.workspace import ExploreWorkspace
from gui.page import Page, PagedWorkspace
from gui.state.places import FIRST_WORKSPACE
from gui.state.session import Session
from gui.theme import Theme

Workspace = Page | PagedWorkspace


class WorkspaceTabs(QTabWidget):
    page_built = Signal(object)
    turned = Signal()
    open_requested = Signal()

    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._session, self._theme = session, theme
        self.titles = {
            "explore": tr("Explore"),
            "analyse": tr("Analyse"),
            "data": tr("Data"),
            "fit": tr("Fit"),
            "forecast": tr("Forecast"),
            "plan": tr("Plan"),
            "editor": tr("Editor"),
        }
        self._built: dict[str, Workspace] = {}
        for title in self.titles.values():
            self.addTab(QWidget(), title)
        self.tabBar().setAccessibleName(tr("Workspaces"))
        self.currentChanged.connect(self._turn)

    @property
    def name(self) -> str:
        """Of the workspace on view."""
        return list(self.titles)[self.currentIndex()]

    @property
    def page(self) -> Page:
        workspace = self.workspace(self.name)
        return workspace if isinstance(workspace, Page) else workspace.page

    def workspace(self, name: str) -> Workspace:
        if name not in self._built:
            self._built[name] = workspace = self._make(name)
            if isinstance(workspace, Page):
                self.page_built.emit(workspace)
            else:
                workspace.bar.setCurrentIndex(self._session.open_pages.get(name, 0))
                workspace.bar.currentChanged.connect(partial(_note_page, self._session, name))
                workspace.page_built.connect(self.page_built)
            self._fill_tab(name, workspace)
        return self._built[name]

    def show_workspace(self, name: str) -> None:
        self.setCurrentWidget(self.workspace(name))

    def follow_session(self) -> None:
        """Turns to the pages that a project or a lesson has put in the session."""
        session = self._session
        for name, workspace in self._built.items():
            if isinstance(workspace, PagedWorkspace):
                workspace.bar.setCurrentIndex(session.open_pages.get(name, 0))
            elif isinstance(workspace, ExploreWorkspace):
                workspace.time_series.log_axis.setChecked(session.log_axis)
        self.show_workspace(session.workspace if session.workspace in self.titles else FIRST_WORKSPACE)
        self._turn()  # which Qt does not signal if the tab stays

    def _turn(self) -> None:
        self._session.workspace = self.name
        self.workspace(self.name)
        self.turned.emit()

    def _fill_tab(self, name: str, workspace: Workspace) -> None:
        place, current = list(self.titles).index(name), self.currentIndex()
        blank = self.widget(place)
        self.blockSignals(True)
        self.insertTab(place + 1, workspace, self.titles[name])
        if place == current:
            self.setCurrentWidget(workspace)
        self.removeTab(place)
        self.blockSignals(False)
        if blank:
            blank.deleteLater()

    def _make(self, name: str) -> Workspace:
        session, theme = self._session, self._theme
        match name:
            case "analyse":
                from gui.analyse.workspace import AnalyseWorkspace

                return AnalyseWorkspace(session, theme)
            case "data":
                from gui.data.workspace import DataWorkspace

                data = DataWorkspace(session, theme)
                data.open_requested.connect(self.open_requested)
                data.refused.connect(session.announced)
                data.explore_requested.connect(partial(session.workspace_requested.emit, "explore"))
                return data
            case "fit":
                from gui.fit.workspace import FitWorkspace

                return FitWorkspace(session, theme)
            case "forecast":
                from gui.forecast.workspace import ForecastWorkspace

                return ForecastWorkspace(session, theme)
            case "plan":
                from gui.plan.workspace import PlanWorkspace

                return PlanWorkspace(session, theme)
            case "editor":
                from gui.editor.page import EditorPage

                return PagedWorkspace(session, theme, self.titles[name], [(self.titles[name], EditorPage)])
        return ExploreWorkspace(session, theme)


def _note_page(session: Session, workspace: str, place: int) -> None:
    session.open_pages[workspace] = place
