"""How long a report takes, and the window's longest stall meanwhile. Target: no stall over 100 ms."""

import time
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QTimer

from core import Scenario, load_model
from core.csv_output import CsvForm
from core.data.choices import Source
from core.resources import RESOURCES
from gui.app import running_window
from gui.report.files import Order, make_report
from gui.report.steps import Stepper
from gui.report.topics import TOPICS, hindrance
from gui.settings import Settings
from tests.gui.user import User, show

CASES = {
    "R(t) and a forecast": ("sir", {"rt", "forecast"}, None),
    "SEIHRD scenarios": ("seihrd", {"scenarios", "least-effort", "uncertainty", "run"}, None),
    "every result": ("sir_npi", set(TOPICS), None),
    "every result, to a folder": ("sir_npi", set(TOPICS), CsvForm.STANDARD),
}


def watched(user, start, is_done):
    """The seconds taken, and the longest stall by the clock and in the window's own CPU time."""
    ticks, timer = [], QTimer(interval=2)
    timer.timeout.connect(lambda: ticks.append((time.perf_counter(), time.thread_time())))
    timer.start()
    user.wait_until(lambda: ticks)
    start()
    while not is_done():
        enough = len(ticks) + 100
        user.wait_until(lambda enough=enough: is_done() or len(ticks) > enough)
    painted = len(ticks) + 5
    user.wait_until(lambda: len(ticks) > painted)
    timer.stop()
    wall, cpu = (1000 * max(b - a for a, b in pairwise(clock)) for clock in zip(*ticks, strict=True))
    return f"{ticks[-1][0] - ticks[0][0]:5.1f} s, longest stall {wall:4.0f} ms ({cpu:.0f} ms of the window's own CPU)"


def measure(user, name, model, topics, csv_form):
    show(user, model)
    order = Order(frozenset(one for one in topics if not hindrance(user.session, one)), "a4", csv_form=csv_form)
    stepper, outcomes = Stepper(user.window), []
    stepper.finished.connect(outcomes.append)
    stepper.failed.connect(outcomes.append)
    figures = watched(user, lambda: stepper.start(make_report(user.session, order, lambda *_: None)), lambda: outcomes)
    if isinstance(outcomes[0], Exception):
        raise outcomes[0]
    print(f"{name:26} {figures}; files: {len(outcomes[0].files)}", *outcomes[0].problems)


def main():
    with (
        TemporaryDirectory() as folder,
        running_window(Scenario.of(load_model("sir"), "default"), Settings(Path(folder) / "s.ini"), "en") as window,
    ):
        window.resize(1366, 768)
        window.show()
        user = User(None, window)
        user.session.datasets.add(Source(RESOURCES / "examples" / "synthetic_weekly.csv"))
        user.settle()
        print(f"{'opening the dialog':26} {watched(user, window.make_report, user.dialog)}")
        user.dialog().reject()
        for name, case in CASES.items():
            measure(user, name, *case)


if __name__ == "__main__":
    main()
