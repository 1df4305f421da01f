import json
import threading
from datetime import date, timedelta

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

from core.data import reading
from core.data.series import Kind
from gui.plots.colors import BLUE, VERMILION
from gui.theme import LIGHT
from tests.gui.user import count

REGIONS = "fecha,estado,casos\n" + "".join(
    f"2020-03-{day},{name},{base + day % 3}\n"
    for day in range(13, 28)
    for name, base in (("Yucatán", 10), ("Sonora", 50))
)


def series(user):
    return user.session.datasets.selected.series


def test_a_dropped_file_shows_its_table_curve_and_findings(user, tmp_path):
    path = tmp_path / "casos del día.csv"
    path.write_text(REGIONS.replace("2020-03-20", "2020-03-19"), encoding="utf-8")
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(path)])
    details = (Qt.CopyAction, content, Qt.LeftButton, Qt.NoModifier)
    for event in (QDragEnterEvent(QPointF(600, 300), *details), QDropEvent(QPointF(600, 300), *details)):
        QApplication.sendEvent(user.window.windowHandle(), event)
    user.settle()
    data = user.window.data
    assert data.isVisible()
    assert count(BLUE, data.curve.canvas) > 200
    assert count(VERMILION, data.curve.canvas, within=60) > 5  # the doubted date is ringed
    assert data.table.model().index(0, 1).data() == "Yucatán"
    assert "2020-03-20" in " ".join(line.text() for line in data.findings.findChildren(QLabel))


def test_reload_repeats_the_choices_on_the_updated_file(user, tmp_path):
    user.open_text(tmp_path / "casos.csv", REGIONS)
    user.type(user.window.data.form.rows.search, "yucatan")
    user.click(user.window.data.form.window_sum.check)
    assert series(user).values[-1] == 2 + 0 + 1 + 2 + 0 + 50
    (tmp_path / "casos.csv").write_text(REGIONS + "2020-03-28,Yucatán,20\n2020-03-28,Sonora,60\n", encoding="utf-8")
    user.click(user.window.data.reload)
    assert (series(user).dates[-1], series(user).values[-1]) == (date(2020, 3, 28), 63)
    (tmp_path / "casos.csv").unlink()
    user.click(user.window.data.reload)
    assert "There is no file" in user.window.data.status.text.text()
    assert (count(BLUE, user.window.data.curve.canvas), user.session.comparisons()) == (0, [])


def test_a_doubt_is_asked_not_guessed(user):
    QApplication.clipboard().setText("fecha\tcasos\n01/02/2020\t5\n03/07/2020\t9\n11/08/2020\t4\n")
    user.menu("Paste a table")
    QApplication.clipboard().clear()
    assert series(user) is None
    assert count(LIGHT.warning, user.window.data.status, within=2) > 10_000
    user.click(user.button("Day first"))
    assert series(user).dates[0] == date(2020, 2, 1)


def test_a_guess_is_shown_and_can_be_changed(user, tmp_path):
    user.open_text(tmp_path / "casos.csv", REGIONS)
    kind, target = user.window.data.form.guesses["kind"].box, user.window.data.status.target
    assert kind.currentText() == "Auto: New in each period"
    assert [target.itemText(index) for index in range(target.count())] == [
        "Auto: New infections per day",
        "New infections per day",
    ]
    user.choose(kind, "Present on each date")
    assert (series(user).kind, target.currentText()) == (Kind.PREVALENCE, "Auto: I · Infectious")


def test_a_doubtful_guess_gives_a_curve_and_is_settled_above_it(user, tmp_path):
    rows = (f"2024,{week},{week**2}\n" for week in range(1, 11))
    user.open_text(tmp_path / "casos.csv", "año,semana,casos\n" + "".join(rows))
    status = user.window.data.status
    assert (series(user).kind, "read as incidence" in status.text.text()) == (Kind.INCIDENCE, True)
    user.click(user.button("Running total"))
    assert (series(user).kind, status.answers.isVisible()) == (Kind.CUMULATIVE, False)


def test_several_series_each_lie_on_what_they_measure(user, tmp_path):
    user.pick_model("seird")
    rows = (f"{date(2021, 1, 1) + timedelta(day)},{day % 9 * 100},{day % 5}\n" for day in range(60))
    user.open_text(tmp_path / "two.csv", "date,new_cases,new_deaths\n" + "".join(rows))
    data = user.window.data
    user.choose(data.form.guesses["value"].box, "new_cases")
    data.add.menu().actions()[0].trigger()
    user.settle()
    user.choose(data.form.guesses["value"].box, "new_deaths")
    assert [comparison.target.key for _, comparison in user.session.comparisons()] == [
        "daily:infections",
        "daily:deaths",
    ]
    user.click(data.status.see)
    assert sum(not trace.style.is_line for trace in user.explore.time_series.canvas.figure.traces) == 2

    user.pick_model("SIR: the basic")
    assert "no curve of this model" in user.explore.summary.notice.text()
    user.menu("Data")
    user.click(data.remove)
    assert "no curve of this model" not in user.explore.summary.notice.text()


def test_weekly_data_meets_the_models_weekly_totals(user):
    user.menu("Data")
    user.click(user.button("Synthetic weekly"))
    user.click(user.window.data.status.see)
    ((_, comparison),), run = user.session.comparisons(), user.session.results.exploration.trajectory
    susceptible = run.compartments["S"]
    assert comparison.expected[4] == pytest.approx(susceptible[run.nearest(28)] - susceptible[run.nearest(35)])
    assert count(LIGHT.ink, user.explore.time_series.canvas) > 1000


def test_data_outside_the_run_is_pointed_out_with_a_remedy(user):
    user.choose(user.explore.panel.chooser.preset, "Tabasco")
    user.menu("Data")
    user.click(user.button("Influenza"))
    assert user.scenario.preset == "boarding_school"
    user.menu("Explore")
    user.click(user.explore.panel.undo)
    assert "outside the simulated dates" in user.explore.summary.notice.text()
    user.click(user.explore.summary.align)
    assert (user.scenario.start, user.scenario.days) == (date(1978, 1, 22), 14)


def test_reading_can_be_cancelled(user, tmp_path, monkeypatch):
    ended = threading.Event()

    def endless(source, choices, progress):
        try:
            while not ended.wait(0.005):
                progress(0.4)
        finally:
            ended.set()

    monkeypatch.setattr(reading, "read", endless)
    user.window.open_file(tmp_path / "huge.csv")
    status = user.window.data.status
    user.wait_until(lambda: status.progress.value() == 40)
    user.click(status.cancel)
    user.wait_until(ended.is_set)
    assert "cancelled" in status.text.text()


def test_text_from_a_file_stays_text(user, tmp_path):
    user.open_text(tmp_path / "casos.csv", REGIONS.replace("Sonora", "=<h1>Sonora</h1>"))
    user.type(user.window.data.form.rows.search, "sonora")
    labels = [label for label in user.window.findChildren(QLabel) if "<h1>" in label.text()]
    assert labels
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)
    user.click(user.window.data.status.see)
    assert "&lt;h1&gt;" in user.button("casos").toolTip()


def test_every_real_file_gives_a_curve_or_a_question(user, shared):
    names = {row["file"] for row in json.loads((shared / "data" / "expected.json").read_text(encoding="utf-8"))}
    data = user.window.data
    for name in sorted(names):
        user.window.open_file(shared / "data" / name)
        user.settle()
        dataset = user.session.datasets.selected
        assert dataset.problem is None, name
        assert dataset.reading.question or count(BLUE, data.curve.canvas) > 100, name
        assert user.window.width() == 1366
        user.click(data.remove)


def test_a_missing_year_and_an_impossible_sum_are_settled_beside_the_question(user, tmp_path):
    user.open_text(tmp_path / "semanas.csv", "region,SE7,SE8,SE9,SE10\nNorte,4,9,3,5\n")
    user.type(user.window.data.status.findChild(QLineEdit), "2020")
    assert series(user).dates[0] == date(2020, 2, 9)
    user.click(user.window.data.form.window_sum.check)
    assert "cannot be summed over 5 days" in user.window.data.status.text.text()
    user.click(user.button("7"))
    assert list(series(user).values) == [4, 9, 3, 5]
