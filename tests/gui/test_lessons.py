import math
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QToolButton

from core.lessons.shelf import LESSONS, PAPERS, TEMPLATE, files_on
from core.project.file import read_project
from core.resources import RESOURCES
from gui.lessons.gallery import lessons_on
from gui.project.contents import capture_project
from gui.state.estimate.fits import Fits
from gui.state.places import PAGES
from tests.gui.user import LEFT, name_next_file, show

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "lesson_format_1.toml"

# What a good student would say at each question: a text is typed, and a number is the place of a choice.
ANSWERS = [
    [2, "2.4", "58", "25", 0],
    ["3.8", 1, "740"],
    [1, "176", "450"],
    ["37", "75", "98", 1],
    [1, "22000", 0],
    ["5400", "16", 2, "0.6"],
    ["30", "7", 0],
    ["340", 1, "15", "3600"],
]


@pytest.fixture(autouse=True)
def unpainted(user):
    """Painting would take a third of the time."""
    user.window.setUpdatesEnabled(False)


def view(user):
    return user.window.lesson_dock.panel.view


def begin(user, path, step=0):
    user.window.open_file(path)
    if step:
        user.window.learning.lessons.go(step)
    user.settle()
    return user.window.learning.lessons.run


def answer(user, said):
    task = view(user).task
    if isinstance(said, str):
        user.type(task.field, said)
    else:
        user.click(task.radios[said])
        user.click(task.check)


def set_value(user, name, value):
    user.type(user.form.rows[name].field, f"{value:g}")


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    user.window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, data, LEFT, Qt.NoModifier))
    user.settle()


def assert_pages_are_clear(user):
    window = user.window
    assert window.width() == 1366
    assert window.lesson_dock.panel.x() >= window.tabs.width() >= 1024


def test_every_step_of_every_lesson(user):
    window = user.window
    for path, answers in zip(files_on(LESSONS), map(iter, ANSWERS), strict=True):
        lesson, panel = begin(user, path).lesson, window.lesson_dock.panel
        for step in lesson.steps:
            assert user.scenario == step.show.scenario
            if step.question or step.goal:
                assert view(user).explanation.isHidden()
                assert view(user).task.verdict.isHidden()
            if step.question:
                answer(user, next(answers))
                assert user.scenario == step.then.scenario
            if step.goal:
                solution = step.goal.solution
                for name in step.goal.adjust:
                    set_value(user, name, solution.parameters[name])
            assert not view(user).task or view(user).task.verdict.text().startswith("✓"), step.title
            assert len(view(user).explanation.text()) > 100
            assert view(user).status.isHidden()
            assert user.session.workspace == PAGES[step.then.page][0]
            assert_pages_are_clear(user)
            user.click(panel.next)
        count = sum(step.question is not None for step in lesson.steps)
        assert f"held: {count} of {count}" in view(user).score.text()
    user.click(view(user).leave)
    assert panel.isHidden()
    assert not window.projects.document.is_modified


def test_the_papers_with_their_official_files(user, shared):
    lessons, computed = user.window.learning.lessons, {}
    for number, places in {0: [6], 2: [1, 3, 5], 4: [2, 5, 7]}.items():
        user.menu("Reproduce the papers…")
        user.click(user.dialog().starts[lesson := lessons_on(PAPERS)[number]])
        for place in places:
            lessons.go(place - lessons.run.place)
            user.settle()
            step, (request,) = lesson.steps[place], view(user).requests
            assert user.scenario == step.show.scenario
            if not computed or (number, place) == (4, 2):  # each file is asked for once
                assert "published it" in request.text.text()
                user.click_and_name_file(request.choose, next(shared.glob(f"data/{lesson.wanted_files[0].pattern}")))
            computed[number, place] = [lessons.outcome.values.get(row.formula) for row in step.published]
            for mark, reason in zip(view(user).task.marks, view(user).task.reasons, strict=True):
                assert (mark.text() == "≠ differs") == reason.isVisible()
            assert_pages_are_clear(user)
    assert computed[4, 7] == [None] * 3  # the file at hand ends before the spring
    assert "No value lies in that range" in view(user).requests[0].text.text()
    assert computed[0, 6] == pytest.approx([1.2701, 0.8920, 1.1734, 0.6939, 1.4786, 0.6582], abs=5e-5)
    assert [computed[2, place][0] for place in (1, 3, 5)] == pytest.approx([1.0253, 1.0377, 1.0274], abs=5e-5)
    assert computed[4, 2] == pytest.approx([0.24237, 0.06065, 0.0235, 0.0174], abs=5e-5)
    assert computed[4, 5] == pytest.approx([0.0216, 0.0818, 78], abs=5e-5)


def test_a_teachers_file_of_format_1(user, tmp_path):
    drop(user, FORMAT_1)
    panel = user.window.lesson_dock.panel
    assert {label.textFormat() for label in panel.findChildren(QLabel)} == {Qt.PlainText}
    assert panel.title.text() == "<b>Decay</b> & growth"
    answer(user, "a few")
    assert "not a number" in view(user).task.problem.text()
    assert user.scenario.parameters["k"] == 0.5
    answer(user, "37")
    assert (
        view(user).task.verdict.text()
        == "✗ Not quite. You said 37 <u>people</u>, and the model gives 25 <u>people</u>."
    )
    explanation = f"{{X}} was {100 / math.e:.2f}; the error is 100 less 100"
    set_value(user, "k", 1)
    assert view(user).explanation.text() == explanation  # a verdict is of the step's own values
    user.click(panel.next)
    answer(user, 1)
    assert view(user).task.verdict.text() == "✗ Not quite. The model gives: More"
    user.click(panel.next)

    task = view(user).task
    set_value(user, "X", 5000)
    assert "Something else has changed" in view(user).status.text()
    assert task.verdict.isHidden()
    user.click(task.help)
    assert task.hint.isVisible()
    user.click(task.help)
    assert (task.readout.text(), task.verdict.text()) == ("60.7", "✓ Goal reached.")
    user.click(panel.next)

    assert "cases*.csv. From the ministry." in view(user).requests[0].text.text()
    assert view(user).task.marks[0].text() == "✓ agrees"
    (wrong := tmp_path / "notes.csv").write_text("nothing here")
    drop(user, wrong)
    assert "does not give this step's series" in view(user).requests[0].text.text()
    user.window.show_workspace("explore")
    set_value(user, "beta", 1)
    assert view(user).task.computed[0].text() == "2.2"
    assert view(user).task.reasons[0].isHidden()
    user.click(view(user).task.copy)
    assert QApplication.clipboard().text().splitlines()[1] == "R₀\ttable 1\t3.6\t2.2\t"
    user.click(panel.next)
    assert view(user).score.text() == "Predictions that held: 0 of 2\n\nGoals that you reached yourself: 0 of 1"


def test_the_users_work_comes_back(user, tmp_path):
    window, session = user.window, user.session
    window.open_file(RESOURCES / "examples" / "boarding_school_1978.csv")
    show(user, "sir", "boarding_school", beta=1.7)
    user.open_page("fit", "Fit a model")
    own, scenario, fit = capture_project(session), user.scenario, session.part(Fits).latest
    assert fit is not None

    user.open_text(tmp_path / "broken.toml", "format = 1\n[[steps]]\nshow.model = 'sri'")
    assert "broken.toml, steps no. 1, show, model" in window.banner.text.text()
    assert not session.is_lent

    begin(user, TEMPLATE)
    user.menu("Undo")
    assert user.scenario == scenario
    begin(user, files_on(LESSONS)[1], step=2)
    assert [dataset.shown for dataset in session.datasets.items] == [False, True]
    answer(user, "3")
    name_next_file(tmp_path / "set-up")
    user.menu("Save project")
    assert read_project(tmp_path / "set-up.brote").scenario == user.scenario
    user.click(window.lesson_dock.panel.leave)
    assert capture_project(session) == own
    assert session.part(Fits).fitting.current is fit
    assert (window.projects.document.path, window.projects.document.is_modified) == (None, True)

    begin(user, TEMPLATE)
    window.close()  # what it offers to save is the user's work
    assert user.scenario == scenario
    user.dialog().reject()


def test_language_presentation_and_a_narrow_window(user):
    window = user.window
    user.click(user.button("New here?"))
    user.click(user.dialog().starts[lessons_on(LESSONS)[0]])
    window.activateWindow()
    user.click(window.lesson_dock.panel.next)
    QTest.keyClicks(QApplication.focusWidget(), "2,4")
    user.menu("Español")
    assert view(user).task.field.text() == "2,4"
    assert [each.text() for each in window.menuBar().findChildren(QToolButton) if each.text()] == ["Lecciones…"]
    assert window.lesson_dock.panel.place.text() == "Paso 2 de 6"
    user.click(view(user).task.check)
    user.menu("Modo de presentación")
    assert window.lesson_dock.panel.isVisible()
    assert view(user).task.verdict.text().startswith("✓ Buena predicción")
    assert "contagios por día" in view(user).explanation.text()
    window.present(False)
    user.settle()

    panel = window.lesson_dock.panel
    user.click(panel.next)
    slider = user.form.rows["gamma"].slider
    user.drag(slider, round((slider.width() - 16) * (0.68 - 0.25) / 1.5))
    assert view(user).task.verdict.text() == "✓ Meta alcanzada."
    window.resize(1024, 600)
    user.settle()
    window.resize(1024, 600)
    user.click(panel.fold)
    assert window.width() == 1024
    assert panel.x() >= window.tabs.width()
