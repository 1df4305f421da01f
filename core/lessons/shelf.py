"""The lessons and papers that ship."""

from pathlib import Path

from core.resources import RESOURCES

LESSONS, PAPERS = "lessons", "papers"
TEMPLATE = RESOURCES / LESSONS / "template.toml"


def files_on(shelf: str) -> list[Path]:
    """In the order of the numbers that begin their names."""
    return sorted((RESOURCES / shelf).glob("[0-9]*.toml"))
