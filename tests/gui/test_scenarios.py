from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core.plan.interventions.plans import Intervention, Kind
from gui.plan.figures import plan_color
from gui.plan.intervention_wording import assumptions
from tests.core.models import INFECTION, catalogue_scenario, epidemic
from tests.gui.user import LEFT, is_near, show


def drag_band(user, strip, lane, start, end):
    first, last = (strip.point_at(day, lane).toPoint() for day in (start, end))
    QTest.mousePress(strip, LEFT, pos=first)
    for point in ((first + last) / 2, last):
        QTest.mouseMove(strip, point)
    QTest.mouseRelease(strip, LEFT, pos=last)
    user.settle()


def spans(page):
    return [(one.start, one.end) for one in page.editor.plan.interventions]


def names(page):
    return [cells[0].removesuffix(" *") for cells in page.table.texts()[2:]]


def assert_a_refused_value_veils_the_answer(user, page, fields):
    for field in (page.watch_bar.capacity, page.baseline.horizon, fields.amount, fields.end):
        user.type(field, "x")
        assert "marked in red" in page.cards[0].veil.text()
        assert (page.cards[0].exportable(), page.tables()) == (None, {})
        QTest.keyClick(field, Qt.Key.Key_Escape)
        user.wait_until(page.cards[0].exportable)


def test_bands_are_moved_stretched_drawn_and_typed(user):
    page = user.open_page("plan", "Scenarios")
    assert (spans(page), page.table.texts()[2][2]) == ([(16, 80)], "6836")
    assert is_near(plan_color(0), page.plot.canvas, 47, 6836)
    drag_band(user, page.bands, 0, 40, 45)
    assert spans(page) == [(21, 85)]
    assert page.table.texts()[2][2] != "6836"
    user.menu("Undo")
    drag_band(user, page.bands, 0, 16, 10)
    drag_band(user, page.bands, 0, 80, 100)
    drag_band(user, page.bands, 1, 50, 30)
    assert spans(page) == [(10, None), (30, 50)]
    QTest.keyClick(page.bands, Qt.Key.Key_Down)
    QTest.keyClick(page.bands, Qt.Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    assert spans(page)[1] == (30, 51)

    user.session.state.edit(replace(user.scenario, start=date(2020, 3, 1)))
    fields = page.interventions.rows[1].fields
    user.type(fields.end, "2020-03-02")
    assert "must end after" in fields.problem.text()
    user.type(fields.end, "45")
    user.type(fields.start, "2020-03-21")
    user.type(fields.amount, "25")
    assert page.editor.plan.interventions[1] == Intervention(Kind.CUT, 0.25, 20, 45)
    assert (fields.end.text(), fields.problem.isVisible()) == ("2020-04-15", False)
    QTest.keyClicks(fields.amount, "9")
    user.click(page.interventions.rows[1].remove)
    assert spans(page) == [(10, None)]
    page.interventions.kinds[Kind.CUT].trigger()
    QTest.keyClicks(page.interventions.rows[1].fields.amount, "9")
    user.menu("Undo")
    assert spans(page) == [(10, None)]


def test_scenarios_are_named_copied_deleted_and_brought_back(user):
    page = user.open_page("plan", "Scenarios")
    panel = page.scenarios
    user.click(panel.add)
    user.type(panel.name, "example: VACCINATION")
    assert "taken" in panel.problem.text()
    user.type(panel.name, "<b>Care</b> & cure")
    page.interventions.kinds[Kind.HOLD].trigger()
    user.choose(page.interventions.rows[0].fields.parameter, "γ")
    user.click(panel.copy)
    assert page.editor.plan.interventions == (Intervention(Kind.HOLD, 0.1, 10, None, "gamma"),)
    assert page.table.texts()[-1][3].startswith("−")
    before = names(page)
    assert before[2:] == ["<b>Care</b> & cure", "<b>Care</b> & cure (copy)"]
    for _ in before:
        user.click(panel.delete)
    assert names(page) == []
    for _ in before:
        user.click(panel.restore)
    assert names(page) == before

    show(user, "seihrd")
    assert (len(names(page)), page.watch_bar.capacity.text(), page.table.texts()[1][6]) == (2, "2000", "2679")
    show(user, "sir")
    assert names(page) == before
    assert dict(page.tables()["Comparison of scenarios"])["scenario"] == ["baseline", *before]


def test_the_least_effort_becomes_a_scenario_in_one_click(user):
    page = user.open_page("plan", "Least effort")
    assert page.headline.text() == "Cut transmission by 32\u202f%"
    assert_a_refused_value_veils_the_answer(user, page, page.controls.fields)
    user.type(page.watch_bar.capacity, "30000")
    assert (page.headline.text(), page.add.isEnabled()) == ("Nothing is needed", False)
    user.click(page.controls.past_horizon)
    user.choose(page.controls.asked, "The latest start")
    user.type(page.controls.fields.amount, "10")
    user.type(page.watch_bar.capacity, "10000")
    assert (page.headline.text(), page.add.isEnabled()) == ("Nothing here is enough", False)
    user.type(page.controls.fields.amount, "40")
    user.click(page.add)
    assert not page.add.isEnabled()
    peak = page.efforts.search.current.outcome.peak
    scenarios = user.open_page("plan", "Scenarios")
    assert (names(scenarios)[-1], spans(scenarios)) == ("Start no later than day 22", [(22, None)])
    assert scenarios.editor.comparison.current.rows[-1].outcome.peak == pytest.approx(peak)


def test_a_refused_value_is_not_exported_and_the_table_shrinks_and_turns_before_it_hides_a_column(user):
    page = user.open_page("plan", "Scenarios")
    assert_a_refused_value_veils_the_answer(user, page, page.interventions.rows[0].fields)
    table = page.table
    usual, needed = table.font().pixelSize(), table.horizontalHeader().length()
    table.setFixedWidth(needed - 30)
    user.settle()
    assert table.font().pixelSize() < usual
    assert table.horizontalHeader().length() <= table.viewport().width()
    by_row = table.texts()
    table.setFixedWidth(480)
    user.settle()
    assert [cells[1:] for cells in table.texts()[1:]] == [list(cells) for cells in zip(*by_row[1:], strict=True)][1:]
    assert table.horizontalHeader().length() <= table.viewport().width()
    table.setFixedWidth(needed + 30)
    user.settle()
    assert (table.font().pixelSize(), table.texts()) == (usual, by_row)


def test_the_sentence_on_vaccines_says_where_the_vaccinated_of_each_group_go():
    def told(scenario):
        return " ".join(assumptions(scenario.model, {Kind.VACCINATE}))

    only = "Vaccines go only to the susceptible"
    assert told(catalogue_scenario("sir")) == f"{only} (S), and protect fully, at once and for life."
    assert told(catalogue_scenario("seirs")) == f"{only} (S), who at once join R and are protected as the model says."
    flows = [("A", "I", "A * I", INFECTION), ("B", "I", "B * I", INFECTION), ("A", "V", "A", 'name = "vaccinations"')]
    assert told(epidemic({"A": 5, "B": 5, "I": 1, "V": 0}, ["I"], flows, {})) == (
        f"{only} (A), who at once join V and are protected as the model says. "
        "They also go to B, whom they protect fully, at once and for life."
    )
