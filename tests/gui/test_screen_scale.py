"""Qt reads the desktop's scale only as it starts, so each case has a process of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

ROOM = """
import os
from gui.desktop import Application, fitting_application
screen = fitting_application(Application()).primaryScreen()
print(screen.devicePixelRatio(), os.environ["QT_SCALE_FACTOR"])
"""
UNPAINTED = """
from pathlib import Path
from PySide6.QtGui import QImage
from core import Scenario, load_model
from gui.app import running_window
from gui.settings import Settings
from tests.gui.user import User, count
with running_window(Scenario.of(load_model("sir"), "default"), Settings(Path("settings.ini")), "en") as window:
    window.show()
    for step in range(8):
        window.resize(1100 + step, 620 + step)
        User(None, window).settle()
        image = QImage(window.size() * window.devicePixelRatioF(), QImage.Format_RGB32)
        image.setDevicePixelRatio(window.devicePixelRatioF())
        image.fill("#00ff00")
        window.render(image)
        print(count("#00ff00", image.copy(image.rect().adjusted(0, 0, -2, -2))))
"""


def output_of(code, size, scale, folder):
    screens = {"screens": [{"name": "one", "x": 0, "y": 0, "width": size[0], "height": size[1]}]}
    (folder / "screens.json").write_text(json.dumps(screens), encoding="utf-8")
    variables = os.environ | {"QT_QPA_PLATFORM": "offscreen:configfile=screens.json", "QT_SCALE_FACTOR": scale}
    variables["PYTHONPATH"] = str(ROOT)
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True, check=True).stdout.split()


@pytest.mark.parametrize(
    ("size", "scale", "expected"),
    [((1920, 1080), "2", 1080 / 632), ((1920, 1080), "1.5", 1.5), ((800, 600), "1.5", 1), ((800, 600), "wide", 1)],
)
def test_the_scale_gives_way_until_the_window_fits_but_not_below_100_percent(size, scale, expected, tmp_path):
    ratio, left_in_environment = output_of(ROOM, size, scale, tmp_path)
    assert (float(ratio), left_in_environment) == (pytest.approx(expected), scale)


def test_a_fractional_scale_leaves_no_pixel_unpainted(tmp_path):
    assert output_of(UNPAINTED, (1920, 1080), "1.25", tmp_path) == ["0"] * 8
