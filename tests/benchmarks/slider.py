"""Time from a slider's movement to the finished repaint of every plot. Target: 16 ms, or 33 ms with delays.

xvfb-run -s "-screen 0 1366x768x24" python -m tests.benchmarks.slider [MODEL[:PRESET] ...]
"""

import statistics
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEvent, QEventLoop, QObject
from PySide6.QtWidgets import QApplication

from core import Scenario, catalogue_ids, load_model
from gui.app import running_window
from gui.settings import Settings

MOVES = 60


class PaintWatch(QObject):
    painted = False

    def eventFilter(self, watched, event):
        self.painted |= event.type() == QEvent.Type.Paint
        return False


def wait_until(condition):
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def drag_times(window, watch):
    """Drags the first parameter a little at a time, around its starting value."""
    results = window.session.results
    slider = next(iter(window.explore.panel.form.rows.values())).slider
    home, times = slider.value(), []
    slider.setSliderDown(True)
    for move in range(MOVES):
        started = time.perf_counter()
        slider.setValue(max(home, MOVES) + abs(2 * move - MOVES) - MOVES // 2 - 1)
        wait_until(lambda: results.is_current)
        watch.painted = False
        window.explore.time_series.canvas.viewport().update()
        wait_until(lambda: watch.painted)  # all three plots are painted and flushed in this one pass
        times.append(1000 * (time.perf_counter() - started))
    slider.setSliderDown(False)
    return times


def main():
    cases = sys.argv[1:] or [*catalogue_ids(), "sir:tabasco"]
    with (
        TemporaryDirectory() as folder,
        running_window(Scenario.of(load_model("sir")), Settings(Path(folder) / "settings.ini"), "en") as window,
    ):
        window.resize(1366, 768)
        window.show()
        watch = PaintWatch(window)
        window.explore.time_series.canvas.viewport().installEventFilter(watch)
        print(f"{'case':28} median   p90  target (ms)")
        for case in cases:
            model_id, _, preset = case.partition(":")
            scenario = Scenario.of(load_model(model_id), preset or "default")
            window.session.state.edit(scenario)
            wait_until(lambda: window.session.results.is_current and not window.session.busy)
            QApplication.processEvents()
            times = drag_times(window, watch)
            median, target = statistics.median(times), 33 if scenario.state_delays else 16
            slow = statistics.quantiles(times, n=10)[-1]
            print(f"{case:28} {median:6.1f} {slow:5.1f}  {target}{'  MISSED' * (median > target)}", flush=True)


if __name__ == "__main__":
    main()
