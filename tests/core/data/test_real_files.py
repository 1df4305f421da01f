import json

import pytest

from core.data.result import Layout

CONACYT = "Casos_Diarios_Estado_Nacional_Confirmados_20220606.csv"


def test_every_expected_series(shared, brote):
    wrong = []
    for case in json.loads((shared / "data/expected.json").read_text(encoding="utf-8")):
        outcome = brote("data", shared / "data" / case["file"], *case["args"])
        assert outcome.status == 0, outcome.err
        header, *rows = (line.split(",") for line in outcome.out.splitlines())
        dates, values = [row[0] for row in rows], [float(row[1]) for row in rows]
        assert header == ["date", "value"]
        assert dates == sorted(set(dates))
        found = {
            "kind": outcome.err.split("Read as ")[1].split()[0],
            "first_date": dates[0],
            "last_date": dates[-1],
            "sum": sum(values),
            "last": values[-1],
            "max": max(values),
            "max_date": dates[values.index(max(values))],
        }
        wrong += [(case, key, value) for key, value in found.items() if case.get(key, value) != value]
    assert wrong == []


def test_national_row_is_not_added_to_the_states(shared, load):
    result = load(shared / "data" / CONACYT)
    assert sum(result.values) == 5792317
    assert result.series.population == 127792286
    assert "nombre=Nacional" in result.said
    assert "probably incomplete" in result.warned
    assert result.reading.layout is Layout.WIDE
    assert (result.reading.filters[0].column, len(result.reading.filters[0].values)) == ("nombre", 33)


def test_total_under_the_name_of_a_place(shared, load):
    path = shared / "data/brazil_seade_sp_leitos_internacoes_cut.csv"
    result = load(path, value="internacoes_ultimo_dia")
    assert sum(result.values[:-1]) == 660402
    assert "may be too low. Dates: 1 (2022-01-28)" in result.warned


def test_population_is_the_latest(shared, load):
    result = load(shared / "data/brazil_infodengue_fortaleza.csv", value="casos")
    assert result.series.population == 2596157
    assert "2018-04-04" in result.warned


def test_backlog_is_found(shared, load):
    path = shared / "data/WHO-COVID-19-global-data_2021-02_MX-PE-SA.csv"
    result = load(path, value="New_cases", where={"country": " méxico "})
    assert "backlog reported at once. Dates: 1 (2020-10-10)" in result.warned


@pytest.mark.parametrize(
    ("file", "option"),
    [
        ("chile_producto15_FechaInicioSintomas.csv", "--year"),
        ("synthetic_line_list_mexico.csv", "--date"),
        ("boarding_school_1978.csv", "--value"),
    ],
)
def test_doubts_name_their_option(shared, brote, file, option):
    outcome = brote("data", shared / "data" / file)
    assert (outcome.status, outcome.out) == (2, "")
    assert option in outcome.err
