"""Copies of unsaved work, each locked by the running Brote that keeps it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QLockFile

from core.files import write_file
from core.project.names import SUFFIX

if TYPE_CHECKING:
    from core.project.project import Project


class Recovery:
    """A project file, a note of where its work belongs, and a lock that ends with the process."""

    def __init__(self, folder: Path, name: str = "") -> None:
        self.path = folder / f"{name or os.urandom(8).hex()}.{SUFFIX}"
        self._note = self.path.with_suffix(".txt")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # never by its age: work may stay open for weeks

    @property
    def original(self) -> Path | None:
        try:
            written = os.fsdecode(self._note.read_bytes())
        except OSError:
            return None
        return Path(written) if written else None

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(_age_mark(self.path))

    @property
    def is_claimed(self) -> bool:
        return self._lock.isLocked()

    def claim(self) -> bool:
        with suppress(OSError):  # writing reports it
            self.path.parent.mkdir(parents=True, exist_ok=True)
        return self.is_claimed or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, original: Path | None) -> None:
        from core.project.file import project_bytes

        write_file(self._note, os.fsencode(original or ""))
        write_file(self.path, project_bytes(project))

    def erase(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()


def abandoned(folder: Path) -> Iterator[Recovery]:
    """Those whose Brote is no longer running, newest first. Each is claimed as it is given."""
    for path in sorted(folder.glob(f"*.{SUFFIX}"), key=_age_mark, reverse=True):
        if (recovery := Recovery(folder, path.stem)).claim():
            if path.exists():
                yield recovery
            else:
                recovery.release()


def _age_mark(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:  # another Brote has just erased it
        return 0.0
