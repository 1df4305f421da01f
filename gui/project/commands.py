"""New, Open, Save, recovery and closing: all that may replace the work, or lose it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from core.errors import InputError
from core.i18n import Message, tr
from gui.file_dialogs import ask_where_to_save_project, ask_which_project
from gui.project.document import Document, Stamp, project_name, stamp_of
from gui.project.prompts import Then, ask_to_recover, ask_to_save
from gui.project.recovery import Recovery, abandoned
from gui.state.own_models import OwnModels
from gui.state.session import Session
from gui.worker import Worker

if TYPE_CHECKING:
    from core.project.project import Project


class ProjectCommands(QObject):
    refused = Signal(str)

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self.document = Document(self, session)
        self._window, self._session, self._settings = window, session, session.settings
        self._has_ended = False
        self._reader = Worker(session)  # a project's fits load SciPy
        self._reader.finished.connect(self._go_on)
        self._reader.failed.connect(self._refuse)

    def new(self) -> None:
        self.after_saving(self.document.show_blank)

    def choose(self) -> None:
        if path := ask_which_project(self._window, self._settings):
            self.open(path)

    def open(self, path: Path) -> None:
        """The open work is touched only once the whole file has been read."""
        self._read(path, partial(self._offer, path.absolute(), stamp_of(path)))

    def save(self) -> bool:
        path = self._own_path
        if path and self.document.is_file_as_left:
            return self._write(path)
        if path and path.exists():
            self.refused.emit(
                tr("“{name}” on disk may hold other changes. Choose another name, or replace it.", name=path.name)
            )
        return self.save_as()

    def save_as(self) -> bool:
        usual = self._own_path or self._settings.folder() / project_name(None)
        path = ask_where_to_save_project(self._window, self._settings, usual)
        return path is not None and self._write(path)

    def after_saving(self, then: Then) -> None:
        """Does `then` once unsaved changes are saved or given up. Anything that replaces the work goes through here."""
        self._session.reclaim()
        _finish_typing()
        if self.document.is_modified:
            ask_to_save(self._window, project_name(self.document.path), lambda: self.save() and then(), then)
        else:
            then()

    def offer_recovery(self, otherwise: Then) -> None:
        recovery = next(abandoned(self.document.recovery_folder), None)
        if recovery is None:
            otherwise()
            return

        def discard() -> None:
            recovery.erase()
            recovery.release()
            if recovery.path.exists():  # it could not be deleted, and would be offered for ever
                otherwise()
            else:
                self.offer_recovery(otherwise)

        def later() -> None:
            recovery.release()
            otherwise()

        recover = partial(self._read, recovery.path, partial(self._recover, recovery))
        ask_to_recover(self._window, recovery, recover, discard, later)

    def may_close(self) -> bool:
        """If not, it asks, and closes the window itself on a yes."""
        self._session.reclaim()
        _finish_typing()
        if self._has_ended or not self.document.is_modified:
            self.end(keep_unsaved=False)
        else:
            self.after_saving(self._close)
        return self._has_ended

    def end(self, keep_unsaved: bool) -> None:
        """After this the window closes without a question."""
        if not self._has_ended:
            self._has_ended = True
            self._session.reclaim()
            self.document.end(keep_unsaved)

    @property
    def _own_path(self) -> Path | None:
        """A lesson's set-up has no file, and must not be saved in the place of the work that it has set aside."""
        return None if self._session.is_lent else self.document.path

    def _close(self) -> None:
        self.end(keep_unsaved=False)
        self._window.close()

    def _read(self, path: Path, use: Callable[[Project], object]) -> None:
        from core.project.file import read_project

        known = list(self._session.part(OwnModels).models.values())
        self._reader.submit(lambda _: partial(use, read_project(path, known)))

    def _go_on(self, step: Then) -> None:
        step()

    def _offer(self, path: Path, stamp: Stamp | None, project: Project) -> None:
        def show() -> None:
            if stamp_of(path) != stamp:  # the answer to the question was to save in this very file
                self.open(path)
                return
            self.document.show(project, path, stamp)
            self._settings.note_project(path)

        self.after_saving(show)

    def _recover(self, recovery: Recovery, project: Project) -> None:
        self.document.show_recovered(project, recovery)
        self._session.announced.emit(tr("Your work was recovered. Save it to keep it."))

    def _write(self, path: Path) -> bool:
        _finish_typing()
        try:
            self.document.save(path)
        except InputError as error:
            self._refuse(error.message)
            return False
        self._settings.note_project(path)
        self._session.announced.emit(tr("Saved: {path}", path=path))
        return True

    def _refuse(self, problem: Message) -> None:
        self.refused.emit(str(problem))


def _finish_typing() -> None:
    """A field takes its text when it loses the focus, which a shortcut does not make it do."""
    if field := QApplication.focusWidget():
        field.clearFocus()
        field.setFocus()
