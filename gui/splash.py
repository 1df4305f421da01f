"""Ends the picture that the executable shows while it unpacks itself; see packaging/splash.tcl."""

import sys
from contextlib import suppress
from pathlib import Path


def end_splash() -> None:
    if unpacked := getattr(sys, "_MEIPASS", None):
        with suppress(OSError):  # a build without a splash has no such file
            (Path(unpacked) / "splash-showing").unlink()
