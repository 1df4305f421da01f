"""A pytest plug-in that lists what Brote's code, or a library called by it, imports late during the tests.

`dev.py verify` has the executable import them all. Importing a module there also tries whatever it imports at once.
"""

import builtins
import importlib
import os
import sys
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "build" / "imported"
_OWN = (f"{ROOT / 'core'}{os.sep}", f"{ROOT / 'gui'}{os.sep}", str(ROOT / "main.py"))
_TESTING = ("tests", "conftest", "_pytest", "pytestqt", "hypothesis")
_found = set()


def is_late_for_brote(frame):
    """Not while a library's module is loading: what it then only tries to import, it can do without."""
    while frame:
        if frame.f_code.co_filename.startswith(_OWN):
            return True
        if frame.f_code.co_name == "<module>" or frame.f_globals.get("__name__", "").startswith(_TESTING):
            return False
        frame = frame.f_back
    return False


def _note(names):
    new = [name for name in names if name not in _found and name in sys.modules]
    if new and is_late_for_brote(sys._getframe(2)):
        _found.update(new)


def pytest_configure():
    by_statement, by_name = builtins.__import__, importlib._bootstrap._gcd_import

    def statement(name, globals=None, locals=None, fromlist=(), level=0):
        module = by_statement(name, globals, locals, fromlist, level)
        whole = module.__name__ if level else name
        _note([whole, *(f"{whole}.{part}" for part in fromlist or ())])
        return module

    def named(name, package=None, level=0):
        module = by_name(name, package, level)
        _note([resolve_name("." * level + name, package)])
        return module

    builtins.__import__, importlib._bootstrap._gcd_import = statement, named


def pytest_sessionfinish():
    FOLDER.mkdir(parents=True, exist_ok=True)
    (FOLDER / f"{os.getpid()}.txt").write_text("".join(f"{name}\n" for name in sorted(_found)), encoding="utf-8")
