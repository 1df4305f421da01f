from datetime import date, timedelta

import pytest

from core.data.choices import WeekSystem
from core.data.series import Kind, Period

SUNDAY = date(2024, 3, 3)
WAVE = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128]
RISE = [1, 3, 7, 12, 20, 31, 45, 60, 72, 80]


def daily(values, name="casos", step=1):
    rows = (f"{SUNDAY + timedelta(step * n)},{value}\n" for n, value in enumerate(values) if value is not None)
    return f"fecha,{name}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("name", "values", "kind"),
    [
        ("casos", WAVE, Kind.INCIDENCE),
        ("total", WAVE, Kind.INCIDENCE),
        ("casos", RISE, Kind.CUMULATIVE),
        ("casos_nuevos", RISE, Kind.INCIDENCE),
        ("CasosAcumulados", WAVE, Kind.CUMULATIVE),
        ("casos activos", RISE, Kind.PREVALENCE),
        ("hospitalizados", WAVE, Kind.PREVALENCE),
        ("hospitalizados", RISE, Kind.CUMULATIVE),
        ("casos", [0] * 10, Kind.INCIDENCE),
    ],
)
def test_kind(load, name, values, kind):
    assert load(daily(values, name)).series.kind is kind


START = [2, 5, 9, 17, 30, 41, 77, 118, 190, 260]


@pytest.mark.parametrize(
    ("name", "values", "kind", "is_doubted"),
    [
        ("casos", START, Kind.INCIDENCE, True),
        ("Total", START, Kind.INCIDENCE, True),
        ("total de casos semanales", START, Kind.INCIDENCE, True),
        ("newcases", START, Kind.INCIDENCE, False),
        ("hospitalizados", START, Kind.PREVALENCE, True),
        ("total_cases", START, Kind.CUMULATIVE, True),
        ("casos", [*START, 290, 301, 305], Kind.CUMULATIVE, True),
        ("casos", range(10, 100, 10), Kind.CUMULATIVE, True),
        ("casos", [n**2 for n in range(25)], Kind.CUMULATIVE, True),
        ("casos nuevos", range(10, 260, 10), Kind.INCIDENCE, True),
        ("Nuevo León", range(10, 700, 10), Kind.CUMULATIVE, False),
        ("casos", [*range(10, 500, 10), 0], Kind.CUMULATIVE, True),
        ("casos", [1] * 15 + [2] * 15, Kind.CUMULATIVE, True),
        ("casos", [0] * 15 + [1], Kind.INCIDENCE, False),
    ],
)
def test_kind_of_rising_weeks(load, name, values, kind, is_doubted):
    result = load(daily(values, name, step=7))
    assert (result.series.kind, "Check the kind" in result.warned) == (kind, is_doubted)


def test_a_files_name_does_not_outweigh_a_long_climb(load):
    assert load(daily(range(1, 99)), "reporte_diario.csv").series.kind is Kind.CUMULATIVE
    assert load(daily(START), "reporte_diario.csv").series.kind is Kind.INCIDENCE


@pytest.mark.parametrize("twin", ["acumulado", "casos_acumulados"])
def test_cases_beside_their_running_total_are_new(load, twin):
    content = daily([f"{value},{sum(START[: n + 1])}" for n, value in enumerate(START)], f"casos,{twin}")
    result = load(content, value="casos")
    assert (result.series.kind, result.warned) == (Kind.INCIDENCE, "")


def test_asking_for_differences_tells_the_kind_or_is_told_of_it(load):
    assert load(daily(START, step=7), to_incidence=True).values[:3] == [3, 4, 8]
    assert "not converted" in load(daily(WAVE), to_incidence=True).warned


def test_kind_from_a_short_rise_is_flagged_and_can_be_changed(load):
    assert "Check the kind" in load(daily(RISE)).warned
    result = load(daily(RISE), kind=Kind.INCIDENCE)
    assert (result.series.kind, result.warned) == (Kind.INCIDENCE, "")


@pytest.mark.parametrize(("step", "period"), [(1, Period.DAY), (7, Period.WEEK), (3, Period.IRREGULAR)])
def test_period_and_spans(load, step, period):
    series = load(daily(WAVE, step=step)).series
    assert series.period is period
    assert set((series.ends - series.starts)[1:]) == {step}


def test_period_longer_than_the_dates_allow(load):
    assert load(daily(WAVE), period=Period.WEEK).asks == "period"


@pytest.mark.parametrize(
    ("name", "values", "words", "day"),
    [
        ("casos", [5, None, 6, 4], "absent", 1),
        ("casos", [5, 6, -2, 4], "Negative", 2),
        ("acumulados", [5, 9, 8, 12], "falls", 2),
        ("casos", [50, 60, 55, 900, 52, 58], "backlog", 3),
        ("casos", [50, 60] * 8 + [4], "incomplete", 16),
    ],
)
def test_findings_change_nothing(load, name, values, words, day):
    result = load(daily(values, name))
    (finding,) = (finding for finding in result.reading.findings if words in str(finding.message))
    assert finding.dates == (SUNDAY + timedelta(day),)
    assert result.values == [value for value in values if value is not None]


def test_quiet_weekends_and_fast_growth_are_no_findings(load):
    assert load(daily([10, 90, 95, 99, 92, 90, 12] * 4)).warned == ""
    assert load(daily([3**n for n in range(9)], "nuevos")).warned == ""


def test_findings_outside_the_range_are_left_out(load):
    assert load(daily([5, -1, 6, 4, 5]), from_date=SUNDAY + timedelta(2)).warned == ""


def test_window_is_taken_before_the_cut(load):
    series = load(daily(WAVE), window=3, from_date=SUNDAY + timedelta(3), to_date=SUNDAY + timedelta(4)).series
    assert series.values.tolist() == [8 + 26 + 76, 26 + 76 + 225]
    assert (series.days.tolist(), series.starts.tolist(), series.ends.tolist()) == ([0, 1], [-2, -1], [1, 2])
    assert (series.kind, series.window) == (Kind.PREVALENCE, 3)


def test_window_counts_calendar_days(load):
    result = load(daily([5, 2, None, 4, 8, 1]), window=2)
    assert result.points == {"2024-03-04": 7, "2024-03-07": 12, "2024-03-08": 9}
    assert "need a missing value were left out. Dates: 2" in result.said


def test_window_of_weeks(load):
    assert load(daily([5, 2, 4], step=7), window=14).values == [7, 6]
    assert load(daily([5, 2, 4], step=7), window=5).asks == "window"


def test_cumulative_to_incidence(load):
    result = load(daily([10, 14, None, 20, 19], "acumulados"), to_incidence=True)
    assert result.points == {"2024-03-04": 4, "2024-03-06": 6, "2024-03-07": -1}
    assert (result.series.ends - result.series.starts).tolist() == [1, 2, 1]
    assert (result.series.kind, result.reading.used.kind) == (Kind.INCIDENCE, Kind.CUMULATIVE)


def test_a_running_total_is_never_summed(load):
    assert load(daily([10, 14, 20, 29], "acumulados"), window=2).values == [10, 15]
    assert load(daily(WAVE, "activos"), weekly_totals=True).asks == "kind"


def test_weekly_totals_are_of_whole_weeks(load):
    content = daily([None, *[1] * 6, *[2] * 7, 3, None, *[3] * 5, *[4] * 7, 5], "nuevos")
    result = load(content, weekly_totals=True)
    assert result.points == {"2024-03-10": 14, "2024-03-24": 28}
    assert (result.series.starts.tolist(), result.series.ends.tolist()) == ([0, 14], [7, 21])
    iso = load(content, weekly_totals=True, week_system=WeekSystem.ISO)
    assert iso.points == {"2024-03-04": 8, "2024-03-11": 15, "2024-03-25": 29}


def test_moving_mean(load):
    series = load(daily([4, 2, 6, None, 1, 3]), moving_mean=2).series
    assert (series.values.tolist(), series.mean_of) == ([3, 4, 2], 2)
    assert (series.ends - series.starts).tolist() == [2, 2, 2]


@pytest.mark.parametrize(
    "choice",
    [{"window": 0}, {"moving_mean": 99}, {"population": float("nan")}, {"year": 24}, {"to_date": date(2020, 1, 1)}],
)
def test_choices_that_do_not_fit(load, choice):
    assert load(daily(WAVE), **choice).asks == next(iter(choice))


@pytest.mark.parametrize("content", ["fecha,casos\n2024-03-01,5\n2024-03-02,7\n", "día,casos\n1,5\n2,7\n"])
def test_arrays_are_floats(load, content):
    series = load(content).series
    arrays = [series.days, series.values, series.starts, series.ends, series.numbers]
    assert {str(array.dtype) for array in arrays if array is not None} == {"float64"}


def test_large_counts_in_messages_are_grouped(load):
    assert "Population: 1\u202f234\u202f567," in load("fecha,casos,población\n2024-03-01,5,1234567\n").said
