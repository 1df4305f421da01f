import pytest

from core.data.choices import WeekSystem
from core.data.series import Period


def column(cells, name="fecha"):
    return f"{name};casos\n" + "".join(f"{cell};{place + 1}\n" for place, cell in enumerate(cells.split("|")))


@pytest.mark.parametrize(
    "cells",
    [
        "2024/3/12|2024.03.13",
        "12/03/2024|13/03/2024",
        "3/12/24|3/13/24",
        "12.03.2024|13.03.2024",
        "2024-03-12T23:59:59Z|2024-03-13 00:00:00.000-06:00",
        "12/3/2024 11:00 p. m.|13/3/2024 1:00:00 AM",
        "20240312|20240313.0",
        "12032024|13032024",
        "45363|45364,75",
        "1710201600|1710288000000",
        "12 de marzo de 2024|miércoles, 13 de Marzo del 2024",
        "12 de março de 2024|quarta-feira, 13 de março de 2024",
        "March 12th, 2024|Wed Mar 13 00:00:00 CST 2024",
        "mar., 12 mar. 2024|13-mar-24",
        "12MAR2024:00:00:00|13MAR2024",
        "2024-03-12*|2024-03-13",
    ],
)
def test_ways_to_write_a_day(load, cells):
    assert load(column(cells)).points == {"2024-03-12": 1, "2024-03-13": 2}


def test_order_in_doubt_is_asked(load):
    content = column("01/03/2024|02/03/2024|03/03/2024")
    assert load(content).reading.question.options == (True, False)
    assert load(content, day_first=True).dates[0] == "2024-03-01"
    assert load(content, day_first=False).dates[0] == "2024-01-03"


def test_order_comes_from_rows_that_were_not_chosen_too(load):
    content = "fecha,zona,casos\n01/03/2024,A,5\n13/03/2024,B,1\n"
    assert load(content, where={"zona": "A"}).points == {"2024-03-01": 5}


def test_two_orders_in_a_column(load):
    content = column("13/03/2024|14/03/2024|03/15/2024")
    assert load(content).asks == "day_first"
    assert load(content, day_first=False).asks == "day_first"
    assert "03/15/2024" in load(content, day_first=True).warned


def test_short_year_first(load):
    result = load(column("20-03-01|20-03-02|20-03-03|20-03-14"))
    assert result.dates[-1] == "2020-03-14"
    assert "year-month-day" in result.warned


def test_dates_half_converted_by_a_spreadsheet(load):
    result = load(column("2024-10-03|2024-11-03|2024-12-03|13/03/2024|14/03/2024"))
    assert "swapped" in str(result.reading.question.message)


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("SE", "202053|202101"),
        ("SEMANAEPIDEMIOLOGICA", "2053|2101"),
        ("SE", "202.053|202.101"),
        ("periodo", "202053|202101"),
        ("semana", "2020-53|2021-01"),
        ("semana", "53/2020|1/2021"),
        ("x", "2020-W53|2021W1"),
        ("x", "SE 53-2020|Semana 1 de 2021"),
        ("semana", "27/12/2020 - 02/01/2021|03/01/2021 al 09/01/2021"),
    ],
)
def test_weeks_with_their_year(load, name, cells):
    result = load(column(cells, name))
    assert result.dates == ["2020-12-27", "2021-01-03"]
    assert result.series.period is Period.WEEK


def test_iso_weeks(load):
    assert load(column("202053|202101", "SE"), week_system=WeekSystem.ISO).dates == ["2020-12-28", "2021-01-04"]
    assert load(column("202053|202101", "iso_week")).dates == ["2020-12-28", "2021-01-04"]


def test_a_week_53_that_its_year_lacks(load):
    result = load("ano,semana,casos\n2023,51,1\n2023,52,2\n2023,53,3\n2024,1,4\n")
    assert result.points == {"2023-12-17": 1, "2023-12-24": 2, "2023-12-31": 4}
    assert "(line 4)" in result.warned


@pytest.mark.parametrize("year", ["2024", "2024.0", '"2,024"', "2.024E+03", "24"])
def test_year_and_week_columns(load, year):
    assert load(f"AÑO,SEMANA,casos\n{year},1,5\n{year},02,6\n").dates == ["2023-12-31", "2024-01-07"]


def test_year_written_once_for_its_weeks(load):
    content = "año,semana,casos\n2023,50,1\n,51,2\n,52,3\n2024,1,4\n,2,5\n"
    assert load(content).points["2024-01-07"] == 5


def test_year_of_labelled_weeks(load):
    content = column("Semana 01|SE2", "x")
    assert load(content).asks == "year"
    assert load(content, year=2024).dates[0] == "2023-12-31"
    assert load("Dengue, 2024\nActualizado en enero de 2025\n" + content).dates[0] == "2023-12-31"
    assert load("Descargado el 03/01/2025\n" + content).asks == "year"
    assert load("Temporada 2023-2024\n" + content).reading.question.options == (2023, 2024)


@pytest.mark.parametrize("cells", ["51|52|1|2", "2|1|52|51"])
def test_a_season_runs_into_the_next_year(load, cells):
    content = column(cells, "semana")
    assert load(content).asks == load("Influenza 2024\n" + content).asks == "year"
    assert load(content, year=2023).dates == ["2023-12-17", "2023-12-24", "2023-12-31", "2024-01-07"]


def test_weeks_start_over_for_a_year_but_not_for_a_region(load):
    weeks = [*range(1, 53)] * 2
    assert len(load(column("|".join(map(str, weeks)), "SE"), year=2022).values) == 104
    rows = "".join(f"{'AB'[place // 52]},{week},1\n" for place, week in enumerate(weeks))
    assert load("zona,SE,casos\n" + rows, year=2022).values == [2] * 52


def test_bare_weeks_of_two_years_are_not_summed(load):
    assert load(column("|".join(map(str, [*range(1, 53)] * 2)), "semana")).asks == "year"


def test_a_column_for_each_year(load):
    content = "Semana,2022,2023,2024\n1,5,6,7\n2,8,9,10\n3,1,2,3\n"
    assert load(content).reading.question.options == ("2022", "2023", "2024")
    assert load(content, value="2023").points == {"2023-01-01": 6, "2023-01-08": 9, "2023-01-15": 2}


@pytest.mark.parametrize(
    "content",
    [
        column("2023-12|2024-01|2024-02"),
        column("202312|202401|202402", "mes"),
        column("12/2023|01/2024|02/2024"),
        column("dic-23|ene-24|feb-24"),
        column("Dezembro/2023|2024/Jan|February 2024"),
        column("2023-12-01|2024-01-01|2024-02-01"),
        "año,mes,casos\n2023,12,1\n2024,1,2\n2024,2,3\n",
        "año,mes,casos\n2023,Diciembre,1\n2024,Enero,2\n2024,Febrero,3\n",
    ],
)
def test_months(load, content):
    result = load(content)
    assert result.points == {"2023-12-01": 1, "2024-01-01": 2, "2024-02-01": 3}
    assert (result.series.ends - result.series.starts).tolist() == [31, 31, 29]


def test_week_or_month_is_asked(load):
    content = column("202401|202402|202403", "periodo")
    assert load(content).asks == "period"
    assert load(content, period=Period.MONTH).dates[1] == "2024-02-01"
    assert load(content, period=Period.WEEK).dates[1] == "2024-01-07"


def test_six_digit_days_are_not_taken_for_weeks(load):
    assert load(column("200301|200302|200313")).asks == "period"


def test_year_month_and_day_columns(load):
    content = "dia,mes,año,casos\n31,1,2024,5\n1,2,2024,6\n"
    assert load(content).points == {"2024-01-31": 5, "2024-02-01": 6}


@pytest.mark.parametrize("cells", ["30-dic|31-dic|1-ene", "Dec 30|Dec 31|Jan 1", "30/12|31/12|01/01"])
def test_days_without_a_year(load, cells):
    assert load(column(cells)).asks == "year"
    assert load(column(cells), year=2023).dates == ["2023-12-30", "2023-12-31", "2024-01-01"]


def test_years(load):
    series = load(column("2019|2020|2021", "año")).series
    assert (series.ends - series.starts).tolist() == [365, 366, 365]


@pytest.mark.parametrize(("name", "days"), [("día", [0, 1, 3]), ("week", [0, 7, 21])])
def test_plain_numbers(load, name, days):
    series = load(column("3|4|6", name)).series
    assert series.dates is None
    assert (series.numbers.tolist(), series.days.tolist()) == ([3, 4, 6], days)


def test_plain_numbers_of_unknown_unit(load):
    content = column("0|1|2", "x")
    assert load(content).asks == "date"
    assert load(content, date="x").asks == "period"
    assert load(content, date="x", period=Period.WEEK).series.days.tolist() == [0, 7, 14]


def test_a_week_dated_by_its_last_day(load):
    series = load(column("2024-01-06|2024-01-13", "week_ending")).series
    assert (series.starts.tolist(), series.ends.tolist()) == ([-6, 1], [1, 8])


def test_first_and_last_day_of_the_week_are_one_calendar(load):
    content = "fecha_inicio,fecha_fin,casos\n2024-01-07,2024-01-13,5\n2024-01-14,2024-01-20,6\n"
    assert load(content).dates == ["2024-01-07", "2024-01-14"]


@pytest.mark.parametrize("none", ["9999-99-99", "9999-12-31", "1900-01-01", "0000-00-00", "30/12/1899", "NULL"])
def test_placeholders(load, none):
    result = load(f"fecha,edad\n2024-03-01,30\n{none},41\n2024-03-03,52\n")
    assert result.values == [1, 0, 1]
    assert "without a date were skipped. Rows: 1 (line 3)" in result.said


def test_mistyped_dates_are_reported(load):
    result = load(column("2024-02-27|2024-02-28|2024-02-30|2004-02-29|2024-03-01|2024-03-02|2202-03-03"))
    assert "2024-02-30, 2202-03-03" in result.warned
    assert "check their year. Dates: 1 (2004-02-29)" in result.warned


def test_span_is_limited(load):
    assert "150 years" in str(load(column("1824-03-01|2024-03-02")).reading.question.message)


@pytest.mark.parametrize("form", ["{}/23", "23/{}", "2023SM{}"])
def test_week_and_year_in_one_cell(load, form):
    content = "semana,casos\n" + "".join(f"{form.format(week)},5\n" for week in (12, 13, 14))
    assert load(content).dates == ["2023-03-19", "2023-03-26", "2023-04-02"]


@pytest.mark.parametrize("form", ["{} de marzo de 2024", "Mar {} 2024 00:00:00 GMT-0500 (hora de Perú)"])
def test_spaces_in_a_date_are_no_separators(load, form):
    content = f"fecha,casos\n{form.format(13)},5\n{form.format(14)},7\n"
    assert load(content).points == {"2024-03-13": 5, "2024-03-14": 7}
