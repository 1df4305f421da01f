"""Puts in order what Brote inherits as it starts: the standard streams, and the path of libraries."""

import ctypes
import io
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

_QUERY_PROCESS = 0x1000
_OUTPUTS = ("stdout", "stderr")


def prepare_streams() -> None:
    """In UTF-8, like the results: on Windows a pipe would get a code page that has no β."""
    missing = [name for name in _OUTPUTS if getattr(sys, name) is None]  # in a windowed Windows build
    windows = getattr(ctypes, "windll", None)
    has_terminal = missing and windows and _join_terminal(windows)
    for name in missing:
        setattr(sys, name, _opened("CONOUT$" if has_terminal else os.devnull))
    for name in _OUTPUTS:
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def restore_library_path() -> None:
    """The executable's own libraries would break the programs that it starts, such as a PDF viewer."""
    if getattr(sys, "frozen", False) and sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.get("LD_LIBRARY_PATH_ORIG"):
            os.environ["LD_LIBRARY_PATH"] = original


def _opened(device: str) -> TextIO:
    with suppress(OSError):
        return Path(device).open("w", encoding="utf-8", buffering=1)
    return Path(os.devnull).open("w", encoding="utf-8")


def _join_terminal(windows: Any) -> bool:
    """The single file unpacks and starts itself, so a terminal is the parent's parent. A double click has none."""
    parent = os.getppid()
    return any(windows.kernel32.AttachConsole(process) for process in (parent, _parent_of(parent, windows)))


def _parent_of(process: int, windows: Any) -> int:
    facts = (ctypes.c_size_t * 6)()  # PROCESS_BASIC_INFORMATION, which ends with the parent's id
    if handle := windows.kernel32.OpenProcess(_QUERY_PROCESS, False, process):
        windows.ntdll.NtQueryInformationProcess(ctypes.c_void_p(handle), 0, facts, ctypes.sizeof(facts), None)
        windows.kernel32.CloseHandle(ctypes.c_void_p(handle))
    return int(facts[5])
