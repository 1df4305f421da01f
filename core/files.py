"""Reading and writing users' files, with errors that say what to do."""

import os
import secrets
import shutil
from pathlib import Path

from core.errors import InputError
from core.i18n import msg


def unreadable(path: Path, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError(msg("There is no file “{path}”. Check its name and folder.", path=path))
    if path.is_dir():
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


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_name(f".brote-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
