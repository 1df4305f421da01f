import json
from datetime import timedelta

import numpy as np
import pytest

from core.data.series import Period
from core.estimate.forecast.forecasting import forecast
from core.estimate.forecast.result import Settings
from tests.core.estimate.forecast.cases import SUNDAY, csv_text, quantiles, saturday, series_of, wave

WEEKLY = wave().reshape(-1, 7).sum(axis=1)


@pytest.fixture
def on(brote, tmp_path):
    def run(text, command, *options):
        path = tmp_path / "file.csv"
        path.write_text(text, encoding="utf-8")
        return brote(command, path, *options)

    return run


def cells(outcome):
    assert outcome.status == 0, outcome.err
    return np.array([line.split(",") for line in outcome.out.splitlines()])


def line_list(daily):
    days = np.repeat(np.arange(len(daily)), daily.astype(int)).tolist()
    return "id,onset,sex\n" + "".join(f"{row},{SUNDAY + timedelta(day)},F\n" for row, day in enumerate(days))


def test_forecast_prints_the_fixed_columns(on):
    outcome = on(csv_text(wave()), "forecast", "--to", saturday(10), "--population", 90_000)
    table = cells(outcome)
    assert ",".join(table[0]) == "week_end,q0.025,q0.1,q0.25,q0.5,q0.75,q0.9,q0.975"
    assert table[1:, 0].tolist() == [str(saturday(week)) for week in range(11, 15)]
    expected = forecast(series_of(wave()[:70]), Settings(population=90_000))
    assert (table[1:, 1:].astype(float) == quantiles(expected)).all()
    assert "Method: Blend of damped trends" in outcome.err


def test_spanish_changes_the_messages_and_not_the_output(on, tmp_path):
    english = on(csv_text(wave()), "forecast", "--weeks", 8, "--drop-last", 2)
    spanish = on(csv_text(wave()), "forecast", "--weeks", 8, "--drop-last", 2, "--lang", "es", "--out", tmp_path / "o")
    assert len(cells(english)) == 9
    assert (tmp_path / "o").read_bytes().decode() == english.out
    assert "Método: Combinación" in spanish.err


def test_weeks_dated_by_their_first_or_last_day_give_one_forecast(on):
    by_sunday, by_saturday = (csv_text(WEEKLY, 7, first=first) for first in (SUNDAY, saturday(1)))
    table = cells(on(by_sunday, "forecast", "--to", saturday(15)))
    assert table[1, 0] == str(saturday(16))
    assert (table == cells(on(by_saturday, "forecast", "--to", saturday(15)))).all()


@pytest.mark.parametrize(
    ("past", "later", "step", "days_into_week"),
    [
        (wave(10), [0, 9e6, -4, 0] * 7, 1, 0),
        (np.cumsum(wave(10)), wave(10), 1, 0),
        (wave(10), 1e4 * np.arange(1, 900), 1, 0),
        (WEEKLY[:14], [9e6, 0], 7, 3),
        (np.cumsum(WEEKLY), [0, 0], 7, 1),
    ],
    ids=["new cases", "hides a running total", "feigns a running total", "unfinished week", "weekly running total"],
)
def test_rows_after_the_origin_change_nothing_not_even_the_guessed_kind(on, past, later, step, days_into_week):
    origin = saturday(len(past) * step // 7) + timedelta(days_into_week)
    whole, cut = (cells(on(csv_text(rows, step), "forecast", "--to", origin)) for rows in ([*past, *later], past))
    assert (whole == cut).all()


def test_later_rows_change_neither_the_guessed_period_nor_a_line_lists_zeros(on):
    weekly = csv_text(WEEKLY[:14], 7)
    then_daily = weekly + csv_text(wave(), first=saturday(16)).partition("\n")[2]
    assert (cells(on(then_daily, "forecast", "--to", saturday(14))) == cells(on(weekly, "forecast"))).all()
    daily = np.array([2, 1, 3, 0, 2, 0, 0] * 10)
    options = ("--date", "onset", "--to", saturday(8))
    whole, cut = (cells(on(line_list(rows), "forecast", *options)) for rows in (daily, daily[:56]))
    assert (whole == cut).all()
    assert whole[1, 4] == "8"


def test_a_kind_that_later_rows_contradict_is_flagged(on):
    outcome = on(csv_text([*wave(10), *1e4 * np.arange(1, 900)]), "forecast", "--to", saturday(10))
    assert "give --kind cumulative" in outcome.err


def test_the_rise_of_a_weekly_wave_is_not_taken_for_a_running_total(on):
    rising = np.round(100 * 1.2 ** np.arange(10))
    as_new = quantiles(forecast(series_of(rising, Period.WEEK), Settings()))
    outcome = on(csv_text(rising, 7), "forecast")
    assert (cells(outcome)[1:, 1:].astype(float) == as_new).all()
    assert "read as incidence (new in each period). Option: --kind" in outcome.err
    for name, options in (("total_cases", ()), ("cumulative", ()), ("cases", ("--kind", "cumulative"))):
        assert float(cells(on(csv_text(rising, 7, name), "forecast", *options))[1, 4]) < as_new[0, 3] / 3


def test_a_mistyped_date_still_names_its_week(on):
    text, sunday = csv_text(WEEKLY, 7), saturday(17) + timedelta(1)
    for slip in (-4, 2):
        assert (
            cells(on(text.replace(str(sunday), str(sunday + timedelta(slip))), "forecast"))
            == cells(on(text, "forecast"))
        ).all()


def test_numbered_weeks_are_forecast_by_number(on):
    text = "week,new_cases\n" + "".join(f"{week},{total:.0f}\n" for week, total in enumerate(WEEKLY, 1))
    assert cells(on(text, "forecast", "--weeks", 2))[1:, 0].tolist() == ["21", "22"]


@pytest.mark.parametrize("command", ["forecast", "backtest"])
@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (csv_text(wave()), ("--window", 7), "Remove the trailing sum"),
        (csv_text(wave()), ("--to", "2019-01-01"), "Choose a date some weeks later"),
        (csv_text(wave()), ("--weeks", 9), "1 to 8"),
        (csv_text(wave(), name="active"), (), "needs new cases"),
        (csv_text(np.zeros(70)), (), "no cases"),
        (csv_text([3, 1, 4]), (), "Add data"),
    ],
    ids=["window", "too early", "weeks", "prevalence", "zeros", "short"],
)
def test_bad_input_gets_status_2_and_a_remedy(on, command, text, options, message):
    outcome = on(text, command, *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err.splitlines()[-1]


def test_an_origin_long_after_a_line_list_is_refused(on):
    outcome = on(line_list(np.full(40, 2)), "forecast", "--date", "onset", "--to", "9999-12-31")
    assert outcome.status == 2
    assert "more than 28 days" in outcome.err


def test_backtest_gives_a_summary_each_forecast_or_both(on):
    options = ("backtest", "--weeks", 2, "--first-origin", saturday(8), "--last-origin", saturday(12))
    summary, each = (cells(on(csv_text(wave()), *options, *more)) for more in ((), ("--each",)))
    both = json.loads(on(csv_text(wave()), *options, "--json").out)
    assert summary[:, :2].tolist() == [["weeks_ahead", "forecasts"], ["1", "5"], ["2", "5"]]
    scores = each[1:, -2:].astype(float)
    assert float(summary[1, 4]) == pytest.approx(scores[::2, 0].sum() / scores[::2, 1].sum())
    assert both["relative_score"] == pytest.approx(scores[:, 0].sum() / scores[:, 1].sum())
    assert [list(both["weeks"][0]), list(both["forecasts"][0])] == [summary[0].tolist(), each[0].tolist()]
