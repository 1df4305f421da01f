"""Watches an executable from outside, by the pixels of an X screen. For the other executable benchmarks."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtGui import QColor, QGuiApplication, QImage

ROOT = Path(__file__).resolve().parents[2]
EXECUTABLE = ROOT / "dist" / "brote"
CURVE_COLOR, BRAND_COLOR = "#d55e00", "#0b6a8f"


@cache
def _application():
    return QGuiApplication(["watcher", "-platform", "xcb"])


def _count(color):
    """Of 150,000 pixels, in the part of the screen where plots and the splash are."""
    picture = _application().primaryScreen().grabWindow(0, 450, 200, 500, 300).toImage()
    image = picture.convertToFormat(QImage.Format.Format_RGB888)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 3)
    # By one channel first, since watching takes time from what is watched.
    near = pixels[abs(pixels[:, 2].astype(np.int16) - QColor(color).blue()) <= 20].astype(int)
    return int((abs(near - QColor(color).getRgb()[:3]) <= 20).all(axis=1).sum())


def shows_splash():
    return _count(BRAND_COLOR) > 5000


def shows_window():
    return _count("black") < 15_000


def shows_curve():
    return _count(CURVE_COLOR) > 60


def wait_for(sight, process):
    for _ in range(4000):
        if sight():
            return
        if process.poll() is not None:
            break
        time.sleep(0.03)
    sys.exit(f"FAILED: {sight.__name__} never came true; the exit status is {process.poll()}.")


@contextmanager
def opened(executable):
    """As on a first use. Gives the process, and the folder in which it unpacks itself."""
    with TemporaryDirectory() as settings, TemporaryDirectory() as unpacked:
        variables = os.environ | {"XDG_CONFIG_HOME": settings, "TMPDIR": unpacked, "QT_QPA_PLATFORM": "xcb"}
        _application()
        with subprocess.Popen([executable], env=variables) as process:
            try:
                yield process, Path(unpacked)
            finally:
                process.terminate()
