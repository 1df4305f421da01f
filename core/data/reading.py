"""From a file and some choices to a series: the one call behind the command line and the window."""

from pathlib import Path

from core.data.choices import Choices, Source
from core.data.result import Reading
from core.data.series import Series
from core.progress import Progress, ignore_progress


def read(source: Source, choices: Choices, progress: Progress = ignore_progress) -> Reading:
    """Raises `InputError` only for a file that no choice can make readable."""
    raise NotImplementedError


def read_series(path: Path, choices: Choices) -> Series:
    raise NotImplementedError
