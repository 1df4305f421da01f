from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QDate

from core.i18n import set_language
from gui.fit.model_wording import comparison_rows, estimate_rows, r0_texts
from gui.forecast.projection_view import outlook_texts
from gui.plots.colors import VERMILION
from gui.state.estimate.fits import Fits
from tests.core.estimate.fit.problems import use_few_draws, use_few_starts
from tests.gui.user import count


@pytest.fixture(autouse=True)
def few_starts(monkeypatch):
    use_few_starts(monkeypatch)


@pytest.fixture
def page(user):
    user.window.show_workspace("data")
    user.click(user.button("Influenza in a boarding school"))
    return user.open_page("fit", "Fit a model")


def row_of(page, key):
    return next(row for row in page.free.rows if row.free.key == key)


def test_the_boarding_school_is_fitted_compared_projected_and_taken_to_explore(user, page, monkeypatch):
    fits = user.session.part(Fits)
    user.choose(page.loss, "Least squares")
    user.click(row_of(page, "I").tick)
    assert [row[:2] for row in page.numbers.estimates.texts()[1:]] == [["β", "1.669"], ["γ", "0.4435"], ["R₀", "3.764"]]
    assert count(VERMILION, page.plot.canvas) > 300
    assert page.plot.height() > 1.4 * page.numbers.height()
    assert len(page.numbers.models.texts()) == 1 + 3
    assert len(dict(page.tables()["The series and its fitted curves"])["expected"]) == 14

    fit, before = fits.latest, user.scenario
    user.click(page.apply)
    assert user.scenario == fit.scenario
    assert fits.fitting.current is fit
    user.click(page.explore)
    assert user.window.page is user.explore
    user.session.state.history.undo()
    assert user.scenario == before
    use_few_draws(monkeypatch)
    project_and_check(user)


def test_values_are_still_listed_when_nobody_starts_susceptible(user, page):
    user.session.state.edit(user.scenario.with_values({"S": 0, "I": 763}))
    user.settle()
    assert "leaves nobody in S" in page.refusal.text.text()
    assert row_of(page, "R").value.field.text() == "0"


def test_dragged_dates_a_change_of_beta_and_refusals(user, page):
    fits = user.session.part(Fits)
    user.drag_on_plot(page.plot.canvas, (13, 150), (10.2, 150))
    assert (fits.latest.count, page.dates.last.date.date()) == (11, QDate(1978, 2, 1))

    page.free.add.menu().actions()[0].trigger()
    user.settle()
    user.drag_on_plot(page.plot.canvas, (5, 150), (3, 150))
    assert [estimate.key for estimate in fits.latest.estimates] == ["beta", "beta@4", "gamma", "I"]
    assert fits.latest.scenario.start == date(1978, 1, 21)

    user.type(row_of(page, "gamma").low.field, "99")
    assert (page.tables(), page.plot.exportable()) == ({}, None)
    user.type(row_of(page, "gamma").low.field, "0.9")
    assert "γ sits on its bound" in page.remarks.warnings.text.text()

    page.dates.last.date.setDate(QDate(1978, 1, 24))
    user.settle()
    assert "Too few points" in page.refusal.text.text()
    assert page.tables() == {}
    assert not page.apply.isEnabled()


def test_numbered_weeks_with_an_incomplete_end_and_too_many_cases(user, tmp_path):
    cases = [2000, 5000, 14000, 30000, 52000, 60000, 50000, 36000, 24000, 17000, 2200, 9]
    user.open_text(tmp_path / "a.csv", "week,cases\n" + "".join(f"{n},{v}\n" for n, v in enumerate(cases, 11)))
    page = user.open_page("fit", "Fit a model")
    assert ("real population" in page.refusal.text.text(), page.figures.isVisible()) == (True, False)
    assert not page.below.isVisible()
    assert (page.dates.first.number.value(), page.dates.last.number.value()) == (11, 20)
    assert page.plot.canvas.figure.x.ruler.ticks(0, 70, 10)[14] == "13"
    user.click(row_of(page, "gamma").tick)
    page.free.add.menu().actions()[0].trigger()
    user.type(page.population.field, "5000000")
    assert row_of(page, "beta@32").day.number.value() == 15
    assert page.numbers.estimates.texts()[2][0] == "β from week 15"

    fit = page.fits.latest
    vague = replace(fit, reproduction=(replace(fit.r0, low=0, high=np.inf),))
    assert r0_texts(vague) == ("Unknown", "the data do not determine it")
    assert (estimate_rows(vague)[1][-1][-1], comparison_rows([(vague, 0)], vague)[1][0][5]) == (
        "Not to be trusted",
        "Unknown",
    )


def project_and_check(user):
    page = user.open_page("forecast", "Project a fit")
    user.type(page.days_ahead.field, "5")
    tables = {title: dict(columns) for title, columns in page.tables().items()}
    assert tables["Projection"]["date"][-1] == date(1978, 2, 9)
    check = {name: np.array(cells[-4:]) for name, cells in tables["Check on held-out dates"].items()}
    inside = ((check["report_lower"] <= check["observed"]) & (check["observed"] <= check["report_upper"])).sum()
    assert check["observed"].tolist() == [68, 29, 14, 4]
    assert page.figures[2].detail.startswith(f"{inside} of 4")
    assert count(VERMILION, page.past.canvas) > 300
    set_language("es")
    projection = page.state.ahead.current
    assert [texts[-1][:5] for texts in (*outlook_texts(projection, 0, None), r0_texts(projection.fit))] == ["95 %:"] * 3
