"""Sends a file that was chosen or dropped to the part of the window that reads its kind."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData

from core.data.choices import Source
from core.errors import InputError
from core.project.names import is_project
from gui.editor.page import EditorPage
from gui.state.own_models import OwnModels

if TYPE_CHECKING:
    from gui.window import MainWindow


def dropped_files(dropped: QMimeData) -> list[Path]:
    """A project alone, if there is one, since it would replace the others."""
    paths = [Path(url.toLocalFile()) for url in dropped.urls() if url.isLocalFile()]
    return [path for path in paths if is_project(path)][:1] or paths


def open_by_kind(window: MainWindow, path: Path) -> None:
    window.banner.hide()
    if is_project(path):
        window.projects.open(path)
    elif window.learning.take(path):
        return
    elif path.suffix.lower() == ".toml":
        try:
            _open_model(window, path)
        except InputError as error:
            window.banner.warn(str(error))
    else:
        window.session.datasets.add(Source(path))
        window.show_workspace("data")


def _open_model(window: MainWindow, path: Path) -> None:
    if isinstance(window.page, EditorPage):
        window.page.draft.open_file(path)
        return
    window.session.open_model(window.session.part(OwnModels).open(path))
    if window.page is window.data:
        window.show_workspace("explore")
