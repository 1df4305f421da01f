import pytest

from core.data.choices import COUNT_ROWS
from core.data.result import Layout

BODY = "2024-03-01,5\n2024-03-02,7\n2024-03-03,6\n"
TABLE = "fecha,casos\n" + BODY
POINTS = {"2024-03-01": 5, "2024-03-02": 7, "2024-03-03": 6}


@pytest.mark.parametrize(
    "content",
    [
        BODY,
        "Dengue\n" + BODY,
        "Ministerio de Salud, Perú\n\n" + TABLE + "\nTotal,18\nFuente: DGE, 2024\n* Preliminar\n",
        "Fuente,DGE\nAño,2024\nFecha de corte,2024-04-01\nTotal,18\n\n" + TABLE,
        "Desde,2024-03-01,Hasta,2024-03-03\n" + TABLE,
        "# exportado el 2024-04-01\n" + TABLE,
        "fecha,casos\n#date,#affected\n" + BODY,
        "fecha,casos\n(aaaa-mm-dd),(personas)\n" + BODY,
        ",casos\n" + BODY,
        "fecha,\n" + BODY,
        ",,\n,fecha,casos,\n,2024-03-03,6,\n,,\n,2024-03-01,5,\n,2024-03-02,7,\n",
        ",fecha,dengue\n0,2024-03-01,5\n1,2024-03-02,7\n2,2024-03-03,6\n",
        '"fecha","casos"\n"1","2024-03-01",5\n"2","2024-03-02",7\n"3","2024-03-03",6\n',
        "fecha,casos\n2024-03-01,5\nfecha,casos\n2024-03-02,7\n2024-03-03,6\n",
        "fecha,casos\n2024-03-01,5\nsin reporte,feriado\n2024-03-02,7\n2024-03-03,6\n2024-03-04,\n",
        "fecha,casos\nMarzo 2024,18\n" + BODY,
        TABLE + ",18\n",
        "fecha,casos\n2024-03-01,5\n2024-03-02,7,revisado\n2024-03-03,6\n",
        "fecha,día,semana,casos\n2024-03-01,viernes,9,5\n2024-03-02,sábado,9,7\n2024-03-03,domingo,10,6\n",
    ],
)
def test_the_table_is_found(load, content):
    assert load(content).points == POINTS


def test_every_skipped_line_is_reported(load):
    content = "Título\n" + TABLE + "ayer,4\n,3\n2024-03-04,muchos\n2024-03-05,1,200\n2024-03-06,2\nTotal,9\nNota\n"
    lines = [line for finding in load(content).reading.findings for line in finding.lines]
    assert sorted(lines) == [1, 6, 7, 8, 9, 11, 12]


@pytest.mark.parametrize("between", ["\n", "Defunciones\n", ""])
def test_a_second_table_is_not_added_to_the_first(load, between):
    result = load(TABLE + between + "fecha,muertes\n2024-03-01,1\n2024-03-02,1\n")
    assert result.points == POINTS
    assert "second table" in result.warned


def test_a_second_table_is_found_among_many_empty_lines(load):
    rows = "".join(f"{day},2\n\n" for day in range(1, 151))
    assert load(f"día,casos\n{rows}día,muertes\n{rows}").values == [2] * 150


def test_a_year_is_offered_to_choose_rows_by_only_if_there_are_several(load):
    weeks = "año,semana,casos\n2023,51,5\n2023,52,3\n"
    assert load(weeks).reading.filters == ()
    assert load(weeks + "2024,1,4\n").reading.filters[0].values == ("2023", "2024")


def test_a_row_that_lacks_a_cell_is_reported(load):
    rows = "".join(f"2024-03-1{day},50,1\n" for day in range(9))
    assert "are in place. Rows: 1 (line 2)" in load("fecha,casos,muertes\n2024-03-09,1\n" + rows, value="casos").warned


def test_towns_named_after_dates(load):
    content = "partido,fecha,casos\n25 de Mayo,2024-03-01,5\n9 de Julio,2024-03-02,6\n"
    assert load(content).points == {"2024-03-01": 5, "2024-03-02": 6}


def test_wide_weeks_after_their_measure(load):
    content = "zona,Casos SE 1,Muertes SE 1,Casos SE 2,Muertes SE 2\nA,50,1,70,2\n"
    assert load(content, value="casos", year=2024).points == {"2023-12-31": 50, "2024-01-07": 70}


def test_header_of_two_rows(load):
    content = "Fecha,Casos,,Muertes,\n,H,M,H,M\n2024-03-01,1,2,3,4\n2024-03-02,5,6,7,8\n"
    assert load(content).reading.value_columns == ("Casos H", "Casos M", "Muertes H", "Muertes M")
    assert load(content, value="muertes h").values == [3, 7]


def test_columns_named_by_numbers(load):
    assert load("fecha,1,2,3,4\n2024-03-01,1,2,3,4\n2024-03-02,5,6,7,8\n", value="3").values == [3, 7]


@pytest.mark.parametrize(
    "header",
    [
        "2024-03-12,2024-03-13,2024-03-14",
        "12/03/2024,13/03/2024,14/03/2024",
        "X3.12.24,X3.13.24,X3.14.24",
        "20240312,20240313,20240314",
        "45363,45364,45365",
        "casos_2024_03_12,casos_2024_03_13,casos_2024_03_14",
    ],
)
def test_wide(load, header):
    result = load(f"Casos\nzona,{header},Total\nA,5,,6,11\nB,1,2,3,6\nFuente: DGE\n", where={"zona": "a"})
    assert result.points == {"2024-03-12": 5, "2024-03-14": 6}
    assert result.reading.layout is Layout.WIDE


@pytest.mark.parametrize(
    "header",
    [
        "zona,202351,202352,202401,202402",
        ",2023,,2024,\nzona,SE 51,SE 52,SE 1,SE 2",
        "zona,2023,,2024,\n,SE 51,SE 52,SE 1,SE 2",
        "Casos por semana\n,2023,,2024,\nzona,51,52,1,2",
    ],
)
def test_wide_weeks(load, header):
    points = load(f"{header}\nA,5,7,6,9\nB,1,3,2,8\n", where={"zona": "A"}).points
    assert points == {"2023-12-17": 5, "2023-12-24": 7, "2023-12-31": 6, "2024-01-07": 9}


def test_wide_bare_numbers(load):
    content = "zona,1,2,3,4\nA,5,7,6,9\n"
    assert load(content).asks == "period"
    assert load("Casos por semana epidemiológica, 2024\n" + content).points["2024-01-07"] == 7


def test_a_row_for_each_year(load):
    points = load("Año,Ene,Feb,Mar,Total\n2023,1,2,3,6\n2024,4,5,,9\nTotal,5,7,3,15\n").points
    assert points == {"2023-01-01": 1, "2023-02-01": 2, "2023-03-01": 3, "2024-01-01": 4, "2024-02-01": 5}


@pytest.mark.parametrize(
    "content",
    [
        "zona,2024-03-01,,2024-03-02,\n,Casos,Muertes,Casos,Muertes\nA,50,1,70,2\n",
        ",Casos,,Muertes,\nzona,2024-03-01,2024-03-02,2024-03-01,2024-03-02\nA,50,70,1,2\n",
    ],
)
def test_wide_with_two_measures(load, content):
    assert load(content).reading.question.options == ("Casos", "Muertes")
    assert load(content, value="Muertes").points == {"2024-03-01": 1, "2024-03-02": 2}


def test_wide_blocks_with_other_dates(load):
    result = load("zona,2024-03-01,2024-03-02\nA,5,7\n\nzona,2024-03-03,2024-03-04\nA,1,2\n")
    assert result.values == [5, 7]
    assert "second table" in result.warned


def test_wide_heading_that_is_no_date(load):
    result = load("zona,2024-02-28,2024-02-30,ayer,2024-03-01\nA,1,2,3,4\n")
    assert result.values == [1, 4]
    assert "2024-02-30, ayer" in result.warned


def test_region_written_once_for_its_rows(load):
    content = "zona,fecha,casos\nA,2024-03-01,5\n,2024-03-02,7\nB,2024-03-01,1\n,2024-03-02,2\n"
    assert load(content, where={"zona": "B"}).values == [1, 2]


def test_a_mostly_empty_column_is_not_filled_down(load):
    content = "provincia,pais,2024-03-01,2024-03-02\nHubei,China,9,9\n,Perú,1,2\n,Chile,3,4\n"
    assert load(content, where={"provincia": "Hubei"}).values == [9, 9]


@pytest.mark.parametrize(
    "content",
    [
        "fecha\n{0}\n{0}\n{1}\n",
        "fecha,zona\n{0},A\n{0},B\n{1},A\n",
        "id,fecha,edad,peso\n7,{0},30,61.5\n8,{0},41,80\n9,{1},52,73\n",
        "ID de caso,fecha,fecha_corte,sexo\n7,{0},2024-05-01,1\n8,{0},2024-05-01,2\n9,{1},2024-05-01,1\n",
        "fecha,UCI,OTRO_CASO,NEUMONIA\n{0},97,1,2\n{0},2,99,2\n{1},1,2,1\n",
    ],
)
def test_line_lists(load, content):
    result = load(content.format("2024-03-01", "2024-03-03"))
    assert result.points == {"2024-03-01": 2, "2024-03-02": 0, "2024-03-03": 1}
    assert (result.reading.layout, result.reading.used.value) == (Layout.LINE_LIST, COUNT_ROWS)


def test_a_persons_dose_or_temperature_is_not_summed(load):
    assert load("id,fecha,edad,dosis\n7,2024-03-01,30,2\n8,2024-03-01,41,3\n", date="fecha").asks == "value"
    rows = "".join(f"2024-03-01 1{n}:00,{'MF'[n % 2]},3{n}\n" for n in range(6))
    assert load("fecha,sexo,fiebre\n" + rows).asks == "value"


def test_line_list_by_week(load):
    content = "ano,semana,edad,sexo\n2024,3,30,M\n2024,1,41,F\n2024,1,41,F\n"
    assert load(content).points == {"2023-12-31": 2, "2024-01-07": 0, "2024-01-14": 1}


def test_counts_by_age_and_sex_are_no_line_list(load):
    content = "fecha,edad,sexo,{}\n2024-03-01,30,M,5\n2024-03-01,41,F,7\n2024-03-02,30,M,6\n"
    assert load(content.format("n"), date="fecha").values == [12, 6]
    assert load(content.format("dengue"), date="fecha").values == [12, 6]


def test_counts_or_people_is_asked(load):
    content = "fecha,zona,dengue\n2024-03-01,A,5\n2024-03-01,B,7\n2024-03-02,C,6\n2024-03-03,D,6\n"
    assert load(content, date="fecha").reading.question.options == ("dengue", COUNT_ROWS)
    assert load(content, value=COUNT_ROWS).values == [2, 1, 1]
    assert load("año,semana\n2024,1\n2024,2\n").asks == "value"


def test_a_question_still_offers_the_choices(load):
    content = "inicio,ingreso,sexo,región,casos\n2024-03-01,2024-03-04,M,Sur,1\n2024-03-01,2024-03-05,F,Norte,2\n"
    content += "2024-03-02,2024-03-05,F,NORTE ,2\n"
    for choices, field in [({}, "date"), ({"date": "inicio", "where": {"región": "Este"}}, "where")]:
        reading = load(content, **choices).reading
        assert reading.question.field == field
        assert (reading.date_columns, reading.value_columns) == (("inicio", "ingreso"), ("casos",))
        assert (reading.filters[0].column, reading.filters[0].values) == ("región", ("Norte", "Sur"))
        assert reading.preview.rows[0] == ("2024-03-01", "2024-03-04", "M", "Sur", "1")


def test_conditions(load):
    content = "fecha,cve,sexo,casos\n2024-03-01,01,M,1\n2024-03-01,02,M,20\n2024-03-01,03,F,400\n"
    assert load(content, where=(("cve", "1"), ("CVE", "02"))).values == [21]
    assert load(content, where={"cve": "1", "sexo": "F"}).asks == "where"
    assert "Did you mean “sexo”" in str(load(content, where={"sexos": "F"}).reading.question.message)


def test_the_same_header_under_another_title(load):
    content = "Casos\nfecha,n\n2024-03-01,5\n2024-03-02,7\n\n{}\nfecha,n\n2024-03-02,1\n2024-03-03,1\n"
    assert load(content.format("Defunciones")).values == [5, 7]
    assert load(content.format("Casos (continuación)")).values == [5, 8, 1]


def test_dates_written_once_for_several_rows(load):
    content = "fecha;zona;casos\n2024-03-01;N;1\n;S;2\n2024-03-02;N;3\n;S;4\n;;10\n"
    assert load(content).points == {"2024-03-01": 3, "2024-03-02": 7}


def test_nested_labels_written_once(load):
    blocks = [("N", "A", 1), ("", "B", 2), ("S", "A", 4)]
    rows = (f"{region};{town};2024-03-01;{n}\n;;2024-03-02;{n}\n;;2024-03-03;{n}\n" for region, town, n in blocks)
    content = "región;provincia;fecha;casos\n" + "".join(rows)
    assert load(content, where={"provincia": "B"}).values == [2, 2, 2]
    assert load(content, where={"región": "N", "provincia": "A"}).values == [1, 1, 1]


def test_a_lone_region_written_once(load):
    assert load("región;fecha;casos\nN;2024-03-01;1\n;2024-03-02;2\n", where={"región": "N"}).values == [1, 2]


def test_a_transposed_table_takes_the_same_choices(load):
    content = "Fecha,2024-03-01,2024-03-02\nCasos,5,7\nMuertes,1,2\n"
    assert load(content, date="fecha", value="muertes").values == [1, 2]
    assert load(content, value="altas").asks == "value"


def test_bare_weeks_under_their_years(load):
    result = load("zona,2022,,2023,,\n,51,52,1,2,3\nN,5,9,7,20,4\nS,1,1,1,1,1\n")
    assert (result.dates[::2], result.values) == (["2022-12-18", "2023-01-01", "2023-01-15"], [6, 10, 8, 21, 5])
