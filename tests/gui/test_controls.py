from datetime import date

import pytest
import shiboken6
from PySide6.QtCore import QEvent, QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Change, Scenario, catalogue_ids, load_model
from gui.plots.colors import VERMILION
from gui.state.slider_ranges import STEPS, donor_of, dragged, slider_range
from gui.theme import LIGHT
from tests.core.models import model_text
from tests.gui.user import LEFT, count


@pytest.mark.parametrize(("text", "value"), [("0,5", 0.5), ("1/15", 1 / 15), ("6.8e-3", 0.0068), ("40", 40)])
def test_a_typed_value_reaches_the_model_and_the_slider(user, text, value):
    gamma = user.form.rows["gamma"]
    user.type(gamma.field, text)
    assert user.session.results.exploration.trajectory.scenario.parameters["gamma"] == value
    assert gamma.slider.limits.value_at(gamma.slider.value()) == pytest.approx(value, rel=0.01)


def test_a_rate_shows_its_duration_and_keeps_its_exact_value(user):
    gamma = user.form.rows["gamma"]
    user.type(gamma.field, "1/15")
    QTest.keyClick(gamma.field, Qt.Key.Key_Return)
    assert (gamma.field.text(), gamma.unit.text()) == ("0.0666667", "1/day · 15 days")
    assert user.scenario.parameters["gamma"] == 1 / 15


def test_numbers_follow_the_systems_decimal_mark(user):
    QLocale.setDefault(QLocale("es_AR"))
    user.type(user.form.rows["beta"].field, "1.25")
    assert user.form.rows["beta"].field.text() == "1,25"


@pytest.mark.parametrize(("text", "reason"), [("abc", "not a number"), ("-1", "cannot be negative")])
def test_a_bad_value_is_explained_beside_it_and_marks_the_result_stale(user, text, reason):
    beta, canvas = user.form.rows["beta"], user.explore.time_series.canvas
    user.type(beta.field, text)
    assert beta.problem.isVisible()
    assert reason in beta.problem.text()
    assert count(LIGHT.error, beta) > 100
    assert count(VERMILION, canvas) == 0
    assert count("#f4d6be", canvas, within=15) > 300  # the last good curve, faded
    user.click(user.window.csv_button)
    assert "no up-to-date result" in user.window.banner.text.text()

    QTest.keyClick(beta.field, Qt.Key.Key_Escape)
    user.settle()
    assert (beta.field.text(), beta.problem.isVisible()) == ("0.5", False)
    assert count(VERMILION, canvas) > 300


def test_a_drag_is_one_step_of_undo(user):
    panel, start = user.explore.panel, user.scenario
    user.drag(user.form.rows["beta"].slider, 30)
    first = user.scenario
    user.drag(user.form.rows["beta"].slider, 30)
    user.click(panel.undo)
    assert user.scenario == first != start
    user.click(panel.undo)
    assert (user.scenario, panel.undo.isEnabled(), user.form.rows["beta"].field.text()) == (start, False, "0.5")
    user.click(panel.redo)
    assert user.scenario == first
    user.click(panel.reset)
    assert (user.scenario, panel.reset.isEnabled()) == (start, False)


def test_the_undo_key_works_from_a_number_field(user):
    user.type(user.form.rows["beta"].field, "0.9")
    QTest.keyClick(user.window.windowHandle(), Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert user.scenario.parameters["beta"] == 0.5


def test_a_click_on_the_groove_jumps_there_and_the_wheel_does_nothing(user):
    slider = user.form.rows["beta"].slider
    QTest.mouseClick(slider, LEFT, pos=QPoint(8 + (slider.width() - 16) * 3 // 4, 9))
    beta = user.scenario.parameters["beta"]
    assert (beta, user.session.state.dragging) == (pytest.approx(1.5, abs=0.02), False)
    turn = QWheelEvent(
        QPointF(), QPointF(), QPoint(), QPoint(0, 120), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
    )
    QApplication.sendEvent(slider, turn)
    assert user.scenario.parameters["beta"] == beta


def test_changes_over_time_are_added_edited_and_removed(user):
    user.click(user.form.changes.add)
    row = user.form.changes.rows[0]
    user.type(row.day, "12")
    user.type(row.value, "0")
    assert user.scenario.changes == (Change("beta", 12, 0),)
    assert user.explore.summary.peak_day.value == "12"
    user.choose(row.parameter, "γ")
    assert user.scenario.changes == (Change("gamma", 12, 0.2),)
    user.type(row.day, "500")
    assert "Beyond the horizon" in row.remark.text()
    user.click(row.remove)
    assert (user.scenario.changes, user.form.changes.rows) == ((), [])


def test_horizon_and_start_date(user):
    user.type(user.form.horizon, "10")
    assert user.explore.time_series.canvas.spans()[0] == (0, 10)
    assert user.explore.summary.peak_day.detail == "not reached in this run"
    user.click(user.form.start.check)
    user.form.start.field.setDate(date(2024, 2, 20))
    user.settle()
    assert user.scenario.start == date(2024, 2, 20)
    assert "Feb 24" in " ".join(user.explore.time_series.canvas.getAxis("bottom").ticks().values())


def test_the_picker_searches_describes_and_typesets(user):
    user.click(user.explore.panel.chooser.model)
    picker = user.dialog()
    QTest.keyClicks(picker.search, "MOSQUITO")
    user.wait_until(lambda: not picker.equations.worker.busy)
    assert picker.heading.text().startswith("Dengue")
    assert count(LIGHT.ink, picker.equations, within=60) > 1000
    QTest.keyClicks(picker.search, "zzz")
    assert not picker.use.isEnabled()
    user.type(picker.search, "dengue")
    assert user.scenario.model.id == "dengue"
    assert list(user.form.rows)[-1] == "I_v"


def test_a_presets_note_can_be_read_whole(user):
    panel = user.explore.panel
    user.choose(panel.chooser.preset, "Tabasco")
    user.click(panel.more)
    preset = user.scenario.model.presets["tabasco"]
    assert panel.note.text() == f"{preset.note}\nSource: {preset.source}"


def test_a_model_file_opens_and_a_bad_one_loses_nothing(user, tmp_path):
    text = model_text({"A": 5, "B": 0}, [("A", "B", "k * A")], {"k": 0.1}, head='name = "<b>Mine</b> & yours"')
    user.open_text(tmp_path / "mine.toml", text)
    assert (list(user.form.rows), user.explore.panel.chooser.model.text()) == (["k", "A", "B"], "<b>Mine</b> && yours")
    user.open_text(tmp_path / "bad.toml", text.replace("k * A", "kk * A"))
    assert "Did you mean “k”" in user.window.banner.text.text()
    assert user.scenario.model.id == "mine"


@pytest.mark.parametrize("model_id", catalogue_ids())
def test_every_slider_can_resolve_its_presets_values(model_id):
    model = load_model(model_id)
    for preset in model.presets:
        scenario = Scenario.of(model, preset)
        for name, value in {**scenario.parameters, **scenario.initial}.items():
            limits = slider_range(scenario, name).including(value)
            assert limits.value_at(limits.position_of(value)) == pytest.approx(value, rel=0.06), (preset, name)
            for position in (0, 1, STEPS):
                scenario.with_values({name: limits.value_at(position)})


def test_an_export_shortcut_waits_for_what_was_just_typed(user):
    field = user.form.rows["beta"].field
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, "0.9")
    QTest.keyClick(user.window.windowHandle(), Qt.Key.Key_E, Qt.KeyboardModifier.ControlModifier)
    user.settle()
    assert count(VERMILION, user.dialog().preview) > 100
    assert "β = 0.9" in user.explore.time_series.exportable().caption


def test_shift_drags_finely(user):
    slider = user.form.rows["beta"].slider
    at = user.grab_slider(slider)
    move = QMouseEvent(QEvent.MouseMove, QPointF(at + QPoint(3, 0)), QPointF(), Qt.NoButton, LEFT, Qt.ShiftModifier)
    QApplication.sendEvent(slider, move)
    QTest.mouseRelease(slider, LEFT, pos=at + QPoint(3, 0))
    assert user.scenario.parameters["beta"] == 0.506


def test_tab_follows_the_layout_after_a_change_of_model(user):
    user.pick_model("seir")
    user.window.activateWindow()
    user.explore.panel.chooser.preset.setFocus()
    visited = []
    for _ in range(3):
        QTest.keyClick(user.window.focusWidget(), Qt.Key.Key_Tab)
        visited.append(user.window.focusWidget())
    assert visited == [user.explore.panel.more, user.form.rows["beta"].field, user.form.rows["beta"].slider]


def test_arrow_keys_move_through_the_picker_from_its_search(user):
    user.click(user.explore.panel.chooser.model)
    QTest.keyClick(user.dialog().search, Qt.Key.Key_Down)
    assert user.dialog().heading.text() == str(load_model("sir_mass_action").name)


def test_ordering_the_tabs_keeps_no_handle_on_a_layouts_items(user):
    def handles():
        return sum(type(each).__name__ == "QWidgetItem" for each in shiboken6.getAllValidWrappers())

    before = handles()
    QTest.keyClick(user.form.rows["beta"].field, Qt.Key.Key_Tab)
    assert handles() == before


def test_dragging_the_immune_takes_them_from_their_own_population_and_no_further():
    sir = Scenario.of(load_model("sir")).with_values({"S": 500})
    assert dragged(sir, "R", 800).initial == {"S": 0, "I": 10, "R": 500}
    assert dragged(dragged(sir, "R", 800), "R", 0) == sir
    assert dragged(sir, "I", 20).initial["S"] == 500
    assert {donor_of(load_model("dengue"), name) for name in load_model("dengue").compartments} == {None, "S_h"}
