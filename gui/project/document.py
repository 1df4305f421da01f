"""The project that is open: its file, whether it has unsaved changes, and its copy for recovery.

What a project holds is imported late: it is the state of every page, and the window opens without it.
"""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from core.errors import InputError
from core.i18n import Message, tr
from gui.project.recovery import Recovery
from gui.state.session import Session
from gui.worker import Worker

if TYPE_CHECKING:
    from core.project.project import Project

_LOOK_MS, _AUTOSAVE_MS = 500, 15_000

Stamp = tuple[int, int]


def stamp_of(path: Path) -> Stamp | None:
    """Changes when the file is written."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def project_name(path: Path | None) -> str:
    return path.stem if path else tr("Untitled")


class Document(QObject):
    """Looks for changes on a timer, and never during a drag, so that no control pays for it."""

    changed = Signal()

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.recovery_folder = session.settings.home / "recovery"
        self._session, self._first_scenario = session, session.state.scenario
        self._stamp: Stamp | None = None
        self._looked_modified = self._has_warned = False
        self._recovery = Recovery(self.recovery_folder)
        self._autosaved: Project | None = None
        self._writer = Worker(self)
        self._writer.failed.connect(self._warn)
        self.watch_timer, self.autosave_timer = QTimer(self, interval=_LOOK_MS), QTimer(self, interval=_AUTOSAVE_MS)
        for timer, work in ((self.watch_timer, self._look), (self.autosave_timer, self._autosave)):
            timer.timeout.connect(work)
            timer.start()
        session.replaced.connect(self._begin_untitled)

    @property
    def is_modified(self) -> bool:
        return self._capture() != self._saved

    @property
    def is_file_as_left(self) -> bool:
        """False if saving would write over what this window has not seen."""
        return self.path is not None and self._stamp is not None and stamp_of(self.path) == self._stamp

    @property
    def title(self) -> str:
        if self._looked_modified:
            return tr("{name} (unsaved changes) — Brote", name=project_name(self.path))
        return f"{self.path.stem} — Brote" if self.path else "Brote"

    def show(self, project: Project, path: Path | None = None, stamp: Stamp | None = None) -> None:
        from gui.project.contents import restore_project

        restore_project(self._session, project)
        self._mark(self._saved, path, stamp)

    def show_blank(self) -> None:
        from core.project.project import Project

        self.show(Project(self._first_scenario))

    def show_recovered(self, project: Project, recovery: Recovery) -> None:
        """The copy becomes this window's own, so the work is never without one."""
        self.show(project)
        self._recovery.release()
        self._recovery, self._autosaved = recovery, project
        self._mark(None, recovery.original, None)

    def save(self, path: Path) -> None:
        """May raise `InputError`. A lesson's set-up is written as a copy; the user's work stays the open project."""
        from core.project.file import write_project

        project = self._capture()
        write_project(path, project)
        if not self._session.is_lent:
            self._mark(project, path, stamp_of(path))
            self._forget_copy()

    def end(self, keep_unsaved: bool) -> None:
        self.watch_timer.stop()
        self.autosave_timer.stop()
        self._writer.stop()
        if not (keep_unsaved and self.is_modified):
            self._recovery.erase()
        elif self._recovery.claim():
            with suppress(InputError):  # nobody is there to tell, and an earlier copy stays whole
                self._recovery.write(self._capture(), self.path)
        self._recovery.release()

    @cached_property
    def _saved(self) -> Project | None:
        """What the file holds, or None for recovered work. At first, the project with which the window opened."""
        from gui.project.contents import untouched_project

        return untouched_project(self._first_scenario, self._session.settings)

    def _capture(self) -> Project:
        from gui.project.contents import capture_project

        return capture_project(self._session)

    def _begin_untitled(self) -> None:
        self._mark(self._capture(), None, None)
        self._forget_copy()

    def _mark(self, saved: Project | None, path: Path | None, stamp: Stamp | None) -> None:
        self._saved, self.path, self._stamp, self._looked_modified = saved, path, stamp, saved is None
        self.changed.emit()

    def _must_wait(self) -> bool:
        """A lesson's set-up must not take the place of the copy of the work that it has set aside."""
        return self._session.state.dragging or self._session.is_lent

    def _look(self) -> None:
        is_opening = self._session.results.exploration is None and self._session.results.busy
        if not (is_opening or self._must_wait()) and self.is_modified != self._looked_modified:
            self._looked_modified = not self._looked_modified
            self.changed.emit()

    def _autosave(self) -> None:
        if self._must_wait():
            return
        project, recovery, path = self._capture(), self._recovery, self.path
        if project == self._saved:
            self._forget_copy()
        elif project != self._autosaved:
            self._autosaved = project
            recovery.claim()
            self._writer.submit(lambda _: recovery.write(project, path))

    def _forget_copy(self) -> None:
        """On the worker, after any writing that is under way."""
        if self._recovery.is_claimed:
            self._autosaved, recovery = None, self._recovery
            self._writer.submit(lambda _: recovery.erase())

    def _warn(self, problem: Message) -> None:
        self._autosaved = None
        if not self._has_warned:
            self._has_warned = True
            self._session.announced.emit(
                tr("Brote cannot keep a copy for recovery, so save often. {reason}", reason=problem)
            )
