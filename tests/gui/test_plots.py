from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from scipy.integrate import quad
from scipy.special import lambertw

from core import catalogue_ids, load_model
from core.model.latex import equations
from gui.formatting import axis_number, number_text
from gui.plots.colors import BLUE, INDIGO, PURPLE, VERMILION, colors_of
from gui.plots.figure import INK, Shape, Style, Trace
from gui.plots.rulers import Calendar, Logarithmic, SignedLogarithmic
from gui.theme import LIGHT
from gui.typesetting import typeset
from tests.gui.user import LEFT, count, is_near, pixels, point_of, show, where_is


def test_every_preset_draws_a_readable_outbreak(user):
    for model in map(load_model, catalogue_ids()):
        for preset in model.presets:
            show(user, model.id, preset)
            color = colors_of(model)[user.session.results.exploration.figures.peak.compartments[0]]
            series, phase = user.explore.time_series.canvas, user.explore.phase_portrait.canvas
            assert point_of(series, 0, 0).y() - where_is(color, series, 45).nonzero()[0].min() > 20, (model, preset)
            assert np.ptp(where_is(color, phase, 45).nonzero()[0]) > 100, (model, preset)
            assert user.window.width() == 1366


def test_curves_pass_through_their_values_on_every_kind_of_axis(user):
    show(user, "sir", "tabasco")
    card, run = user.explore.time_series, user.session.results.exploration.trajectory
    s, i = (run.compartments[name][run.nearest(60)] for name in "SI")
    assert is_near(VERMILION, card.canvas, 60, i)
    factor = card.canvas.figure.right.ruler.factor
    assert any(is_near(BLUE, card.canvas, day, s / factor) for day in (59, 60, 61))
    assert is_near(VERMILION, user.explore.phase_portrait.canvas, s, i)
    user.click(card.log_axis)
    assert is_near(VERMILION, card.canvas, 60, i)
    assert is_near(BLUE, card.canvas, 60, s)


def test_curves_are_switched_from_the_legend(user):
    canvas = user.explore.time_series.canvas
    assert (count(VERMILION, canvas) > 300, count(PURPLE, canvas)) == (True, 0)
    user.click(user.button("I · Infectious"))
    user.click(user.button("New infections per day"))
    assert (count(VERMILION, canvas), count(PURPLE, canvas) > 300) == (0, True)


def test_a_total_is_added_from_the_menu(user):
    menu = user.button("More curves").menu()
    menu.aboutToShow.emit()
    assert [action.text() for action in menu.actions()] == ["New infections to date"]
    menu.actions()[0].trigger()
    assert count(PURPLE, user.explore.time_series.canvas, within=60) > 200


def test_the_peaks_day_and_date_agree(user):
    show(user, "sir", "tabasco", beta=1.06398)
    assert 113.95 < user.session.results.exploration.figures.peak.day < 114
    card = user.explore.summary.peak_day
    assert (card.value, card.detail) == ("114", "10 Jul 2020")


def test_days_or_dates(user):
    card = user.explore.time_series
    assert not card.date_axis.isEnabled()
    show(user, "sir", "tabasco")
    assert card.canvas.getAxis("bottom").ticks()[14] == "Apr 2020"
    user.click(card.date_axis)
    assert card.canvas.getAxis("bottom").ticks()[100] == "100"


def test_hovering_reads_the_values(user):
    card, run = user.explore.time_series, user.session.results.exploration.trajectory
    QTest.mouseMove(card.canvas.viewport(), point_of(card.canvas, 40, 50_000))
    user.wait_until(card.readout.isVisible)
    assert "day 40<" in card.readout.text()
    assert number_text(run.compartments["I"][run.nearest(40)]) in card.readout.text()


def test_the_cursor_links_the_three_plots(user):
    explore, run = user.explore, user.session.results.exploration.trajectory
    trail_at_peak = count(INDIGO, explore.eigenvalues.canvas)
    QTest.mouseClick(explore.time_series.canvas.viewport(), LEFT, pos=point_of(explore.time_series.canvas, 10, 50_000))
    user.settle()
    s, i = (run.compartments[name][run.nearest(10)] for name in "SI")
    assert (explore.time_bar.moment.text(), explore.time_bar.slider.value()) == ("day 10", 10)
    assert is_near(LIGHT.ink, explore.phase_portrait.canvas, s, i)
    growth = np.linalg.eigvals([[-0.5 * i / 1e5, -0.5 * s / 1e5], [0.5 * i / 1e5, 0.5 * s / 1e5 - 0.2]]).max()
    assert user.session.results.spectrum.eigenvalues.real.max() == pytest.approx(growth, rel=1e-3)
    assert is_near(LIGHT.ink, explore.eigenvalues.canvas, growth, 0)
    assert count(INDIGO, explore.eigenvalues.canvas) < trail_at_peak


def test_only_the_stable_half_is_shaded(user):
    canvas = user.explore.eigenvalues.canvas
    shaded = where_is(LIGHT.stable, canvas, within=1).sum(axis=0) > 50
    assert abs(shaded.nonzero()[0].max() - point_of(canvas, 0, 0).x()) <= 3
    assert shaded.sum() > 50


def test_play_and_pause(user):
    bar, results = user.explore.time_bar, user.session.results
    start = results.cursor
    user.click(bar.play)
    user.wait_until(lambda: results.cursor > start + 1)
    QTest.mouseClick(bar.play, LEFT)
    paused = results.cursor
    user.qtbot.wait(80)
    assert (results.cursor, bar.play.accessibleName()) == (paused, "Play")


def test_the_phase_portrait_takes_any_two_compartments(user):
    card, run = user.explore.phase_portrait, user.session.results.exploration.trajectory
    user.choose(card.pickers[0], "R")
    user.choose(card.pickers[1], "S")
    assert is_near(BLUE, card.canvas, *(run.compartments[name][run.nearest(38)] for name in "RS"))


def test_a_delay_model_shows_its_characteristic_roots_and_no_jacobian_at_the_cursor(user):
    card = user.explore.eigenvalues
    show(user, "sir_delays", beta=0.2561, gamma=0.0518, tau1=6, tau2=11)
    assert [card.picker.itemText(index) for index in range(card.picker.count())] == ["Disease-free"]
    assert is_near(VERMILION, card.canvas, 0.114276, 0)
    assert is_near(LIGHT.ink, card.canvas, -0.128147, 0.73276)
    assert "No field with delays" in user.explore.phase_portrait.key.entries
    show(user, "sir_delays", tau1=0, tau2=0)
    assert card.picker.currentText() == "At the cursor"


def test_a_stopped_run_says_so_and_draws_only_its_valid_part(user):
    show(user, "sir_delays", beta=0.6, gamma=0.2, tau1=2, tau2=10, S=990, I=10, R=0)
    canvas, summary = user.explore.time_series.canvas, user.explore.summary
    assert "stopped on day 29.24" in summary.notice.text()
    assert count(LIGHT.warning, summary, within=2) > 5000
    assert abs(where_is(VERMILION, canvas).nonzero()[1].max() - point_of(canvas, 29.24, 0).x()) < 5
    assert "stopped on day" in user.explore.time_series.exportable().caption


def test_axes_hold_during_a_drag_and_grow_on_overflow(user):
    canvas, slider = user.explore.phase_portrait.canvas, user.form.rows["beta"].slider
    spans, at = canvas.spans(), user.grab_slider(slider)
    QTest.mouseMove(slider, at - QPoint(10, 0))
    user.settle()
    assert canvas.spans() == spans
    QTest.mouseMove(slider, at + QPoint(80, 0))
    user.settle()
    assert canvas.spans()[1][1] > user.session.results.exploration.figures.peak.value
    QTest.mouseRelease(slider, LEFT, pos=at + QPoint(80, 0))
    assert canvas.spans()[1] == canvas.figure.y.span


def test_zoom_and_back(user):
    card = user.explore.time_series
    before, at = pixels(card.canvas), QPointF(300, 100)
    turn = QWheelEvent(
        at, card.canvas.mapToGlobal(at), QPoint(), QPoint(0, 480), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
    )
    QApplication.sendEvent(card.canvas.viewport(), turn)
    user.settle()
    assert np.ptp(card.exportable().x.span) < 90
    user.click(card.unzoom)
    assert card.canvas.spans()[0] == (0, 100)
    assert (pixels(card.canvas) != before).any(axis=2).mean() < 0.01


def test_key_figures(user):
    summary = user.explore.summary
    texts = [figure.value.replace("\u202f", " ") for figure in (summary.peak, summary.peak_day, summary.total)]
    # SIR's closed forms for R0 = 2.5, in fractions.
    peak = 0.6 + 0.4 * np.log(0.4 / 0.9999)
    day = quad(lambda s: 1 / (0.5 * s * (1 - s + 0.4 * np.log(s / 0.9999))), 0.4, 0.9999)[0]
    infected = 1 + lambertw(-2.5 * 0.9999 * np.exp(-2.5)).real / 2.5
    assert texts[:2] == [f"{1e5 * peak:,.0f}".replace(",", " "), f"{day:.1f}"]
    assert int(texts[2].replace(" ", "")) == pytest.approx(1e5 * infected, abs=3)  # the tail ends after day 100


def test_axis_labels():
    assert [axis_number(v).replace("\u202f", " ") for v in (1.2e6, 2500, 0.1 + 0.2, 1e-9, -0.0)] == [
        *("1.2 M", "2.5 k", "0.3", "10⁻⁹", "0")
    ]
    assert list(Logarithmic().ticks(-0.2, 2.3, 6).values()) == ["1", "10", "100"]
    assert Calendar(start=date(2019, 12, 15)).ticks(0, 1200, 4) == {17: "2020", 383: "2021", 748: "2022", 1113: "2023"}


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_every_models_equations_are_typeset(model_id):
    model = load_model(model_id)
    lines = equations(model)
    assert len(lines) >= len(model.compartments)
    assert all(b"<path" in typeset(f"{left} = {right}", "black") for left, right in lines)


def test_a_drag_far_out_and_back_leaves_the_curve_readable(user):
    show(user, "sir", "tabasco")
    canvas, slider = user.explore.time_series.canvas, user.form.rows["beta"].slider
    at = user.grab_slider(slider)
    for distance, tallest in ((80, 4e6), (1, 1e4)):
        QTest.mouseMove(slider, at + QPoint(distance, 0))
        user.settle()
        assert canvas.spans()[1][1] < tallest
        assert canvas.spans()[1][1] * (canvas.figure.right.ruler.factor if canvas.figure.right else 1) < 1e7
    QTest.mouseRelease(slider, LEFT, pos=at)


def test_curves_of_like_size_share_an_axis(user):
    show(user, "sir", beta=0.29)
    assert [trace.on_right for trace in user.explore.time_series.canvas.figure.traces] == [True, False, True]


def test_a_projectors_window_is_usable(user):
    user.menu("Español")
    user.window.resize(1024, 600)
    user.settle()
    assert (user.window.width(), user.window.height()) == (1024, 600)
    assert user.explore.time_series.canvas.height() > 150


def test_a_signed_log_axis_names_its_outermost_decade():
    ruler = SignedLogarithmic(1e-6)
    ticks = ruler.ticks(*ruler.place([-0.2, 0.12]), 4)
    assert {"−0.1", "0", "0.1"} <= set(ticks.values())
    assert np.diff(sorted(ticks)).min() > 1


def test_the_readout_lists_only_named_curves(user):
    card, days = user.explore.time_series, np.array([0.0, 40.0, np.nan, 100.0])
    traces = (
        Trace(days, days + 1, Style(INK), "curve"),
        Trace(days, days * np.nan, Style(INK), "gap"),
        Trace(days, days, Style(INK)),
        Trace(days, days, Style(INK, Shape.ARROWS), "arrows"),
        Trace(np.full(2, 40.0), np.arange(2.0), Style(INK), "marker"),
    )
    card.canvas.draw(replace(card.canvas.figure, traces=traces))
    QTest.mouseMove(card.canvas.viewport(), point_of(card.canvas, 40, 60_000))
    user.wait_until(card.readout.isVisible)
    assert card.readout.text().count("<tr>") == 1
    assert "<b>41</b>" in card.readout.text()


def test_a_title_is_no_longer_than_its_axis(user):
    canvas = user.explore.time_series.canvas
    canvas.draw(replace(canvas.figure, y=replace(canvas.figure.y, title="People who are infectious " * 4)))
    assert canvas.getAxis("left").labelText.endswith("…")
    assert canvas.getAxis("left").label.boundingRect().width() < canvas.height()
