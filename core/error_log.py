"""The local file in which unexpected errors are recorded. Nothing is ever sent anywhere."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from core import __version__

_LARGEST_LOG = 500_000


def user_folder() -> Path:
    from platformdirs import user_config_path

    return user_config_path("brote", appauthor=False)


def log_path(folder: Path) -> Path:
    return folder / "errors.log"


def record_error(error: BaseException, folder: Path) -> str:
    """Gives the details, also where they cannot be written."""
    system = f"Python {platform.python_version()}, {platform.system()} {platform.release()}"
    details = f"Brote {__version__} ({system}), {datetime.now():%Y-%m-%d %H:%M:%S}\n"
    details += "".join(traceback.format_exception(error))
    path = log_path(folder)
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{details}\n")
    return details
