"""What a project's file is called. Apart from the format, so that a command without a project loads none of it."""

from pathlib import Path

SUFFIX = "brote"


def is_project(path: str | Path) -> bool:
    return Path(path).suffix.lower() == f".{SUFFIX}"
