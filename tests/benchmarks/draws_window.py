"""10,000 one-year SEIR draws of three scenarios in the window. Targets: 500 MB in all, and no stall over 100 ms."""

import resource
import sys
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import Qt, QTimer

from core import Scenario, load_model
from gui.app import running_window
from gui.settings import Settings
from tests.gui.user import User


def megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def clocks():
    return time.perf_counter(), time.thread_time()


def main():
    scenario = replace(Scenario.of(load_model("seir")), days=365)
    with TemporaryDirectory() as folder, running_window(scenario, Settings(Path(folder) / "s.ini"), "en") as window:
        window.resize(1366, 768)
        window.show()
        user = User(None, window)
        user.wait_until(lambda: window.session.results.is_current)
        page = user.open_page("plan", "Uncertainty")
        user.settle()
        print(f"with the example shown: {megabytes():.0f} MB")

        ticks, timer = [], QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(lambda: ticks.append(clocks()))
        timer.start()
        ticks.append(clocks())
        page.state.sample_with("draws", 10_000)
        user.settle()
        ticks.append(clocks())
        timer.stop()
        study = page.state.current
        print(f"{study.sample.count} draws of {len(study.spreads)} scenarios: {ticks[-1][0] - ticks[0][0]:.1f} s")
        print(f"most memory held by the whole process: {megabytes():.0f} MB (target 500)")
        stall, own = 1000 * np.diff(ticks, axis=0).max(axis=0)
        print(f"longest stall: {stall:.0f} ms (target 100); most CPU time in one turn of the window: {own:.0f} ms")


if __name__ == "__main__":
    main()
