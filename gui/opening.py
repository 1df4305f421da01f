"""Sends a file that was chosen or dropped to the part of the window that reads its kind."""

from pathlib import Path

from PySide6.QtCore import QMimeData

from core.data.choices import Source
from core.project.names import is_project
from gui.lessons.commands import LessonCommands
from gui.project.commands import ProjectCommands
from gui.state.own_models import OwnModels
from gui.state.session import Session


def dropped_files(dropped: QMimeData) -> list[Path]:
    """A project alone, if there is one, since it would replace the others."""
    paths = [Path(url.toLocalFile()) for url in dropped.urls() if url.isLocalFile()]
    return [path for path in paths if is_project(path)][:1] or paths


def open_by_kind(path: Path, session: Session, projects: ProjectCommands, learning: LessonCommands) -> None:
    """Raises `InputError` for a faulty model or lesson. Projects and data are read later, and tell of their own."""
    if is_project(path):
        projects.open(path)
    elif path.suffix.lower() == ".toml":
        if not learning.open_if_lesson(path):
            _open_model(path, session)
    elif not learning.supply_if_awaited(path):
        session.datasets.add(Source(path))
        session.workspace_requested.emit("data")


def _open_model(path: Path, session: Session) -> None:
    if session.workspace == "editor":
        from gui.state.editor.draft import Draft

        session.part(Draft).open_file(path)
        return
    session.open_model(session.part(OwnModels).open(path))
    if session.workspace == "data":
        session.workspace_requested.emit("explore")
