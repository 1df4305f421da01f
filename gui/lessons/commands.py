"""The Learn menu, and the files that it opens."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenuBar, QToolButton

from core.errors import InputError
from core.files import write_file
from core.i18n import tr
from core.lessons.lesson import Lesson
from core.lessons.loader import is_lesson, read_lesson
from core.lessons.shelf import LESSONS, PAPERS, TEMPLATE
from gui.file_dialogs import ask_where_to_save
from gui.lessons.gallery import Gallery
from gui.lessons.panel import PANEL_WIDTH
from gui.lessons.stage import PAGES
from gui.state.lessons import Lessons
from gui.widgets.basic import flat_button

if TYPE_CHECKING:
    from gui.window import MainWindow

_HAS_LEARNT = "lesson_started"


class LessonCommands(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    @property
    def lessons(self) -> Lessons:
        """Not kept, since opening a project makes a new one."""
        return self._window.session.part(Lessons)

    @property
    def width(self) -> int:
        """What the panel takes of the screen, before any zoom."""
        return PANEL_WIDTH if self.lessons.run else 0

    def add_to(self, bar: QMenuBar) -> None:
        menu = bar.addMenu(tr("&Learn"))
        menu.addAction(tr("Lessons…"), "F2", self.browse)
        menu.addAction(tr("Reproduce the papers…"), partial(self.browse, PAPERS))
        menu.addSeparator()
        menu.addAction(tr("Open a lesson file…"), self._window.choose_file)
        menu.addAction(tr("Write your own lesson…"), self.save_template)
        is_new = not self._window.settings.choice(_HAS_LEARNT, ["yes"], "")
        invitation = flat_button(tr("New here? Start with a lesson") if is_new else tr("Lessons…"), self.browse)
        look = f"color: {self._window.appearance.theme.accent}; font-weight: 600; border: 0; padding: 0 8px;"
        invitation.setStyleSheet(f"QToolButton {{ {look} }}")
        if isinstance(old := self._window.menuWidget(), QMenuBar):
            old.setCornerWidget(None)  # type: ignore[arg-type]  # or Qt would move it to the new bar, in the place of this one
        invitation.setParent(bar)
        bar.setCornerWidget(invitation)

    def browse(self, shelf: str = LESSONS) -> None:
        Gallery(self._window, shelf, self.start, self.save_template).open()

    def start(self, lesson: Lesson) -> None:
        self._window.settings.set(_HAS_LEARNT, "yes")
        if isinstance(invitation := self._window.menuBar().cornerWidget(), QToolButton):
            invitation.setText(tr("Lessons…"))
        self.lessons.start(lesson)

    def take(self, path: Path) -> bool:
        """Whether `path` is a lesson, or the data file that a step is waiting for."""
        if is_lesson(path):
            try:
                self.start(read_lesson(path, PAGES))
            except InputError as error:
                self._window.banner.warn(str(error))
            return True
        if (file := self.lessons.awaited_file) and path.suffix.lower() != ".toml":
            self.lessons.supply(file, path)
            return True
        return False

    def save_template(self) -> None:
        window = self._window
        if path := ask_where_to_save(window, window.settings, tr("my-lesson"), "toml"):
            try:
                write_file(path, TEMPLATE.read_bytes())
            except InputError as error:
                window.banner.warn(str(error))
            else:
                text = tr("Saved: {path}. Change it in any text editor, then drop it on this window.", path=path)
                window.banner.warn(text, (tr("Try it"), partial(window.open_file, path)))
