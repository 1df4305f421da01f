"""What the side panel's diagram adds to a slider's frame (target: under 0.5 ms), and the time to lay one out.

xvfb-run -s "-screen 0 1366x768x24" python -m tests.benchmarks.diagram
"""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtWidgets import QApplication

from core import Scenario, catalogue_ids, load_model
from core.diagram.layout import lay_out
from gui.app import running_window
from gui.settings import Settings
from tests.benchmarks.slider import wait_until
from tests.core.diagram.examples import EXAMPLES, age_groups

FRAMES = 60


def cpu_ms(action, *arguments):
    started = time.thread_time()
    action(*arguments)
    return 1000 * (time.thread_time() - started)


def added_ms(window):
    """Drags the first parameter across its range, and times the diagram's two parts in each frame."""
    strip, results = window.explore.panel.diagram, window.session.results
    slider = next(iter(window.explore.panel.form.rows.values())).slider
    results.staleness_changed.disconnect(strip.show_levels)
    slider.setSliderDown(True)
    for frame in range(FRAMES):
        slider.setValue(slider.maximum() * (frame + 1) // (2 * FRAMES))
        wait_until(lambda: results.is_current)
        QApplication.processEvents()
        # A real frame repaints only if a level has moved by a pixel.
        yield cpu_ms(strip.show_levels) + cpu_ms(strip.view.repaint)
    slider.setSliderDown(False)
    results.staleness_changed.connect(strip.show_levels)


def main():
    slowest = max((cpu_ms(lay_out, load_model(name)), name) for name in catalogue_ids())
    print(f"layout, slowest in the catalogue: {slowest[0]:.0f} ms ({slowest[1]})")
    for model in (EXAMPLES["hospital"](), age_groups(10, vital=True), age_groups(40, vital=True)):
        first, again = cpu_ms(lay_out, model), cpu_ms(lay_out, model)
        print(f"layout, {len(model.compartments)} compartments: {first:.0f} ms, or {again:.0f} ms with the same arrows")
    with (
        TemporaryDirectory() as folder,
        running_window(Scenario.of(load_model("sir")), Settings(Path(folder) / "settings.ini"), "en") as window,
    ):
        window.resize(1366, 768)
        window.show()
        for model in (load_model("sir"), load_model("seihrd"), load_model("dengue")):
            window.session.open_model(model)
            wait_until(lambda: window.session.results.is_current)
            QApplication.processEvents()
            median = statistics.median(added_ms(window))
            print(f"frame, {model.id}: {median:.2f} ms{'  MISSED' * (median > 0.5)}")


if __name__ == "__main__":
    main()
