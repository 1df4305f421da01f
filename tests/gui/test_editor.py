from datetime import date, timedelta

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox
from scipy.integrate import solve_ivp

from core import load_model
from core.editor.library import Library
from gui.editor.text_view import syntax_colors
from gui.state.editor.draft import Draft
from gui.state.estimate.fits import Fits
from gui.state.own_models import OwnModels
from gui.theme import LIGHT
from tests.gui.user import choose_in_menu, count, paste

CONTROL = Qt.KeyboardModifier.ControlModifier
COMPARTMENTS, FLOWS, PARAMETERS, EXTRAS, GENERAL, TEXT = range(6)
RATE = "Rate (people a day)"


@pytest.fixture
def page(user):
    user.window.show_workspace("editor")
    user.settle()
    return user.window.page


def tab(user, index):
    user.click_tab(user.window.page.tabs.bar, index)
    return user.window.page.tabs.panel


def rows(user, index, section):
    return tab(user, index).lists[section]


def press_undo(user, modifiers=CONTROL):
    QTest.keyClick(user.window.windowHandle(), Qt.Key.Key_Z, modifiers)
    user.settle()


def own_names(user):
    return [str(model.name) for model in Library(user.session.settings.home / "models").models.values()]


STAGES = {"S": 99_980, "E": 0, "A": 0, "I": 20, "H": 0, "U": 0, "R": 0, "D": 0}
RATES = [
    ("S", "E", "beta * S * (I + kappa * A) / N"),
    ("E", "A", "p * sigma * E"),
    ("E", "I", "(1 - p) * sigma * E"),
    ("A", "R", "gamma * A"),
    ("I", "R", "(1 - h) * gamma * I"),
    ("I", "H", "h * gamma * I"),
    ("H", "U", "0.02 * H"),
    ("H", "R", "0.1 * H"),
    ("U", "R", "0.07 * U"),
    ("U", "D", "0.03 * U"),
]
VALUES = {"beta": "0.5", "kappa": "0,5", "p": "0.4", "sigma": "1/4", "gamma": "1/5", "h": "0.05"}


def admissions(beta):
    """Each day's, from equations written apart from Brote."""

    def slopes(_, y):
        s, e, a, i, _ = y
        new = beta * s * (i + 0.5 * a) / 100_000
        return [-new, new - e / 4, 0.4 * e / 4 - a / 5, 0.6 * e / 4 - i / 5, 0.05 * i / 5]

    return np.diff(solve_ivp(slopes, (0, 100), [99_980, 0, 0, 20, 0], t_eval=range(101), rtol=1e-10, atol=1e-10).y[4])


def build_eight_compartments(user, page):
    choose_in_menu(user, page.toolbar.start, "Nothing")
    paste(page.toolbar.name, "Asymptomatic and hospital")
    form = rows(user, COMPARTMENTS, "compartments")
    for name, people in STAGES.items():
        user.click(form.add)
        QTest.keyClicks(QApplication.focusWidget(), name)
        paste(form.rows[-1].fields["On day 0"], str(people))
        if name in "EAIHU":
            user.click(form.rows[-1].fields["Infected"])
    form = rows(user, FLOWS, "flows")
    for source, target, rate in RATES:
        user.click(form.add)
        row = form.rows[-1]
        user.choose(row.fields["Leaves"], source)
        user.choose(row.fields["Enters"], target)
        paste(row.fields[RATE], rate)
        if row.notes.offer.isVisible():
            user.click(row.notes.offer)
    assert "No flow is ticked as a new infection" in page.tabs.status.text.text()
    user.click(form.rows[0].fields["New infection"])
    user.click(form.rows[5].more)
    paste(form.rows[5].fields["Count it as"], "admissions")
    for row in rows(user, PARAMETERS, "parameters").rows:
        paste(row.fields["Value"], VALUES[row.fields["Symbol"].text()])
    paste(tab(user, GENERAL).fields["Days to simulate"], "100")


def test_eight_compartments_are_built_in_forms_then_analysed_and_fitted(user, page, tmp_path):
    build_eight_compartments(user, page)
    user.wait_until(lambda: page.preview.diagram.model is page.draft.review.model and not user.session.busy)
    assert page.tabs.status.text.text().startswith("No faults found")
    assert (len(page.preview.formulas.images), count(LIGHT.error, page.preview.diagram) > 10) == (9, True)
    user.click(page.toolbar.use)
    assert (user.window.page, dict(user.scenario.initial)) == (user.explore, STAGES)
    assert own_names(user) == ["Asymptomatic and hospital"]

    analysis = user.open_page("analyse", "R₀")
    assert float(analysis.outlook.r0.value) == 0.5 * (0.6 + 0.5 * 0.4) * 5
    assert analysis.formula.formulas.images

    days = (date(2024, 1, 1) + timedelta(day) for day in range(100))
    lines = [f"{day},{value:.0f}" for day, value in zip(days, admissions(beta=0.7), strict=True)]
    user.open_text(tmp_path / "admissions.csv", "\n".join(["date,admissions", *lines]))
    fitting = user.open_page("fit", "Fit a model")
    user.choose(next(iter(fitting.measures.boxes.values())), "admissions")
    user.click(next(row.tick for row in fitting.free.rows if row.free.key == "gamma"))
    fit = user.session.part(Fits).fitting.current
    assert (fit.scenario.model, fit.scenario.parameters["gamma"]) == (user.scenario.model, 0.2)
    assert fit.scenario.parameters["beta"] == pytest.approx(0.7, rel=0.01)


def test_forms_and_text_stay_in_step_and_faults_show_in_place(user, page):
    row = rows(user, FLOWS, "flows").rows[1]
    row.fields[RATE].setFocus()
    QTest.keyClick(row.fields[RATE], Qt.Key.Key_End)
    QTest.keyClicks(row.fields[RATE], " * rho")
    user.settle()
    assert (row.notes.offer.text(), count(LIGHT.error, row.fields[RATE]) > 200) == ("Add rho as a parameter", True)
    assert not page.toolbar.use.isEnabled()
    assert (page.preview.diagram_card.export.isEnabled(), page.tables(), page.cards[0].exportable()) == (
        False,
        {},
        None,
    )

    view = tab(user, TEXT)
    user.click(page.tabs.status.go)
    assert view.toPlainText()[view.textCursor().position() :].startswith('rho"')
    assert count(syntax_colors(LIGHT)[0], view) > 200
    QTest.keyClicks(view, '"')
    tab(user, FLOWS)
    assert page.tabs.unreadable.isVisible()
    user.click(page.tabs.status.go)
    press_undo(user)
    user.click(page.tabs.status.offer)
    QTest.keyClick(view, Qt.Key.Key_Home, CONTROL)
    QTest.keyClicks(view, "# mine")
    QTest.keyClick(view, Qt.Key.Key_Return)

    form = rows(user, PARAMETERS, "parameters")
    user.click(form.rows[2].up)
    user.type(form.rows[0].fields["Symbol"], "gamma")
    assert "It is still called beta" in form.rows[0].notes.error.text()
    user.type(form.rows[0].fields["Symbol"], "b")
    user.choose(form.rows[1].fields["Unit"], "fraction")
    user.type(form.rows[1].fields["Value"], "2")
    assert "from 0 to 1" in form.rows[1].notes.error.text()
    user.type(form.rows[1].fields["Value"], "1/2")
    model = page.draft.review.model
    assert {name: one.value for name, one in model.parameters.items()} == {"b": 0.5, "rho": 0.5, "gamma": 0.2}
    assert list(model.parameters) == ["b", "rho", "gamma"]
    assert model.presets["tabasco"].parameters["b"] == 1.0582
    assert tab(user, TEXT).toPlainText().split() == model.text.split()
    assert model.text.startswith("# mine\n")


def test_undo_acts_on_the_draft_only_while_it_is_on_view(user):
    user.type(user.form.rows["beta"].field, "0.9")
    user.window.show_workspace("editor")
    draft, form = user.session.part(Draft), rows(user, COMPARTMENTS, "compartments")
    before, built = draft.text, list(form.rows)
    user.type(form.rows[0].fields["Label"], "Healthy")
    user.click(form.rows[2].remove)
    after = draft.text
    form.rows[0].fields["Symbol"].setFocus()
    QTest.keyClicks(QApplication.focusWidget(), "?")
    press_undo(user)
    assert (form.rows[0].fields["Symbol"].text(), draft.text) == ("S", after)
    for _ in range(3):
        press_undo(user)
    assert (draft.text, user.scenario.parameters["beta"]) == (before, 0.9)
    assert form.rows == built, "deleting a row that Tab has visited corrupts memory"
    press_undo(user, CONTROL | Qt.KeyboardModifier.ShiftModifier)
    assert form.rows[0].fields["Label"].text() == "Healthy"
    user.window.show_workspace("explore")
    press_undo(user)
    assert ("Healthy" in draft.text, user.scenario.parameters["beta"]) == (True, 0.5)


def test_nothing_typed_is_lost(user, page):
    form = rows(user, PARAMETERS, "parameters")
    paste(form.rows[0].fields["Value"], "0.5x")
    paste(form.rows[1].fields["Symbol"], "2g")
    user.menu("Español")
    user.window.activateWindow()
    page = user.window.page
    first, second = page.tabs.panel.lists["parameters"].rows
    assert (first.fields["Valor"].text(), second.fields["Símbolo"].text()) == ("0.5x", "2g")
    assert "no es un número" in first.notes.error.text()
    typed = page.draft.text
    choose_in_menu(user, page.toolbar.start, "Cero")
    snapshot = page.draft.snapshot()
    press_undo(user)
    assert page.draft.text == typed

    recovered = Draft(user.session)
    recovered.restore(snapshot)
    assert (recovered.snapshot(), [work.text for work in recovered.shelved]) == (snapshot, [typed])
    choose_in_menu(user, page.toolbar.start, "El modelo actual")
    choose_in_menu(user, page.toolbar.start, "Borrador sin guardar")
    assert page.draft.text == typed


def test_the_other_forms_write_to_the_model(user, page):
    lists = tab(user, EXTRAS).lists
    user.click(lists["definitions"].add)
    user.type(lists["definitions"].rows[0].fields["Symbol"], "N")
    paste(lists["definitions"].rows[0].fields["Formula"], "S + I + R")
    user.click(lists["outputs"].add)
    paste(lists["outputs"].rows[0].fields["Formula"], "I(t - lag)")
    user.click(lists["outputs"].rows[0].notes.offer)
    paste(lists["outputs"].rows[0].fields["Label"], "Reported")
    user.click(lists["presets"].rows[0].remove)
    row = rows(user, COMPARTMENTS, "compartments").rows[1]
    user.click(row.more)
    user.choose(row.fields["Capacity"], "lag")
    for title, text in (("Slider from", "9"), ("Label (Español)", "Enfermos"), ("Slider up to", "5")):
        paste(row.fields[title], text)
    assert "ends below its start" in row.notes.error.text()
    QTest.keyClicks(row.fields["Slider up to"], "0")
    model = page.draft.review.model
    sick = model.compartments["I"]
    assert (sick.low, sick.high, sick.label.en, sick.label.es) == (9, 50, "Infectious", "Enfermos")
    assert (model.capacities, model.outputs["y"].label.en, "example" in model.presets) == (
        {"I": "lag"},
        "Reported",
        False,
    )
    assert 'N = "S + I + R"' in model.text


def open_picker(user):
    user.window.show_workspace("explore")
    user.click(user.explore.panel.chooser.model)
    return user.dialog()


def test_an_own_model_is_kept_replaced_saved_opened_and_removed(user, tmp_path):
    user.click(open_picker(user).copy)
    page = user.window.page
    paste(page.toolbar.name, "Flu")
    user.click(page.toolbar.use)
    user.click(open_picker(user).edit)
    paste(page.toolbar.name, "Flu, again")
    user.click_and_name_file(page.toolbar.save, tmp_path / "shared.toml")
    user.click(page.toolbar.use)
    user.window.open_file(tmp_path / "shared.toml")
    assert own_names(user) == ["Flu, again"]
    assert [draft["saved"] for draft in page.draft.snapshot()] == [page.draft.text]

    picker = open_picker(user)
    user.click(picker.remove)
    user.click(user.button("Remove", picker.findChild(QMessageBox)))
    assert (own_names(user), picker.tree.topLevelItem(0).text(0)) == ([], "Basic")
    picker.reject()
    for name in ("Cold", "Cough"):
        user.open_text(tmp_path / "shared.toml", page.draft.text.replace("Flu, again", name))
        assert (own_names(user), str(user.scenario.model.name)) == ([name], name)


def test_a_damaged_model_stops_nothing_and_can_be_mended(user, tmp_path):
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "good.toml").write_text(load_model("sis").text, encoding="utf-8")
    (tmp_path / "models" / "bad.toml").write_text(load_model("sir").text + "[", encoding="utf-8")
    picker = open_picker(user)
    assert ("bad.toml" in picker.trouble.text(), picker.tree.topLevelItem(0).childCount()) == (True, 1)
    user.click(picker.new)
    page = user.window.page
    choose_in_menu(user, page.toolbar.start, "Damaged file: bad.toml")
    user.click(page.tabs.status.go)
    QTest.keyClick(page.tabs.panel, Qt.Key.Key_Backspace)
    user.click(page.toolbar.use)
    again = Library(tmp_path / "models")
    assert (list(again.models), again.damaged, user.session.part(OwnModels).damaged) == (["bad", "good"], {}, [])


def test_a_model_that_cannot_be_stored_is_still_used(user, page, tmp_path):
    (tmp_path / "models").write_text("in the way")
    user.click(page.toolbar.use)
    assert "my version" in str(user.scenario.model.name)
    assert "will be forgotten" in user.window.banner.text.text()
    assert page.draft.snapshot()


def test_the_diagram_and_the_equations_export(user, page, tmp_path, monkeypatch):
    monkeypatch.setattr("gui.editor.drawing_card.ask_where_to_save", lambda *asked: tmp_path / f"out.{asked[-1]}")
    for card, begins in ((page.preview.diagram_card, "tikzpicture"), (page.preview.equations_card, "align*")):
        for words in ("Save as SVG", "Save as LaTeX", "Copy LaTeX"):
            choose_in_menu(user, card.export, words)
        assert count(LIGHT.ink, QImage(str(tmp_path / "out.svg")), within=70) > 100
        assert rf"\begin{{{begins}}}" in QApplication.clipboard().text()
        assert QApplication.clipboard().text() == (tmp_path / "out.tex").read_text(encoding="utf-8")
