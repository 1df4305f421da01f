"""The user's preferences, in a plain INI file. An unknown or damaged value falls back to its default."""

import json
import os
from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import QSettings

from core.error_log import user_folder

_MOST_RECENT = 8


class Settings:
    def __init__(self, path: Path | None = None) -> None:
        path = path or user_folder() / "settings.ini"
        self.home = path.parent  # also holds the user's models, recovery files and the log
        self._store = QSettings(str(path), QSettings.Format.IniFormat)

    def choice(self, key: str, allowed: Collection[str], default: str) -> str:
        value = str(self._store.value(key))
        return value if value in allowed else default

    def folder(self) -> Path:
        """Where the user last opened or saved a file."""
        stored = str(self._store.value("folder", ""))
        # Unlike Path.is_dir, this does not raise for a network drive that has been disconnected.
        return Path(stored) if os.path.isdir(stored) else Path.home()  # noqa: PTH112

    def recent_projects(self) -> list[Path]:
        """The latest first."""
        self._store.sync()
        try:
            stored = json.loads(str(self._store.value("recent", "[]")))
        except ValueError:
            return []
        return [Path(one) for one in stored if isinstance(one, str)] if isinstance(stored, list) else []

    def note_project(self, path: Path) -> None:
        paths = list(dict.fromkeys([path, *self.recent_projects()]))[:_MOST_RECENT]
        self.set("recent", json.dumps(list(map(str, paths))))

    def forget_projects(self) -> None:
        self.set("recent", "[]")

    def set(self, key: str, value: str) -> None:
        self._store.setValue(key, value)
        self._store.sync()
