from dataclasses import replace
from itertools import pairwise

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core import Scenario, load_model
from core.plan.control.choices import Limits
from core.plan.control.shortest import shortest_intervention
from gui.plan.control.shortest_figures import regions_figure
from gui.plan.control.shortest_wording import phase_table
from gui.plots.colors import GREEN, VERMILION
from gui.state.plan.plans import Plans
from tests.core.models import catalogue_scenario
from tests.gui.user import count


def figures(page):
    return [figure.value for figure in page.key_figures]


def test_the_plan_follows_the_limits_and_a_refused_one_is_not_exported(user):
    page = user.open_page("plan", "Shortest intervention")
    assert figures(page)[:3] == ["Yes", "day 24.1", "day 39.1"]
    assert [line[0] for line in page.table.texts()[1:5]] == ["Wait", "Brake", "Hold at the cap", "Last push"]
    assert count(VERMILION, page.regions.canvas, within=50) > 300
    assert max(dict(page.tables()["Curves"])["I"]) == pytest.approx(10_000)

    user.type(page.limits.people.field, "2000")
    assert (page.limits.cap.field.text(), figures(page)[0]) == ("2", "No")
    user.type(page.limits.cut.field, figures(page)[3].split()[0])
    assert figures(page)[0] == "Yes"

    user.type(page.limits.cap.field, "250")
    assert (page.tables(), page.regions.exportable(), figures(page)[0]) == ({}, None, "–")
    QTest.keyClick(page.limits.cap.field, Qt.Key.Key_Escape)
    user.settle()
    assert figures(page)[0] == "Yes"
    user.type(page.limits.cap.field, "30")
    assert page.findings.text.startswith("No measures are needed")

    assert ("separate" in page.limits.relation.text(), page.limits.use_capacity.isVisible()) == (True, False)
    user.session.part(Plans).set_capacity(5000)
    assert page.limits.relation.text() == "Scenarios has another capacity: 5000."
    user.click(page.limits.use_capacity)
    assert (page.limits.cap.field.text(), page.limits.relation.text()) == ("5", "It equals the capacity in Scenarios.")


def test_one_click_leads_from_a_model_that_does_not_fit_to_the_three_runs(user):
    user.session.open_model(load_model("seir"))
    page = user.open_page("plan", "Late information")
    assert "(E)" in page.reason.text()
    assert (page.tables(), page.infectious.exportable()) == ({}, None)
    user.click(page.switch)
    assert user.scenario.model.id == "sir_delayed_control"
    assert [cell.replace("\u202f", "") for cell in page.table.texts()[1][:3]] == ["Peak", "10000", "23352"]
    assert min(count(color, page.infectious.canvas) for color in (GREEN, VERMILION)) > 200
    assert not page.information.report.isVisible()
    user.type(page.panel.form.rows["tau2"].field, "0")
    assert dict(page.tables()["Side by side"])["start"][:2] == [24, 27]

    user.session.open_model(load_model("sir"))
    user.type(page.information.report.field, "1")
    assert dict(page.tables()["Side by side"])["start"][:2] == [24, 28]


def test_a_start_in_each_region_gets_that_regions_verdict():
    scenario, limits = Scenario.of(load_model("sir")), Limits(0.1, 0.35)
    verdicts = []
    for band in regions_figure(shortest_intervention(scenario, limits)).areas:
        at = abs(band.x - 70_000).argmin()
        found = set()
        for share in (0.01, 0.99):
            s, i = band.x[at], band.low[at] + share * (band.high[at] - band.low[at])
            start = replace(scenario, initial={"S": s, "I": i, "R": 100_000 - s - i})
            schedule = shortest_intervention(start, limits).schedule
            found.add((schedule.feasible, bool(schedule.measures)))
        verdicts.append(found)
    assert verdicts == [{(True, False)}, {(True, True)}, {(False, True)}]


def test_the_days_of_the_phases_add_up_as_they_are_shown():
    _, rows = phase_table(shortest_intervention(catalogue_scenario("sir", R=2113), Limits()), None)
    starts = [float(cells[1].removeprefix("day ")) for cells in rows]
    assert [float(cells[2]) for cells in rows[:-1]] == pytest.approx([b - a for a, b in pairwise(starts)])
