from datetime import date, timedelta

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core.csv_output import columns_csv
from gui.explore.model_chooser import ModelChooser
from gui.export.figure_files import PageSize, figure_image
from gui.plots.colors import BLUE, ORANGE, PURPLE, VERMILION
from tests.gui.user import count

WAVE = np.round(100 * np.exp(np.cumsum(np.repeat([0.06, -0.04], 35))))


def open_cases(user, path, values, name="cases.csv"):
    rows = (f"{date(2024, 1, 1) + timedelta(day)},{value:.0f}\n" for day, value in enumerate(values))
    user.open_text(path / name, "date,new cases\n" + "".join(rows))


def assert_exports(page, header):
    assert all(card.exportable() for card in page.cards)
    assert count(BLUE, figure_image(page.plot.exportable(), PageSize(16, 10, 96))) > 100
    assert columns_csv(next(iter(page.tables().values()))).decode().startswith(header)


def test_turning_points_are_edited_and_become_the_schedule(user, tmp_path):
    page = user.open_page("fit", "Growth by phases")
    assert "Data tab" in page.plot.veil.text()
    assert (page.tables(), page.apply.isEnabled()) == ({}, False)
    open_cases(user, tmp_path, WAVE)
    page = user.open_page("fit", "Growth by phases")
    (field,) = page.points.fields
    user.type(field, "2024-02-05")
    assert [row[4][:7] for row in page.table.texts()[1:]] == ["0.0600 ", "−0.0400"]
    assert page.table.texts()[2][2] == "halves in 17.3 days"
    assert min(count(color, page.plot.canvas) for color in (VERMILION, BLUE)) > 300

    user.drag_on_plot(page.plot.canvas, (35, 200), (45, 200))
    assert field.text() == "2024-02-15"
    user.click_plot(page.plot.canvas, 15, 600)
    assert page.state.growth.current.breaks == (15, 45)
    user.click(user.button("×", page.points))
    user.type(page.points.fields[0], "2024-02-05")

    user.type(page.population.field, "500")
    assert ("real population" in page.outcome.text(), page.apply.isEnabled()) == (True, False)
    user.type(page.population.field, "50000000")
    before = user.scenario
    user.click(page.apply)
    gamma = before.parameters["gamma"]
    assert user.scenario.parameter_at("beta", np.array([34, 35])) - gamma == pytest.approx([0.06, -0.04], abs=1e-3)
    assert user.scenario.start == date(2024, 1, 1)
    assert page.findChild(ModelChooser).preset.currentIndex() == -1
    assert_exports(page, "from,to,rate,doubling_days,r0")
    user.click(page.undo)
    assert user.scenario == before

    assert "COVID" in page.unchosen.text.text()
    user.type(page.infectious_days.field, "0")
    assert (page.tables(), page.plot.exportable()) == ({}, None)
    user.type(page.infectious_days.field, "5")
    assert page.table.texts()[1][3].startswith("1.30")
    assert not page.unchosen.isVisible()

    user.type(page.points.fields[0], "2024-02-20")
    user.session.datasets.selected.choose(from_date=date(2024, 1, 11))
    user.settle()
    assert [field.text() for field in page.points.fields] == ["2024-02-20"]
    user.click(page.points.propose)
    assert page.state.growth.current.breaks[0] == pytest.approx(25, abs=3)


def test_rt_is_drawn_beside_the_models_and_its_headline_skips_an_incomplete_end(user, tmp_path):
    open_cases(user, tmp_path, [*WAVE[:20], -5, *WAVE[21:], 3, 2])
    page = user.open_page("forecast", "R(t) from cases")
    assert ("cannot be negative" in page.plot.veil.text(), page.tables()) == (True, {})
    user.click(page.skip_negative)
    assert (page.latest.value, page.trend.value) == ("0.82", "Declining")
    assert page.trend.detail == "late reports may explain it"
    assert ("if it is COVID-19" in page.latest.heading, page.unchosen.isVisible()) == (True, True)
    assert ("10 Mar 2024" in page.latest.heading, count(PURPLE, page.plot.canvas) > 10) == (True, True)
    assert count(ORANGE, page.plot.canvas) == 0
    user.click(page.shows_model)
    assert count(ORANGE, page.plot.canvas) > 100
    assert_exports(page, "date,mean,lower,upper,cases,caution,model")
    user.click(page.shows_model)
    assert count(ORANGE, page.plot.canvas) == 0
    user.type(page.numbers["si_mean"].field, "10")
    assert (page.latest.value, "COVID" in page.latest.heading, page.unchosen.isVisible()) == ("0.67", False, False)
    user.type(page.numbers["si_sd"].field, "-1")
    assert (page.latest.value, page.tables(), page.plot.exportable()) == ("–", {}, None)
    QTest.keyClick(page.numbers["si_sd"].field, Qt.Key.Key_Escape)
    assert page.latest.value == "0.67"
    user.choose(page.disease, "Measles")
    assert (page.numbers["si_mean"].field.text(), page.state.estimate.current.si_sd) == ("14.9", 3.9)


def test_a_backlog_is_warned_of_from_the_first_result_and_its_rt_is_not_to_be_trusted(user, tmp_path):
    open_cases(user, tmp_path, [*WAVE[:-9], 5000, *WAVE[-8:]], "dengue_2024.csv")
    page = user.open_page("forecast", "R(t) from cases")
    assert page.remarks.warnings.height() > 10
    assert (page.latest.detail, page.trend.value) == ("Not to be trusted", "Unknown")

    assert (page.disease.currentText(), page.state.estimate.current.si_mean) == ("Dengue", 21)
    assert ("taken from the name" in page.unchosen.text.text(), "COVID" in page.latest.heading) == (True, False)
    user.type(page.numbers["si_sd"].field, "6")
    assert (page.state.estimate.current.si_mean, page.state.estimate.current.si_sd) == (21, 6)


def test_transmission_is_tracked_cancelled_and_kept_across_languages(user, tmp_path):
    open_cases(user, tmp_path, WAVE[:30] * 200)
    page = user.open_page("forecast", "Track transmission")
    assert "real population" in page.plot.veil.text()
    user.type(page.population.field, "900000000")
    assert float(page.latest.value) == pytest.approx(user.scenario.parameters["gamma"] + 0.06, abs=0.01)
    assert count(VERMILION, page.curve.canvas) > 300
    assert_exports(page, "date,observed,filtered,filtered_lower,filtered_upper,beta")
    user.click(page.as_reproduction)
    assert page.plot.canvas.figure.y.title == "R"

    page.state.set_reported(0.5)
    page.progress.cancel.click()
    user.settle()
    assert (page.plot.veil.text(), page.tables()) == ("Cancelled.", {})
    user.click(page.progress.again)
    result = page.state.filtered.current
    assert result.reported == 0.5
    user.menu("Español")
    assert user.window.page.reproduction.heading == "Último R"
    assert user.window.page.state.filtered.current is result
