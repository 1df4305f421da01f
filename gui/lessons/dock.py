"""Fits the lesson panel into the window, and turns to the page that a step asks for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget

from gui.lessons.panel import LessonPanel
from gui.page import PagedWorkspace
from gui.scale import scaled

if TYPE_CHECKING:
    from gui.window import MainWindow

_NARROWEST_PAGES = 940


class LessonDock(QObject):
    """The panel stands beside the pages where both fit. In a narrower window it lies over them, until it is folded."""

    def __init__(self, window: MainWindow, central: QWidget) -> None:
        super().__init__(central)
        self._window, self._central = window, central
        self._tabs, self._workspaces, self._explore = window.tabs, window.workspaces, window.explore
        self.panel = LessonPanel(central, window.session, window.appearance, window.learning.browse)
        self._lessons = lessons = self.panel.lessons
        self._had_lesson = lessons.run is not None
        if lessons.run:
            lessons.run.stage.retitle()
        # Hidden pages do not compute, so none works on a set-up that is half done.
        lessons.staging.connect(self._tabs.hide)
        lessons.staged.connect(self._turn_page)
        self.panel.reshaped.connect(self._place)
        central.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._place()
        return False

    def _place(self) -> None:
        room, width = self._central.size(), self.panel.width()
        needed = max(scaled(_NARROWEST_PAGES), self._tabs.minimumSizeHint().width())
        is_beside = self._lessons.run is not None and room.width() - width > needed
        self._central.setContentsMargins(0, 0, width if is_beside else 0, 0)
        self.panel.setGeometry(room.width() - width, 0, width, room.height())

    def _turn_page(self) -> None:
        session = self._window.session
        name = session.workspace
        for _, workspace in self._workspaces.values():
            if isinstance(workspace, PagedWorkspace):
                workspace.bar.setCurrentIndex(session.open_pages.get(type(workspace), 0))
        self._explore.time_series.log_axis.setChecked(session.log_axis)
        self._tabs.setCurrentWidget(self._workspaces[name][1])
        self._tabs.show()
        had_lesson, self._had_lesson = self._had_lesson, self._lessons.run is not None
        if had_lesson != self._had_lesson:
            self._begin_or_end()

    def _begin_or_end(self) -> None:
        window, document = self._window, self._window.projects.document
        for timer in (document.watch_timer, document.autosave_timer):  # the copy for recovery is of the user's work
            if self._had_lesson:
                timer.stop()
            else:
                timer.start()
        if window.appearance.is_presenting:
            window.present(True)  # the panel takes room, or gives it back
