"""What the Learn menu does, and the files that it opens. Lessons are imported only when one is asked for."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.files import write_file
from core.i18n import tr
from core.lessons.shelf import LESSONS, TEMPLATE
from gui.file_dialogs import ask_where_to_save
from gui.state.places import PAGES
from gui.state.session import Session

if TYPE_CHECKING:
    from core.lessons.lesson import Lesson
    from gui.lessons.running import Lessons

_HAS_LEARNT = "lesson_started"


class LessonCommands(QObject):
    invitation_changed = Signal(str)
    warned = Signal(str, object)  # with the banner's action, or None
    file_requested = Signal(Path)

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session

    @property
    def lessons(self) -> Lessons:
        """Not kept, since opening a project makes a new one."""
        from gui.lessons.running import Lessons

        return self._session.part(Lessons)

    @property
    def invitation(self) -> str:
        has_learnt = self._session.settings.choice(_HAS_LEARNT, ["yes"], "")
        return tr("Lessons…") if has_learnt else tr("New here? Start with a lesson")

    def browse(self, shelf: str = LESSONS) -> None:
        from gui.lessons.gallery import Gallery

        Gallery(self._window, shelf, self.start, self.save_template).open()

    def start(self, lesson: Lesson) -> None:
        self._session.settings.set(_HAS_LEARNT, "yes")
        self.invitation_changed.emit(self.invitation)
        self.lessons.start(lesson)

    def open_if_lesson(self, path: Path) -> bool:
        """Raises `InputError` for a faulty one."""
        from core.lessons.loader import is_lesson, read_lesson

        if not is_lesson(path):
            return False
        self.start(read_lesson(path, PAGES))
        return True

    def supply_if_awaited(self, path: Path) -> bool:
        """Whether a step was waiting for a data file."""
        if not (self._session.is_lent and (file := self.lessons.awaited_file)):
            return False
        self.lessons.supply(file, path)
        return True

    def save_template(self) -> None:
        if path := ask_where_to_save(self._window, self._session.settings, tr("my-lesson"), "toml"):
            try:
                write_file(path, TEMPLATE.read_bytes())
            except InputError as error:
                self.warned.emit(str(error), None)
            else:
                text = tr("Saved: {path}. Change it in any text editor, then drop it on this window.", path=path)
                self.warned.emit(text, (tr("Try it"), partial(self.file_requested.emit, path)))
