"""What differs on Windows, simulated."""

import ctypes
import errno
import io
import os
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from core import InputError, console
from core.files import write_file
from main import main


@pytest.mark.parametrize("arguments", [["models"], ["run", "nothing"], ["run", "--help"]])
def test_without_streams_a_command_still_gives_its_status(arguments, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    try:
        status = main(arguments)
    except SystemExit as end:
        status = end.code
    sys.stdout.close()
    sys.stderr.close()
    assert status == (2 if "nothing" in arguments else 0)


def test_a_pipe_in_a_windows_code_page_gets_utf8(monkeypatch):
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True))
    assert main(["run", "β", "--lang", "es"]) == 2
    assert "«β»" in sys.stderr.buffer.getvalue().decode()


@pytest.mark.parametrize(("with_terminal", "device"), [(77, "CONOUT$"), (None, os.devnull)])
def test_a_windowed_build_writes_to_the_terminal_that_started_it(with_terminal, device, monkeypatch):
    def describe(handle, kind, facts, size, length):
        facts[5] = 77

    kernel = SimpleNamespace(
        AttachConsole=lambda process: process == with_terminal,
        OpenProcess=lambda access, inherit, process: process == os.getppid(),
        CloseHandle=bool,
    )
    windows = SimpleNamespace(kernel32=kernel, ntdll=SimpleNamespace(NtQueryInformationProcess=describe))
    monkeypatch.setattr(ctypes, "windll", windows, raising=False)
    monkeypatch.setattr(console, "_opened", str)
    monkeypatch.setattr(sys, "stdout", None)
    console.prepare_streams()
    assert sys.stdout == device


def test_a_reader_that_leaves_early_is_no_error(monkeypatch, tmp_path):
    def refuse(content):
        raise OSError(errno.EINVAL, "Invalid argument")

    with (tmp_path / "pipe").open("w") as pipe:
        monkeypatch.setattr(sys, "stdout", SimpleNamespace(buffer=SimpleNamespace(write=refuse), fileno=pipe.fileno))
        assert main(["run", "sir"]) == 0


def test_a_full_disk_is_no_unexpected_error(monkeypatch, capsys):
    def refuse(content):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(sys, "stdout", SimpleNamespace(buffer=SimpleNamespace(write=refuse)))
    assert (main(["run", "sir"]), "disk is full" in capsys.readouterr().err) == (2, True)


@pytest.mark.parametrize("name", ["aux.csv", "CON.tar.gz", "com1 .pdf", "10:30.csv", "why?.brote"])
def test_a_name_that_windows_reserves_is_refused(name, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    write_file(tmp_path / "contagios.csv", b"1")
    with pytest.raises(InputError, match="Windows allows no file named"):
        write_file(tmp_path / name, b"1")
    assert list(tmp_path.iterdir()) == [tmp_path / "contagios.csv"]


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (99, b"old")])
def test_a_scanner_is_waited_for_and_excel_is_reported(refusals, content, tmp_path, monkeypatch):
    path, replace, tries = tmp_path / "results.csv", Path.replace, iter(range(100))
    path.write_bytes(b"old")

    def held(draft, target):
        if next(tries) < refusals:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(time, "sleep", float)
    if content == b"new":
        write_file(path, b"new")
    else:
        with pytest.raises(InputError, match="Close it in other programs"):
            write_file(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], content)


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    path = tmp_path / "results.csv"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anything
    with pytest.raises(InputError, match="cannot be written"):
        write_file(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


@pytest.mark.parametrize("original", [None, "/opt/lib"])
def test_other_programs_do_not_get_the_executables_libraries(original, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("LD_LIBRARY_PATH", "/unpacked")
    monkeypatch.setenv("LD_LIBRARY_PATH_ORIG", original or "")
    console.restore_library_path()
    assert os.environ.get("LD_LIBRARY_PATH") == original
