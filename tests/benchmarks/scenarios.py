"""CPU time of a comparison and of a search for the least effort, and the window's longest stall meanwhile.

xvfb-run -s "-screen 0 1366x768x24" python -m tests.benchmarks.scenarios [MODEL ...]
"""

import sys
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QTimer

from core import Scenario, load_model
from core.plan.interventions.plans import Kind
from gui.app import running_window
from gui.settings import Settings
from tests.gui.user import User, show


def measure(user, action):
    """CPU seconds, and the longest wait of a 2 ms timer in milliseconds."""
    ticks, timer, started = [time.perf_counter()], QTimer(interval=2), time.process_time()
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    action()
    user.settle()
    ticks.append(time.perf_counter())
    return time.process_time() - started, 1000 * max(after - before for before, after in pairwise(ticks))


def measure_model(user, model_id):
    show(user, model_id)
    editor = user.open_page("plan", "Scenarios").editor
    cut = editor.plan.interventions[0]
    results = [measure(user, lambda: editor.put(0, replace(cut, start=cut.start + 1)))]
    efforts = user.open_page("plan", "Least effort").efforts
    for kind in (Kind.VACCINATE, Kind.CUT):
        results.append(measure(user, lambda kind=kind: efforts.choose(replace(efforts.choices, kind=kind))))
    user.window.show_workspace("explore")
    print(f"{model_id:18}", *(f"{seconds:12.2f}" for seconds, _ in results), f"{max(ms for _, ms in results):12.0f}")


def main():
    with (
        TemporaryDirectory() as folder,
        running_window(Scenario.of(load_model("sir")), Settings(Path(folder) / "settings.ini"), "en") as window,
    ):
        window.resize(1366, 768)
        window.show()
        print(f"{'model':18}", *(f"{name:>12}" for name in ("band (s)", "vaccine (s)", "cut (s)", "stall (ms)")))
        for model_id in sys.argv[1:] or ["sir", "seihrd", "dengue", "sirs_delays"]:
            measure_model(User(None, window), model_id)


if __name__ == "__main__":
    main()
