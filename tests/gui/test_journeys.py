"""Four jobs from start to end, in Spanish, by clicks and typing."""

import numpy as np
import pypdfium2
import pytest
import sympy
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from scipy.optimize import brentq

from core.estimate.rt.diseases import DISEASES
from core.i18n import tr
from gui.plots.colors import VERMILION
from gui.project.recent_menu import RecentMenu
from tests.gui.user import answer, choose_in_menu, count, is_asking, name_next_file, paste


@pytest.fixture
def user(start_brote):
    with start_brote("es") as user:
        yield user


def number_in(figure):
    return float("".join(filter(lambda letter: letter in "0123456789.", figure.value)))


def final_size(r0, susceptible, infectious, everyone):
    """Kermack and McKendrick's relation, for the new infections."""
    return brentq(lambda z: susceptible * -np.expm1(-r0 * (z + infectious) / everyone) - z, 1e-6, everyone)


def test_a_teacher_shows_herd_immunity(user):
    QTest.keyClick(user.window.windowHandle(), Qt.Key.Key_F11)
    user.settle()
    assert user.window.isFullScreen()
    summary, fields = user.explore.summary, {name: row.field for name, row in user.form.rows.items()}
    user.type(fields["beta"], "0.8")
    assert (number_in(summary.outlook.r0), number_in(summary.outlook.herd_immunity)) == (4, 75)

    user.type(user.form.horizon, "600")
    slider = user.form.rows["R"].slider
    user.drag(slider, slider.width() // 2)
    immune = user.scenario.initial["R"]
    assert (45_000 < immune < 60_000, immune % 1, user.scenario.initial["S"]) == (True, 0, 99_990 - immune)
    for immune in (0, 50_000, 80_000):
        user.type(fields["S"], str(99_990 - immune))
        user.type(fields["R"], str(immune))
        assert number_in(summary.total) == pytest.approx(10 + final_size(4, 99_990 - immune, 10, 100_000), rel=0.005)
    assert user.session.results.exploration.figures.peak.value == pytest.approx(10)
    assert "0.8" in summary.outlook.sentence.text


def test_an_analyst_takes_the_tabnet_file_to_a_pdf(user, shared, tmp_path):
    user.click_and_name_file(user.window.open_button, shared / "data" / "brazil_tabnet_dengue_2025.csv")
    weeks = user.session.datasets.selected.series.values
    assert (user.window.page, list(weeks[:2])) == (user.window.data, [29_359, 37_338])

    rt = user.open_page("forecast", tr("R(t) from cases"))
    assert rt.disease.currentText() == "Dengue"  # from the file's name
    estimate = rt.state.estimate.current
    assert estimate.si_mean == next(one.mean for one in DISEASES if str(one.name).startswith("Dengue"))
    rising, falling = np.interp([7 * 7, 24 * 7], np.subtract(estimate.days, estimate.days[0]), estimate.mean)
    assert (rising > 1.1, falling < 0.7) == (True, True)
    latest = rt.latest.value
    assert number_in(rt.latest) == pytest.approx(estimate.mean[estimate.latest], abs=0.005)

    page = user.open_page("forecast", tr("The coming weeks"))
    user.choose(page.controls.weeks, "4")
    assert len(page.table.texts()) == 1 + 4
    assert min(weeks[-8:]) / 2 < number_in(page.first) < 2 * max(weeks[-8:])

    user.click_and_name_file(user.window.report_button, tmp_path / "informe")
    dialog = user.dialog()
    user.wait_until(lambda: not dialog.stepper.busy)
    sheets = pypdfium2.PdfDocument(tmp_path / "informe.pdf")
    text = " ".join(" ".join(sheet.get_textpage().get_text_range() for sheet in sheets).split())
    assert [words for words in (latest, " ".join(page.first.value.split()), "tabnet") if words not in text] == []
    assert " the " not in text


def enter_a_model_with_treatment(user):
    """R0 is beta / (gamma + tau), and immunity wanes."""
    user.click_workspace("editor")
    page = user.window.page
    choose_in_menu(user, page.toolbar.start, tr("Nothing: an empty model"))
    paste(page.toolbar.name, "Tratamiento y pérdida de inmunidad")
    form = page.tabs.panel.lists["compartments"]
    for name, people in {"S": "990", "I": "10", "R": "0"}.items():
        user.click(form.add)
        QTest.keyClicks(QApplication.focusWidget(), name)
        paste(form.rows[-1].fields[tr("On day 0")], people)
    user.click(form.rows[1].fields[tr("Infected")])

    user.click_tab(page.tabs.bar, 1)
    form = page.tabs.panel.lists["flows"]
    for source, target, rate in (("S", "I", "beta*S*I/N"), ("I", "R", "(gamma + tau)*I"), ("R", "S", "omega*R")):
        user.click(form.add)
        row = form.rows[-1]
        user.choose(row.fields[tr("Leaves")], source)
        user.choose(row.fields[tr("Enters")], target)
        paste(row.fields[tr("Rate (people a day)")], rate)
        user.click(row.notes.offer)
    user.click(form.rows[0].fields[tr("New infection")])

    user.click_tab(page.tabs.bar, 2)
    values = {"beta": "0.6", "gamma": "1/5", "tau": "0.1", "omega": "0.01"}
    for row in page.tabs.panel.lists["parameters"].rows:
        paste(row.fields[tr("Value")], values[row.fields[tr("Symbol")].text()])
    user.settle()
    user.click(page.toolbar.use)


def test_a_researcher_gets_the_formula_and_the_diagram_of_their_own_model(user):
    enter_a_model_with_treatment(user)
    page = user.open_page("analyse", "R₀")
    beta, gamma, tau = symbols = sympy.symbols("beta gamma tau")
    formula = page.formula.formulas.accessibleDescription().removeprefix("R0 = ")
    assert sympy.sympify(formula, {str(symbol): symbol for symbol in symbols}) == beta / (gamma + tau)
    assert page.outlook.r0.value == "2"

    page = user.open_page("analyse", tr("Bifurcations"))
    assert [row[:2] for row in page.points.texts()[1:]] == [[tr("Transcritical"), "0.3"]]
    user.choose(page.range.name, "τ")
    user.type(page.range.high, "1")
    assert [row[:2] for row in page.points.texts()[1:]] == [[tr("Transcritical"), "0.4"]]
    endemic = 1000 * (1 - 0.4 / 0.6) * 0.01 / (0.01 + 0.4)
    user.click_plot(page.diagram.canvas, 0.2, endemic)
    assert user.scenario.parameters["tau"] == pytest.approx(0.2, abs=0.01)
    assert user.scenario.initial["I"] == pytest.approx(endemic, rel=0.1)


def test_work_is_saved_on_quitting_and_is_there_the_next_day(start_brote, tmp_path):
    cases = tmp_path / "casos.csv"
    with start_brote("es") as user:
        user.pick_model("SEIR")
        user.type(user.form.rows["beta"].field, "0.75")
        user.open_text(cases, "fecha,casos\n" + "".join(f"2025-03-{day:02},{20 + 3 * day}\n" for day in range(1, 32)))
        page = user.open_page("forecast", tr("R(t) from cases"))
        user.choose(page.disease, "Dengue")
        left = (user.scenario.model.id, dict(user.scenario.parameters), page.latest.value, page.disease.currentText())
        user.menu(tr("Quit"))
        name_next_file(tmp_path / "Campaña de marzo")
        answer(user, tr("Save"))
        user.wait_until(lambda: not user.window.isVisible())
    cases.unlink()

    with start_brote("es") as user:
        recent = user.window.menuBar().findChild(RecentMenu)
        recent.aboutToShow.emit()
        recent.actions()[0].trigger()
        user.settle()
        user.settle()
        page = user.window.page
        assert user.window.windowTitle() == "Campaña de marzo — Brote"
        assert (user.scenario.model.id, user.scenario.parameters, page.latest.value, page.disease.currentText()) == left
        user.click_workspace("explore")
        assert user.form.rows["beta"].field.text() == "0.75"
        assert count(VERMILION, user.explore.time_series.canvas) > 300
        user.menu(tr("Quit"))
        assert (is_asking(user), user.window.isVisible()) == (False, False)
