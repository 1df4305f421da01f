import numpy as np
import pytest
from PySide6.QtCore import QDate
from PySide6.QtTest import QTest

from core.estimate.forecast.backtest import backtest
from core.estimate.forecast.forecasting import forecast
from core.estimate.forecast.result import Settings
from gui.plots.colors import VERMILION
from gui.state.estimate import forecasts
from tests.core.estimate.forecast.cases import csv_text, saturday, series_of, wave
from tests.gui.user import LEFT, count, pixels


@pytest.fixture
def page_on(user, tmp_path):
    def open_page(text, file="cases.csv"):
        user.open_text(tmp_path / file, text)
        return user.open_page("forecast", "The coming weeks")

    return open_page


def blue_pixels(card):
    picture = pixels(card.canvas)
    return int((picture[:, :, 2] - picture[:, :, 0] > 25).sum())


def test_every_control_reaches_the_forecast_and_one_click_tests_it(user, page_on):
    page, series = page_on(csv_text(wave())), series_of(wave())
    controls = page.controls
    assert page.state.latest[0].forecast == forecast(series, Settings())
    assert "Blend of damped trends" in page.method.text()
    assert blue_pixels(page.fan) > 1000
    assert list(page.tables()) == ["Forecast of weekly totals"]
    assert "Not back-tested" in page.fan.exportable().caption

    user.click(page.backtest.start)
    user.choose(controls.weeks, "2 weeks")
    user.choose(controls.drop, "3 days")
    user.click(controls.origin.check)
    controls.origin.field.setDate(QDate(saturday(12)).addDays(2))
    user.click(controls.saturday)
    user.click(controls.limited)
    user.type(controls.population, "90000")
    settings = Settings(2, saturday(12), 3, 90_000)
    outlook, tested = page.state.latest
    assert (outlook.forecast, tested) == (forecast(series, settings), backtest(series, settings))
    assert page.score.value == f"{tested.overall.relative_score:.2f}"
    assert [row[-1] for row in page.table.texts()[1:]] == [f"{wave()[d : d + 7].sum():.0f}" for d in (84, 91)]
    assert count(VERMILION, page.fan.canvas, 60) > 10
    assert blue_pixels(page.past) > 1000
    assert len(page.tables()) == 3
    assert all(card.visibleRegion().boundingRect() == card.rect() for card in (page.fan, page.numbers, page.past))
    assert str(tested.verdict) in page.fan.exportable().caption

    user.choose(page.lead, "1 week")
    assert page.past.exportable().title == "Past forecasts, 1 week ahead"

    # Another series takes none of this one's choices, and no result of it.
    page_on(csv_text(wave(seed=2)), "other.csv")
    outlook, tested = page.state.latest
    assert (outlook.forecast.settings, tested) == (Settings(weeks=2), None)
    assert not page.past.isVisible()


def test_doubts_and_refusals_stand_beside_the_forecast(user, page_on):
    page = page_on(csv_text([500] * 20, 7))
    user.click(page.backtest.start)
    assert "did worse" in page.notices.text.text()

    page_on(csv_text(np.cumsum(wave(5))), "short.csv")
    assert "Check the kind" in page.notices.text.text()

    page_on(csv_text(np.zeros(70)), "zeros.csv")
    assert "no cases" in page.fan.veil.text()
    assert (page.tables(), page.fan.exportable(), page.state.latest) == ({}, None, (None, None))
    assert not page.backtest.start.isEnabled()


def test_an_earlier_wave_does_not_flatten_the_fan(user, page_on):
    page = page_on(csv_text([50_000, 9000, 2000, 300, 90, *[40, 50] * 5], 7))
    assert page.fan.canvas.figure.y.span[1] < 1000
    user.click(page.log_axis)
    assert len(page.fan.canvas.figure.traces[0].x) == 15


def test_the_example_is_forecast_and_a_slow_back_test_can_be_cancelled(user, monkeypatch):
    def endless(series, settings, progress):
        while True:
            progress(0.5)

    page = user.open_page("forecast", "The coming weeks")
    user.click(page.example)
    monkeypatch.setattr(forecasts, "backtest", endless)
    QTest.mouseClick(page.backtest.start, LEFT)
    user.wait_until(page.backtest.progress.cancel.isVisible)
    user.click(page.backtest.progress.cancel)
    assert list(page.tables()) == ["Forecast of weekly totals"]
    monkeypatch.setattr(forecasts, "backtest", backtest)
    user.click(page.backtest.progress.again)
    assert page.backtest.table.rowCount() == 4
