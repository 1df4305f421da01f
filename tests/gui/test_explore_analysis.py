"""R0, equilibria and the direction field in Explore."""

from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from core import Change
from gui.plots.colors import GREY, PURPLE, VERMILION
from gui.theme import LIGHT
from gui.widgets.slider import ValueSlider
from tests.core.models import INFECTION, catalogue_scenario, epidemic, open_sir
from tests.gui.user import LEFT, is_near, point_of, show


def test_key_figures_and_their_meaning(user):
    outlook = user.explore.summary.outlook
    assert (outlook.r0.value, outlook.herd_immunity.value) == ("2.5", "60\u202f%")
    groups = [("S", "I", "S * I / N", INFECTION), ("T", "I", "3 * T * I / N", INFECTION), ("I", None, "I / 2")]
    for scenario, value, words in (
        (catalogue_scenario("sir", beta=0.1), "0.5", "die out"),
        (catalogue_scenario("sir", beta=0.2), "1", "exactly 1"),
        (catalogue_scenario("sir", S=1000, R=9000), "2.5", "only 0.25"),
        (catalogue_scenario("sir_beds", "oscillation"), "0.996", "may persist"),
        (catalogue_scenario("sir", beta=0.19999), "0.99995", "die out"),
        (catalogue_scenario("sip", "example"), "40", "nobody stays susceptible"),
        (catalogue_scenario("sir_delays", beta=0.05, gamma=0.2, tau2=12), "0.25", "unstable"),
        (epidemic({"S": 90, "T": 10, "I": 0}, ["I"], groups, {}), "2", "go by R on day 0"),
        (catalogue_scenario("sir", gamma=0), "–", "not defined"),
        (open_sir("beta * S * I + k * S", beta=0.001, k=0.001), "9", "from outside"),
    ):
        user.session.state.edit(scenario)
        user.settle()
        assert (outlook.r0.value, words in outlook.sentence.text) == (value, True), outlook.sentence.text


def test_the_portrait_marks_equilibria_and_draws_nullclines(user):
    show(user, "sir_vital", "endemic")
    card = user.explore.phase_portrait
    assert list(card.key.entries) == ["dS/dt = 0", "dI/dt = 0", "saddle (unstable)", "stable focus"]
    assert is_near(PURPLE, card.canvas, 20.2, 0.79)
    assert card.field.nullclines[1][0] == pytest.approx(20.2)
    show(user, "seir")
    assert "Slice: E as at the dot" in card.key.entries


def test_a_click_starts_another_path_that_follows_the_sliders(user):
    card = user.explore.phase_portrait
    user.click_plot(card.canvas, 60_000, 5_000)
    before = next(trace for trace in card.canvas.figure.traces if trace.label == "Other starts")
    assert (before.x[0], before.y[0]) == (pytest.approx(60_000, abs=500), pytest.approx(5_000, abs=300))
    assert is_near(GREY, card.canvas, before.x[100], before.y[100])
    user.type(user.form.rows["beta"].field, "0.9")
    after = next(trace for trace in card.canvas.figure.traces if trace.label == "Other starts")
    assert after.y.max() > 1.5 * before.y.max()
    user.click(card.clear)
    assert "Other starts" not in [trace.label for trace in card.canvas.figure.traces]


def test_dragging_the_initial_point_keeps_the_population_and_is_one_undo(user):
    before, canvas = user.scenario, user.explore.phase_portrait.canvas
    user.drag_on_plot(canvas, (99_990, 10), (70_000, 12_000))
    initial = user.scenario.initial
    assert (initial["S"], initial["I"]) == (pytest.approx(70_000, abs=500), pytest.approx(12_000, abs=300))
    assert sum(initial.values()) == pytest.approx(100_000)
    user.menu("Undo")
    assert user.scenario == before
    user.drag_on_plot(canvas, (99_990, 10), (99_000, 15_000))
    assert (user.scenario.initial["R"], sum(user.scenario.initial.values())) == (
        pytest.approx(0),
        pytest.approx(100_000),
    )


def test_the_spectrum_at_an_equilibrium_moves_during_a_drag(user):
    show(user, "sir_vital", "endemic")
    card, slider = user.explore.eigenvalues, user.form.rows["beta"].slider
    user.choose(card.picker, "Disease-free")
    at = user.grab_slider(slider)
    QTest.mouseMove(slider, at - QPoint(6, 0))
    user.wait_until(lambda: user.session.results.is_current)
    growth = user.scenario.parameters["beta"] * 100 - 1.01
    assert growth < 3.9
    assert is_near(VERMILION, card.canvas, growth, 0)
    QTest.mouseRelease(slider, LEFT, pos=at - QPoint(6, 0))


def test_rates_five_decades_apart_stay_apart(user):
    show(user, "seiqvr", "saudi_arabia")
    card = user.explore.eigenvalues
    user.choose(card.picker, "Endemic")
    values = user.session.results.search.found.items[1].eigenvalues
    assert abs(values.real).max() > 5000 * abs(values.real).min()
    assert all(is_near(LIGHT.ink, card.canvas, value.real, value.imag) for value in values)
    assert point_of(card.canvas, 0, 0).x() - point_of(card.canvas, values[0].real, 0).x() > 30


def test_equilibria_are_those_of_the_values_at_the_cursor(user):
    user.session.state.edit(replace(catalogue_scenario("sis"), changes=(Change("beta", 50, 0.01),)))
    counts = []
    for day in (10, 60):
        user.session.results.move_cursor(day)
        user.settle()
        counts.append(len(user.session.results.search.complete.physical))
    assert counts == [2, 1]
    assert "day 60" in user.explore.phase_portrait.exportable().caption


def test_the_sentence_tells_r0_from_r_where_some_are_immune_at_the_start(user):
    show(user, "sir", S=59_990, R=40_000)
    assert user.explore.summary.outlook.sentence.text.startswith("R₀ is 2.5; from these initial values R is 1.5,")


def test_a_drag_ends_when_its_slider_is_taken_away(user):
    state, appearance = user.session.state, user.window.appearance
    for interrupt in (partial(show, user, "seir"), partial(appearance.choose_theme, "dark")):
        user.grab_slider(next(each for each in user.form.findChildren(ValueSlider) if each.isVisible()))
        assert state.dragging
        interrupt()
        user.settle()
        assert not state.dragging
