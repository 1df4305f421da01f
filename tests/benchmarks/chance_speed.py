"""The time and memory of runs by chance, and the window's longest stall meanwhile.

Targets: 4,000 exact runs of a 500-person outbreak in 3 s, and no stall over 100 ms.
"""

import statistics
import time
import tracemalloc
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QTimer

from core.plan.stochastic.settings import Settings
from core.plan.stochastic.simulation import simulate_chance
from gui.app import running_window
from gui.settings import Settings as Preferences
from tests.core.plan.stochastic.known import outbreak
from tests.gui.user import User

CASES = {
    "SIR, 500 people, 4,000 runs": (outbreak("sir", 180, S=495, I=5), 4000),
    "SIR, 100,000 people, 1,000 runs": (outbreak("sir", 100), 1000),
    "SEIHRD, a million, 1,000 runs": (outbreak("seihrd", 240), 1000),
    "SIR, 100 people, 100,000 runs": (outbreak("sir", 100, S=99, I=1), 100_000),
}


def measure_runs():
    for name, (scenario, runs) in CASES.items():
        tracemalloc.start()
        method = simulate_chance(scenario, Settings(runs)).method
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        times = []
        for _ in range(3):
            started = time.process_time()
            simulate_chance(scenario, Settings(runs))
            times.append(time.process_time() - started)
        print(f"{name:34} {method:6} {statistics.median(times):5.2f} s of CPU  {memory / 1e6:4.0f} MB")


def measure_stalls(user):
    """From the request until its result is painted."""
    page, ticks = user.open_page("plan", "Chance"), []
    timer = QTimer(interval=2)
    timer.timeout.connect(lambda: ticks.append((time.perf_counter(), time.thread_time())))
    timer.start()
    for name, (scenario, runs) in CASES.items():
        page.state.set_count("runs", 1)
        user.session.state.edit(scenario)
        user.settle()
        ticks.clear()
        page.state.set_count("runs", runs)
        user.settle()
        painted = len(ticks) + 20
        user.wait_until(lambda enough=painted: len(ticks) > enough)
        wall, cpu = (1000 * max(b - a for a, b in pairwise(clock)) for clock in zip(*ticks, strict=True))
        print(f"{name:34} longest stall {wall:4.0f} ms ({cpu:.0f} ms of the window's own CPU)")
    timer.stop()


def main():
    measure_runs()
    with (
        TemporaryDirectory() as folder,
        running_window(outbreak("sir", 100), Preferences(Path(folder) / "settings.ini"), "en") as window,
    ):
        window.resize(1366, 768)
        window.show()
        measure_stalls(User(None, window))


if __name__ == "__main__":
    main()
