"""The Analyse workspace."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Change
from core.csv_output import columns_csv
from gui.analyse.map_figure import flatness
from gui.export.figure_files import PageSize, figure_image
from gui.plots.colors import BLUE, PURPLE, VERMILION
from gui.theme import LIGHT
from tests.core.models import age_groups, asymptomatic, catalogue_scenario, scenario_of
from tests.gui.user import LEFT, count, is_near, pixels, point_of, show

PAGES = ["R₀", "Equilibria", "Phase portrait", "Bifurcations", "Map", "Sweep"]


def type_value(user, name, text):
    user.type(user.window.tabs.currentWidget().panel.form.rows[name].field, text)


def test_r0_has_its_formula_matrices_curve_and_levers(user):
    show(user, "seir_newborn_vaccination", "below_threshold")
    page = user.open_page("analyse", "R₀")
    assert page.formula.formulas.accessibleDescription() == "R0 = beta*epsilon*N*(1 - p)/((epsilon + mu)*(gamma + mu))"
    assert count(LIGHT.ink, page.formula.formulas, 90) > 500
    assert [row[0] for row in page.formula.numbers.texts()] == ["", "F", "", "V", ""]
    assert ["p", "−1", "p > 0.794"] in page.levers.texts()
    bars = page.elasticity.canvas
    assert is_near(BLUE, bars, -0.5, bars.figure.y.ruler.names.index("p"))
    assert page.over_time.canvas.figure.traces[0].y[0] == pytest.approx(4.8534265 * user.scenario.initial["S"] / 100)
    user.click(page.formula.copy)
    assert r"\begin{pmatrix}" in QApplication.clipboard().text()
    type_value(user, "p", "0.9")
    assert page.outlook.r0.value == "0.485"
    assert ["p", "−9", "p > 0.794"] in page.levers.texts()


def test_a_formula_too_long_falls_back_to_numbers(user):
    user.session.state.edit(age_groups(4))
    page = user.open_page("analyse", "R₀")
    assert "computed from the numbers" in page.formula.notes.text()
    assert len(page.formula.numbers.texts()) == 9


def test_equilibria_are_listed_and_one_can_be_chosen_and_loaded(user):
    show(user, "sir_beds", "oscillation")
    page = user.open_page("analyse", "Equilibria")
    names = [row[:2] for row in page.table.texts()[1:]]
    assert names == [["Disease-free", "stable node"], ["Endemic 1", "saddle (unstable)"], ["Endemic 2", "stable focus"]]
    assert "every 53.3 days" in page.sentence.text
    QTest.keyClick(page.table, Qt.Key.Key_Up)
    user.settle()
    assert is_near(VERMILION, page.map.canvas, page.chosen.eigenvalues[0].real, 0)
    assert count(LIGHT.ink, page.jacobian.formulas, 90) > 500
    user.click(page.start)
    assert user.scenario.initial["I"] == pytest.approx(1.02 * 0.0045857, rel=1e-4)


def test_an_unphysical_equilibrium_is_shown_but_cannot_be_loaded(user):
    show(user, "sip", "example")
    page = user.open_page("analyse", "Equilibria")
    page.table.setCurrentCell(1, 0)
    user.settle()
    assert (page.table.texts()[2][0], page.start.isEnabled()) == ("Not physical", False)
    assert "saddle (unstable), not physical" in user.open_page("analyse", "Phase portrait").portrait.key.entries


def test_paths_can_be_added_without_a_mouse(user):
    page = user.open_page("analyse", "Phase portrait")
    user.click(page.more)
    assert set(dict(page.tables()["Paths"])["path"]) == set(range(1, 8))


def test_a_bifurcation_diagram_in_words_and_a_click_that_loads_a_point(user):
    show(user, "sir_beds", "oscillation")
    page = user.open_page("analyse", "Bifurcations")
    assert [row[:2] for row in page.points.texts()[1::2]] == [["Hopf", "0.02208923"], ["Fold", "0.03341882"]]
    assert page.sentence.text.startswith("Backward bifurcation")
    assert is_near(PURPLE, page.diagram.canvas, 0.0220892, 0.041037)
    diagram = page.analyses.diagram.current
    type_value(user, "b", "0.03")
    assert page.analyses.diagram.current is diagram
    user.click_plot(page.diagram.canvas, 0.0221, 0.041)
    assert user.scenario.parameters["b"] == pytest.approx(0.0220892274)
    user.click_plot(page.diagram.canvas, 0.01, 0.057)
    assert (user.scenario.parameters["b"], user.scenario.initial["I"]) == pytest.approx((0.01, 0.058), abs=2e-3)
    page.points.selectRow(2)
    user.click(page.load)
    assert user.scenario.parameters["b"] == pytest.approx(0.0334188213)


def test_a_bad_range_is_explained_and_exports_nothing(user):
    page = user.open_page("analyse", "Bifurcations")
    for text, words in (("5", "greater than its start"), ("-1", "marked in red")):
        user.type(page.range.low, text)
        assert words in page.diagram.veil.text()
        assert (page.diagram.exportable(), page.tables()) == (None, {})
    user.type(page.range.low, "0.1")
    assert page.points.texts()[1][:2] == ["Transcritical", "0.2"]
    assert page.diagram.exportable()


def test_a_schedule_asks_for_a_day(user):
    user.session.state.edit(replace(catalogue_scenario("sir"), changes=(Change("gamma", 50, 0.3),)))
    page = user.open_page("analyse", "Bifurcations")
    for day, threshold in (("10", "0.2"), ("60", "0.3")):
        user.type(page.day.field, day)
        assert page.points.texts()[1][1] == threshold


def test_a_map_is_read_and_clicked(user):
    page = user.open_page("analyse", "Map")
    canvas = page.chart.canvas
    assert is_near(VERMILION, canvas, 0.3, 0.3)
    low, high = (
        pixels(canvas)[at.y(), at.x()].sum() for at in (point_of(canvas, 0.1, 0.35), point_of(canvas, 0.9, 0.05))
    )
    assert high > 2 * low
    QTest.mouseClick(canvas.viewport(), LEFT, pos=point_of(canvas, 0.8, 0.1))
    user.settle()
    assert tuple(user.scenario.parameters.values()) == pytest.approx((0.8, 0.1), abs=0.01)
    user.choose(page.up.name, "β")
    assert (page.across.name.currentData(), canvas.figure.y.title[0]) == ("gamma", "β")
    user.choose(page.quantity, "Total")
    assert max(dict(page.tables()["Map"])["final_size"]) == pytest.approx(100_000)
    assert "still under way" in page.notices.text.text()


def test_a_sweep_takes_typed_values(user):
    page = user.open_page("analyse", "Sweep")
    user.type(page.values, "0,3; 0.5, 1")
    assert list(page.chart.key.entries) == ["β = 0.3", "β = 0.5", "β = 1"]
    assert [row[1] for row in page.table.texts()[1:]] == ["1.5", "2.5", "5"]
    user.type(page.values, "0.3 y 0.5")
    assert "semicolon" in page.problem.text()
    assert page.tables() == {}
    user.choose(page.name, "γ")
    assert len(page.chart.exportable().traces) == 5


def test_a_sweep_gives_r_on_day_0_where_immunity_sets_it_apart_from_r0(user):
    page = user.open_page("analyse", "Sweep")
    user.type(page.values, "0.3; 1")
    assert "R on day 0" not in page.table.texts()[0]
    user.session.state.edit(user.session.state.scenario.with_values({"S": 50_000, "R": 49_990}))
    user.settle()
    assert [row[1:3] for row in page.table.texts()] == [["R₀", "R on day 0"], ["1.5", "0.75"], ["5", "2.5"]]


def test_every_page_exports_figures_and_tables_of_a_users_model(user):
    user.session.state.edit(asymptomatic())
    for title in PAGES:
        page = user.open_page("analyse", title)
        for card in page.cards:
            assert count(LIGHT.card, figure_image(card.exportable(), PageSize(dpi=50)), 3) < 0.97 * 394 * 236, (
                card.title
            )
        assert page.tables()
        assert all(columns_csv(table).count(b"\n") > 1 for table in page.tables().values()), title


def test_a_model_without_infections_or_parameters_is_explained_on_every_page(user):
    user.session.state.edit(scenario_of({"X": 1}, [(None, "X", "1 / (1 + X)")]))
    veils = [user.open_page("analyse", title).cards[0].veil.text() for title in PAGES]
    for veil, words in zip(veils, ["not defined", "no equilibrium", "", "no parameter", "Both axes", ""], strict=True):
        assert words in veil


def test_the_map_opens_on_parameters_that_move_r0_and_explains_itself_when_flat(user):
    show(user, "seihrd")
    page = user.open_page("analyse", "Map")
    assert (page.across.name.currentData(), page.up.name.currentData()) == ("beta", "gamma")
    assert flatness(user.scenario.model, page.analyses.map.current) == []
    show(user, "sip")
    assert flatness(user.scenario.model, page.analyses.map.current)[0].startswith("R₀ is 0 all over this map")
    assert page.notices.isVisible()
