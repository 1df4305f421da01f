"""The user's preferences, in a plain INI file. An unknown or damaged value falls back to its default."""

from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import QSettings

from core.error_log import user_folder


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
        return Path(stored) if stored and Path(stored).is_dir() else Path.home()

    def set(self, key: str, value: str) -> None:
        self._store.setValue(key, value)
        self._store.sync()
