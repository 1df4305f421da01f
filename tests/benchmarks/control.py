"""The cost of the two methods of control, and the window's longest stall while they run. Target: 100 ms."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import Qt, QTimer

from core import Scenario, load_model
from core.plan.control.choices import Information, Limits
from core.plan.control.late import late_control
from core.plan.control.shortest import shortest_intervention
from gui.app import running_window
from gui.settings import Settings
from tests.gui.user import User

SCENARIO = Scenario.of(load_model("sir_delayed_control"), "default")


def cpu_ms(work):
    started = time.process_time()
    for _ in range(5):
        work()
    return 200 * (time.process_time() - started)


def longest_stall(user, page):
    """Through caps whose plans last from days to years."""
    ticks, timer = [], QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append((time.perf_counter(), time.thread_time())))
    timer.start()
    for percent in ("20", "10", "5", "1", "0.2"):
        user.type(page.limits.cap.field, percent)
    timer.stop()
    return 1000 * np.diff(ticks, axis=0).max(axis=0)


def main():
    print(f"shortest intervention: {cpu_ms(lambda: shortest_intervention(SCENARIO, Limits())):.0f} ms of CPU")
    print(f"late information: {cpu_ms(lambda: late_control(SCENARIO, Limits(), Information())):.0f} ms of CPU")
    with TemporaryDirectory() as folder, running_window(SCENARIO, Settings(Path(folder) / "s.ini"), "en") as window:
        window.resize(1366, 768)
        window.show()
        user = User(None, window)
        user.settle()
        for title in ("Shortest intervention", "Late information"):
            page = user.open_page("plan", title)
            user.type(page.limits.cut.field, "80")
            stall, work = longest_stall(user, page)
            print(f"{title}: the longest stall is {stall:.0f} ms; the window's own work is at most {work:.0f} ms")


if __name__ == "__main__":
    main()
