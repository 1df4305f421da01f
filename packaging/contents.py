"""What the executable leaves out, and what it adds so that it needs nothing of the system but the C library."""

import filecmp
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]  # its name in the bundle, its source, and its kind

NO_DOCSTRINGS = 2  # Python's -OO: those of pandas, SciPy and SymPy weigh 6 MB
UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Sql", "PrintSupport", "DBus", "Xml", "UiTools")),
    *(f"pyqtgraph.{name}" for name in ("opengl", "examples", "jupyter")),
    *(f"scipy.{name}" for name in ("stats", "signal", "io", "ndimage", "interpolate")),
    *(f"sympy.{name}" for name in ("testing.runtests", "testing.runtests_pytest", "testing.pytest")),
    *("pandas.io.formats.style", "pandas.io.clipboard", "pandas.plotting._matplotlib"),
    # Without OpenSSL, hashlib uses Python's own SHA-2.
    *("ssl", "_ssl", "_hashlib", "sqlite3", "readline", "curses", "tkinter", "pydoc_data", "xmlrpc", "pdb", "doctest"),
    # Development tools, which libraries import if they find them.
    *("setuptools", "pytest", "_pytest", "pluggy", "py", "hypothesis", "mypy", "pygments", "rich"),
    *("openpyxl", "odf", "xlwt", "defusedxml", "click"),
]
# Qt's plug-ins for what Brote does not do, the libraries that only they need, and other languages' texts.
_UNUSED_FILES = re.compile(
    r"plugins/(egldeviceintegrations|generic|networkinformation|tls|sqldrivers|qmltooling)/"
    r"|plugins/(xcbglintegrations|wayland-graphics-integration-client)/"
    r"|plugins/imageformats/(?!(lib)?q(svg|jpeg))"
    r"|plugins/.*q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|gtk3|tvirtualkeyboard|direct2d)"
    r"|Qt6?(Qml|Quick|Network|EglFS|EglFs|Pdf|VirtualKeyboard)"
    r"|opengl32sw"
    r"|translations/(?!qtbase_es)"
    r"|pyqtgraph/(icons/peegee|colors/maps)"
    r"|dist-info/licenses/"
)
# PyInstaller leaves these to the system, because they must match its graphics driver. Brote loads no driver.
_DISPLAY_LIBRARIES = re.compile(r"lib(GL|EGL|GLX|GLdispatch|OpenGL|xcb)\.so")


def own_modules(root: Path) -> list[str]:
    paths = sorted(path.relative_to(root) for package in ("core", "gui") for path in (root / package).rglob("*.py"))
    return [".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths]


def used(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if not _UNUSED_FILES.search(entry[0].replace("\\", "/"))]


def trimmed(binaries: list[Entry], work: Path) -> list[Entry]:
    if sys.platform != "linux":
        return used(binaries)
    return _without_copies([_stripped(entry, work) for entry in _with_needed_libraries(used(binaries))])


def _with_needed_libraries(binaries: list[Entry]) -> list[Entry]:
    """Of the system's libraries, only those that something kept needs: a dropped GTK plug-in alone brought forty."""
    optional = {name for name, _, kind in binaries if kind == "BINARY" and "/" not in name and "python" not in name}
    kept = [source for name, source, kind in binaries if name not in optional and kind != "SYMLINK"]
    needed = {name: path for source in kept for name, path in get_imports(source) if path}
    display = [(name, path, "BINARY") for name, path in sorted(needed.items()) if _DISPLAY_LIBRARIES.match(name)]
    return [entry for entry in binaries if entry[0] not in optional - needed.keys()] + display


def _stripped(entry: Entry, work: Path) -> Entry:
    """Only Python's own, which may have debugging symbols. Stripping a wheel's library can make it fail to load."""
    name, source, kind = entry
    if kind == "SYMLINK" or not ("lib-dynload" in name or name.startswith("libpython")):
        return entry
    copy = work / "stripped" / name
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, copy)
    subprocess.run(["strip", "--strip-unneeded", copy], check=True)
    return name, str(copy), kind


def _without_copies(binaries: list[Entry]) -> list[Entry]:
    """NumPy and SciPy each bring the same Fortran libraries."""
    firsts: dict[str, Entry] = {}
    entries = []
    for name, source, kind in binaries:
        first = firsts.setdefault(Path(name).name, (name, source, kind)) if kind == "BINARY" else None
        if first and first[0] != name and filecmp.cmp(first[1], source, shallow=False):
            entries.append((name, os.path.relpath(first[0], Path(name).parent), "SYMLINK"))
        else:
            entries.append((name, source, kind))
    return entries
