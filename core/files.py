"""Reading and writing users' files, with errors that say what to do."""

import errno
import os
import re
import secrets
import shutil
import sys
import time
from pathlib import Path

from core.errors import InputError
from core.i18n import msg

WINDOWS_DEVICES = ("con", "prn", "aux", "nul", *(f"{port}{n}" for port in ("com", "lpt") for n in range(10)))
_PAUSES = (0.02, 0.1, 0.3)  # seconds; on Windows, a virus scanner holds each new file for a moment


def unreadable(path: Path, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError(msg("There is no file “{path}”. Check its name and folder.", path=path))
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        return InputError(msg("“{path}” is a folder. Choose a file.", path=path))
    return InputError(
        msg(
            "“{path}” cannot be read ({reason}). Close it in other programs and check its permissions.",
            path=path,
            reason=error.strerror or error,
        )
    )


def write_file(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a failure leaves an existing file whole."""
    if sys.platform == "win32":
        _check_windows_name(path)
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)  # a device or pipe must not be replaced
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        raise InputError(
            msg(
                "“{path}” cannot be written ({reason}). Close it in other programs, "
                "or choose a folder that exists and has free space.",
                path=path,
                reason=error.strerror or error,
            )
        ) from error


def _check_windows_name(path: Path) -> None:
    """Windows would send aux.csv to a device, and hide “10:30.csv” inside a file named “10”."""
    is_device = path.suffix and path.name.partition(".")[0].rstrip().lower() in WINDOWS_DEVICES
    if is_device or re.search(r'[<>:"|?*]', path.name):
        raise InputError(
            msg(
                "Windows allows no file named “{name}”. Choose a name without {signs}, and other than CON, PRN, AUX, "
                "NUL, COM1 or LPT1.",
                name=path.name,
                signs='< > : " | ? *',
            )
        )


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not os.access(path, os.W_OK):  # on Windows, a read-only draft could not be deleted
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = path.with_name(f".brote-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        _move(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def _move(draft: Path, path: Path) -> None:
    for pause in _PAUSES:
        try:
            draft.replace(path)
            return
        except PermissionError:
            time.sleep(pause)
    draft.replace(path)
