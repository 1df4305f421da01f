import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog

from core.analysis import exploration
from core.errors import ComputationError
from core.i18n import msg
from gui.plots.colors import VERMILION
from gui.state.computation import Computation
from tests.gui.user import count

ROOT = Path(__file__).resolve().parents[2]

CLOSE_MID_RUN = """
import sys
from PySide6.QtCore import QTimer
from gui.app import application
from gui.window import MainWindow
from main import main

app = application()
def close_soon():
    window = next(widget for widget in app.topLevelWidgets() if isinstance(widget, MainWindow))
    window.pick_model()
    QTimer.singleShot(int(sys.argv[1]), window.close_unasked)
QTimer.singleShot(0, close_soon)
sys.exit(main([sys.argv[2]]))
"""


def python(*arguments, home):
    variables = os.environ | {"XDG_CONFIG_HOME": str(home), "XDG_RUNTIME_DIR": str(home)}
    return subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, env=variables, capture_output=True, text=True, timeout=120
    )


def test_the_newest_request_wins_and_a_lagging_result_is_marked(user, monkeypatch):
    solve, release, started, threads = exploration.explore, threading.Event(), [], set()

    def slow(scenario, cursor, sketch, known, progress):
        started.append(scenario.parameters["beta"])
        threads.add(threading.current_thread())
        while not release.wait(0.005):
            progress(0.0)
        return solve(scenario, cursor)

    monkeypatch.setattr(exploration, "explore", slow)
    results, card, shown = user.session.results, user.explore.time_series, []
    results.updated.connect(lambda: shown.append(results.exploration.trajectory.scenario.parameters["beta"]))
    for beta in (0.6, 0.7, 0.8):
        user.session.state.edit(user.scenario.with_values({"beta": beta}))
    user.wait_until(lambda: 0.8 in started and card.veil.isVisible())
    assert (card.veil.text(), card.exportable(), user.explore.summary.peak.isEnabled()) == ("Computing…", None, False)
    release.set()
    user.settle()
    assert (shown, card.veil.isVisible()) == ([0.8], False)
    assert threading.main_thread() not in threads


def test_a_failed_computation_leaves_the_last_result_marked_stale(user, monkeypatch):
    def fail(*_):
        raise ComputationError(msg("Computing…"))

    with monkeypatch.context() as patch:
        patch.setattr(exploration, "explore", fail)
        user.type(user.form.rows["beta"].field, "0.7")
    assert "Out of date" in user.explore.time_series.veil.text()
    user.click(user.explore.panel.undo)
    assert count(VERMILION, user.explore.time_series.canvas) > 300


@pytest.mark.parametrize("delay", [0, 300, 1200])
def test_closing_mid_run_exits_cleanly(tmp_path, delay):
    model = tmp_path / "slow.toml"
    model.write_text('format = 1\ndays = 3000\n[compartments]\nX = 9\n[[flows]]\nto = "X"\nrate = "999 * cos(999 * t)"')
    done = python("-c", CLOSE_MID_RUN, str(delay), model, home=tmp_path)
    assert done.returncode == 0
    assert "Traceback" not in done.stderr


def test_screenshot_command(tmp_path):
    done = python("main.py", "screenshot", tmp_path / "a.png", "--model", "seir", "--size", "1200x700", home=tmp_path)
    image = QImage(str(tmp_path / "a.png"))
    assert (done.returncode, image.width(), image.height()) == (0, 1200, 700)
    assert count(VERMILION, image) > 800


def test_the_window_opens_before_the_heavy_libraries_load(tmp_path):
    script = "import sys, gui.app; print(sorted({'scipy', 'pandas', 'ziamath'} & set(sys.modules)))"
    assert python("-c", script, home=tmp_path).stdout.strip() == "[]"


def test_an_export_that_waited_for_a_failed_run_is_refused_not_kept(user, monkeypatch):
    def fail(*_):
        raise ComputationError(msg("Computing…"))

    with monkeypatch.context() as patch:
        patch.setattr(exploration, "explore", fail)
        user.session.state.edit(user.scenario.with_values({"beta": 0.7}))
        user.menu("Save CSV…")
    assert "no up-to-date result" in user.window.banner.text.text()
    user.click(user.explore.panel.undo)
    assert not user.window.findChildren(QDialog)


def test_work_in_progress_that_comes_faster_than_it_is_drawn_does_not_queue_up(user):
    computation, drawn = Computation(user.session), []
    published, may_end = threading.Event(), threading.Event()

    def job(_):
        for step in range(1, 101):
            computation.publisher("key")(step)
        published.set()
        return may_end.wait(60)

    computation.request("key", job)
    computation.changed.connect(lambda: drawn.append(computation.interim))
    published.wait(60)
    user.wait_until(lambda: computation.interim == 100)
    may_end.set()
    assert set(drawn) - {None} == {100}
