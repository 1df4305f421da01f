"""Many files into one folder, under names that every system takes."""

import os
import re
import unicodedata
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from core.errors import InputError
from core.files import write_file
from core.i18n import msg

_LONGEST_STEM = 66
_LONGEST_IN_BYTES = 200


def file_stem(name: str) -> str:
    """Letters, digits and hyphens. Begin `name` with a word or number of your own: Windows reserves such as CON."""
    stem = re.sub(r"\W+", "-", unicodedata.normalize("NFC", name)).strip("-")[:_LONGEST_STEM]
    return stem.encode()[:_LONGEST_IN_BYTES].decode(errors="ignore").rstrip("-")


def unused_folder(parent: Path, stem: str) -> Path:
    folders = (parent / (f"{stem}-{number}" if number > 1 else stem) for number in count(1))
    return next(folder for folder in folders if not os.path.lexists(folder))


def write_folder(folder: Path, files: Mapping[str, bytes], overwrite: bool = False) -> None:
    """Without `overwrite`, nothing is written if any of the files exists."""
    if not overwrite and (taken := [name for name in files if os.path.lexists(folder / name)]):
        raise InputError(
            msg(
                "“{path}” already exists, so nothing was written. Choose another folder, or give --overwrite.",
                path=folder / taken[0],
            )
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            msg(
                "The folder “{path}” cannot be made ({reason}). Choose a place where you may write.",
                path=folder,
                reason=error.strerror or error,
            )
        ) from error
    for name, content in files.items():
        write_file(folder / name, content)
