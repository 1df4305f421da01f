"""Saving, opening, closing and recovering, as a user does."""

import errno
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest

from core.project.file import read_project, write_project
from core.project.project import Project
from gui.project import contents
from gui.project.recent_menu import RecentMenu
from gui.project.recovery import abandoned
from gui.state.analyses import Analyses
from tests.gui.user import LEFT, answer, is_asking, name_next_file

ROOT = Path(__file__).resolve().parents[2]
FORMAT_1 = ROOT / "tests" / "fixtures" / "format_1.brote"


def set_beta(user, value):
    user.session.state.edit(user.scenario.with_values({"beta": value}))


def beta_in(path):
    return read_project(path).scenario.parameters["beta"]


def test_saving_asking_and_opening_again(user, tmp_path, monkeypatch):
    window, path = user.window, tmp_path / "Plan v1.2.brote"
    user.session.part(Analyses).choices  # noqa: B018 (as a visit to its pages does)
    user.session.results.move_cursor(3)
    assert (window.projects.document.is_modified, window.windowTitle()) == (False, "Brote")
    set_beta(user, 0.7)
    user.wait_until(lambda: window.windowTitle() == "Untitled (unsaved changes) — Brote")

    user.menu("New project")
    name_next_file(None)
    answer(user, "Save")  # and then the dialog is cancelled
    assert user.scenario.parameters["beta"] == 0.7

    name_next_file(tmp_path / "Plan v1.2")
    user.menu("Save project")
    assert (beta_in(path), window.windowTitle()) == (0.7, "Plan v1.2 — Brote")

    window.activateWindow()
    field = user.form.rows["beta"].field
    field.setFocus()
    user.wait_until(field.hasFocus)
    field.selectAll()
    QTest.keyClicks(field, "0.8")
    QTest.keyClick(field, Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
    assert beta_in(path) == 0.8

    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    set_beta(user, 0.9)
    with monkeypatch.context() as full_disk:
        full_disk.setattr(os, "fsync", fail)
        window.close()
        answer(user, "Save")
    assert (window.isVisible(), "No space left" in window.banner.text.text(), beta_in(path)) == (True, True, 0.8)

    user.menu("New project")
    answer(user, "Don't save")
    assert (user.scenario.parameters["beta"], window.windowTitle()) == (0.5, "Brote")

    recent = window.menuBar().findChild(RecentMenu)
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    user.settle()
    assert (user.form.rows["beta"].field.text(), window.windowTitle()) == ("0.8", "Plan v1.2 — Brote")

    set_beta(user, 1.1)
    path.write_bytes(FORMAT_1.read_bytes())  # as another Brote would
    name_next_file(None)
    user.menu("Save project")
    assert path.read_bytes() == FORMAT_1.read_bytes()

    window.close()
    answer(user, "Cancel")
    assert window.isVisible()
    window.close()
    name_next_file(tmp_path / "last")
    answer(user, "Save")
    assert (window.isVisible(), beta_in(tmp_path / "last.brote")) == (False, 1.1)


def test_a_dropped_project_opens_without_its_files_and_a_damaged_one_changes_nothing(user, tmp_path):
    window, dropped = user.window, QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(FORMAT_1))])
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, dropped, LEFT, Qt.KeyboardModifier.NoModifier))
    user.settle()
    assert (type(window.page).__name__, user.session.results.cursor) == ("ScenariosPage", 21)
    assert not window.projects.document.is_modified

    set_beta(user, 0.3)
    before = user.scenario
    (damaged := tmp_path / "damaged.brote").write_bytes(FORMAT_1.read_bytes()[:5000])
    window.open_file(damaged)
    user.settle()
    assert "“damaged.brote” is damaged" in window.banner.text.text()
    assert (user.scenario, window.projects.document.path, is_asking(user)) == (before, FORMAT_1, False)

    window.show_workspace("data")
    data, dataset = window.data, user.session.datasets.selected
    saved = dataset.series
    assert (data.form.isEnabled(), data.table.isVisible()) == (False, False)
    assert "total 2224" in data.status.text.text()
    (path := tmp_path / "cases.csv").write_text("date,deaths\n2025-03-01,1\n2025-03-02,4\n")
    user.click_and_name_file(data.saved_note.attach, path)
    assert dataset.series is None
    user.click(data.status.back)
    assert dataset.series is saved

    path.write_text("id,onset,district\n" + "".join(f"{n},2025-03-{1 + n % 9:02},North\n" for n in range(50)))
    user.click_and_name_file(data.saved_note.attach, path)
    assert (dataset.series.values.sum(), data.form.isEnabled(), data.table.isVisible()) == (50, True, True)
    assert contents.capture_project(user.session).pages["populations"]["typed"][0]["population"] == 5000


def test_autosave_waits_for_a_drag_or_lesson_and_is_left_to_the_brote_that_runs(user, tmp_path, monkeypatch):
    opened, folder, captures = user.window.projects.document, tmp_path / "recovery", []
    capture = contents.capture_project
    monkeypatch.setattr(contents, "capture_project", lambda session: captures.append(1) or capture(session))
    set_beta(user, 0.7)
    for owner, name in ((user.session.state, "dragging"), (user.session, "_give_back")):
        with monkeypatch.context() as meanwhile:
            meanwhile.setattr(owner, name, True)
            for timer in (opened.watch_timer, opened.autosave_timer):
                timer.timeout.emit()
    assert captures == []

    opened.autosave_timer.timeout.emit()
    user.wait_until(lambda: list(folder.glob("*.brote")))
    assert [beta_in(path) for path in folder.glob("*.brote")] == [0.7]
    assert list(abandoned(folder)) == []

    user.window.close()
    answer(user, "Don't save")
    assert (user.window.isVisible(), list(folder.iterdir())) == (False, [])


WORK_THEN_DIE = """
import os, signal, sys
from pathlib import Path
from PySide6.QtCore import QTimer
import gui.settings
from gui.app import application
from gui.window import MainWindow
from main import main

home, path, fate = sys.argv[1:]
gui.settings.user_folder = lambda: Path(home)
app, timer = application(), QTimer(interval=10)

def work():
    window = next(widget for widget in app.topLevelWidgets() if isinstance(widget, MainWindow))
    state, document = window.session.state, window.projects.document
    if document.path:
        state.edit(state.scenario.with_values({"beta": 0.77}))
        if fate == "SIGKILL":
            document.autosave_timer.timeout.emit()
        if fate == "SIGTERM" or list(document.recovery_folder.glob("*.brote")):
            timer.stop()
            window.close()  # which asks, and nobody answers
            os.kill(os.getpid(), getattr(signal, fate))

timer.timeout.connect(work)
timer.start()
sys.exit(main([path]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
def test_work_is_recovered_after_brote_is_ended_from_outside(user, tmp_path):
    window, declined = user.window, []
    for fate, status in (("SIGKILL", -signal.SIGKILL), ("SIGTERM", 0)):
        write_project(path := tmp_path / f"{fate}.brote", Project(user.scenario))
        command = [sys.executable, "-c", WORK_THEN_DIE, tmp_path / fate, path, fate]
        ended = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
        assert ended.returncode == status, ended.stderr
        shutil.copytree(tmp_path / fate / "recovery", tmp_path / "recovery", dirs_exist_ok=True)
    assert [beta_in(copy) for copy in tmp_path.glob("recovery/*.brote")] == [0.77, 0.77]

    window.projects.offer_recovery(lambda: declined.append(1))
    answer(user, "Ask me next time")
    window.projects.offer_recovery(lambda: declined.append(2))
    assert "“SIGTERM”" in user.dialog().text()
    answer(user, "Delete the copy")
    answer(user, "Recover")
    assert (user.scenario.parameters["beta"], beta_in(tmp_path / "SIGKILL.brote"), declined) == (0.77, 0.5, [1])
    assert window.windowTitle() == "SIGKILL (unsaved changes) — Brote"
    name_next_file(tmp_path / "recovered")
    user.menu("Save project")
    assert beta_in(tmp_path / "recovered.brote") == 0.77
    user.wait_until(lambda: not list(tmp_path.glob("recovery/*.brote")))
