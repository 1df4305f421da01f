"""From launch to the first painted window, against a bare pyqtgraph window. Target: within 2.5 times."""

import os
import statistics
import subprocess
import sys
import time

WATCH = """
import os
from PySide6.QtCore import QEvent, QObject, QTimer
class Watch(QObject):
    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint and ready(watched):
            QTimer.singleShot(0, lambda: os._exit(0))
        return False
"""
BARE = f"""{WATCH}
import pyqtgraph as pg
app, ready = pg.mkQApp(), bool
window = pg.PlotWidget()
window.plot([1, 3, 2])
window.resize(1366, 768)
window.viewport().installEventFilter(Watch(window))
window.show()
app.exec()
"""
BROTE = f"""{WATCH}
import sys
from main import main
from gui.explore.time_series import TimeSeriesCard
from gui.app import application
app = application()
def watch():
    card = next(widget for widget in app.allWidgets() if isinstance(widget, TimeSeriesCard))
    card.canvas.viewport().installEventFilter(Watch(card))
    card.canvas.viewport().update()
def ready(viewport):
    return sys.argv[1] == "window" or viewport.parent().figure is not None
QTimer.singleShot(0, watch)
main(["--lang", "es"])
"""


def main():
    contenders = {
        "bare pyqtgraph": [BARE],
        "Brote, first window": [BROTE, "window"],
        "Brote, first curve": [BROTE, "curve"],
    }
    times = {name: [] for name in contenders}
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or compiling would be half of each time
    for _ in range(9):
        for name, arguments in contenders.items():
            started = time.perf_counter()
            subprocess.run([sys.executable, "-c", *arguments], check=True, timeout=60)
            times[name].append(time.perf_counter() - started)
    bare = statistics.median(times["bare pyqtgraph"])
    for name, taken in times.items():
        print(
            f"{name:22} {statistics.median(taken):.2f} s   {statistics.median(taken) / bare:.2f} times the bare window"
        )


if __name__ == "__main__":
    main()
