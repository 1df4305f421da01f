"""Shares the window between the pages and the lesson panel, and turns to the page that a step asks for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget

from gui.appearance import Appearance
from gui.lessons.commands import LessonCommands
from gui.scale import scaled
from gui.state.session import Session
from gui.workspaces import WorkspaceTabs

if TYPE_CHECKING:
    from gui.lessons.panel import LessonPanel

PANEL_WIDTH = 320
_NARROWEST_PAGES = 940


class LessonDock(QObject):
    def __init__(
        self, area: QWidget, tabs: WorkspaceTabs, session: Session, appearance: Appearance, commands: LessonCommands
    ) -> None:
        super().__init__(area)
        self._area, self._tabs, self._session = area, tabs, session
        self._appearance, self._commands = appearance, commands
        self.panel: LessonPanel | None = None
        session.loan_changed.connect(self._make_panel)
        self._make_panel()

    def _make_panel(self) -> None:
        if self.panel or not self._session.is_lent:
            return
        from gui.lessons.panel import LessonPanel

        self.panel = LessonPanel(self._area, self._session, self._appearance, self._commands.browse)
        lessons = self.panel.lessons
        if lessons.run:
            lessons.run.stage.retitle()
        # Hidden pages do not compute, so none works on a set-up that is half done.
        lessons.staging.connect(self._tabs.hide)
        lessons.staged.connect(self._turn_page)
        self.panel.reshaped.connect(self._place)
        self._area.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._place()
        return False

    def _place(self) -> None:
        if not self.panel:
            return
        room, width = self._area.size(), self.panel.width()
        needed = max(scaled(_NARROWEST_PAGES), self._tabs.minimumSizeHint().width())
        is_beside = self._session.is_lent and room.width() - width > needed
        self._area.setContentsMargins(0, 0, width if is_beside else 0, 0)
        self.panel.setGeometry(room.width() - width, 0, width, room.height())

    def _turn_page(self) -> None:
        self._tabs.follow_session()
        self._tabs.show()
