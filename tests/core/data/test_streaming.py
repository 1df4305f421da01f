import gzip
from datetime import date, timedelta

import pytest

from core.data import limits, loading, streaming
from core.data.choices import Choices, Source
from core.data.reading import read
from core.errors import InputError
from core.progress import Cancelled

HEADER = "Casos\n\nid;fecha;región;edad;nota\n"
ROWS = [
    f"p{n};{date(2024, 3, 1) + timedelta(n // 100):%d/%m/%Y};{'Lima' if n % 3 else 'Ica'};{n % 90};\n"
    for n in range(3000)
]
LIST = HEADER + "".join(ROWS)


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(loading, "WHOLE_BYTES", 4000)
    monkeypatch.setattr(loading, "SAMPLE_BYTES", 2000)
    monkeypatch.setattr(streaming, "SAMPLE_BYTES", 2000)
    monkeypatch.setattr(streaming, "_CELLS_A_PIECE", 1)


@pytest.mark.parametrize(
    "content",
    [
        LIST.encode(),
        LIST.encode("utf-16"),
        LIST.replace("\n", "\r\n").encode("cp1252"),
        LIST.replace("\n", "\r").encode(),
        gzip.compress(LIST.encode("utf-8-sig")),
        LIST.replace("/2024;", "/2024 10:15;").encode(),
    ],
    ids=["plain", "utf-16", "windows", "mac", "gzip", "timestamps"],
)
def test_counts(load, content):
    result = load(content, where={"region": "ica"})
    assert result.dates[0] == "2024-03-01"
    assert result.values == [34, 33, 33] * 10
    assert result.warned == ""


def test_what_appears_only_late_in_the_file(load):
    content = LIST.replace("región", "region").encode() + "q;30/03/2024;Junín;5;\n".encode("cp1252")
    result = load(content, where={"region": "Junín"})
    assert result.points == {"2024-03-30": 1}
    region = result.reading.filters[0]
    assert (region.values, region.complete) == (("Ica", "Junín", "Lima"), True)


def test_long_names_late_in_the_file_are_not_cut(load):
    name = "Región de Aysén del General Carlos Ibáñez del Campo "
    content = LIST + f"q;30/03/2024;{name}A;5;\nr;30/03/2024;{name}B;5;\n"
    assert load(content, where={"region": name + "B"}).values == [1]


def test_bad_rows_are_reported(load):
    bad = "a;ayer;Ica;1;\nb;ayer;Ica;2;\nc;;Ica;3;\nd;30/03/2024;Ica;x;y;7\n"
    result = load(LIST + bad)
    assert sum(result.values) == 3000
    assert "ayer. Rows: 2 (line 3004)" in result.warned
    assert "without a date were skipped. Rows: 1 (line 3006)" in result.said
    assert "more cells than the header were skipped. Rows: 1 (line 3007)" in result.warned


def test_stray_quotation_marks(load):
    stray = 'a;30/03/2024;Ica;1;"x\n'
    assert "not counted as rows: 10" in load(LIST + stray + "".join(ROWS[:9]) + stray).warned
    with pytest.raises(InputError, match="never closed"):
        load(LIST + stray + "".join(ROWS[:9]))


def test_long_table_with_totals_and_equal_rows(load):
    days = [date(2020, 1, 1) + timedelta(n) for n in range(600)]
    rows = "".join(f"{day},A,2\n{day},A,2\n{day},B,3\n{day},Total,7\n" for day in days)
    assert load("fecha,zona,casos\n" + rows).values == [7] * 600


def test_cells_reach_the_reader_as_they_are_written(load):
    rows = "".join(f"{date(2020, 1, 1) + timedelta(n):%d%m%Y};{'1.000' if n % 2 else 900}\n" for n in range(600))
    assert load("fecha;casos\n" + rows).values == [900, 1000] * 300


def test_wide_table(load):
    assert load("zona,2024-03-01,2024-03-02\n" + "".join(f"z{n},1,2\n" for n in range(900))).values == [900, 1800]


def test_progress_and_cancel():
    fractions = []
    read(Source(text=LIST), Choices(), fractions.append)
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)

    def cancel(fraction):
        if 0 < fraction < 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        read(Source(text=LIST), Choices(), cancel)


def test_no_person_is_kept_beyond_the_preview(load):
    reading = load(LIST).reading
    assert "id" not in [item.column for item in reading.filters]
    assert "p2999" not in repr(reading)


@pytest.mark.parametrize(("limit", "size"), [("TEXT_BYTES", 50_000), ("DISTINCT_ROWS", 40)])
def test_limits(load, monkeypatch, limit, size):
    monkeypatch.setattr(limits, limit, size)
    with pytest.raises(InputError, match="more than"):
        load(gzip.compress(LIST.encode()))


DAYS = [date(2020, 1, 1) + timedelta(n) for n in range(300)]


def test_a_label_that_is_empty_at_the_beginning(load):
    places = [("N", "", 3), ("N", "A", 1), ("N", "B", 2)]
    rows = (f"{state};{town};{day};{n * (day.day + 1)}\n" for state, town, n in places for day in DAYS)
    assert load("estado;municipio;data;casos\n" + "".join(rows)).values == [3 * (day.day + 1) for day in DAYS]


def test_pivot_table(load):
    rows = (f"{f'z{n}' if day == DAYS[0] else ''};{day};{n}\n" for n in range(40) for day in DAYS[:20])
    assert load("zona;fecha;casos\n" + "".join(rows), where={"zona": "z30"}).values == [30] * 20


@pytest.mark.parametrize(
    "header",
    ["\nfecha;zona;muertes", "Muertes\nfecha;zona;casos", "\nDefunciones;;\n\nFECHA;Zona;Casos", "\ndía;zona;casos"],
)
@pytest.mark.parametrize("days", [20, 300])
def test_second_table(load, header, days):
    first, second = ("".join(f"{day};Lima;2\n" for day in DAYS[:count]) for count in (days, 300))
    result = load(f"Casos\nfecha;zona;casos\n{first}{header}\n{second}")
    assert result.values == [2] * days
    line = days + 3 + header.count("\n")
    assert f"second table below the first was not read. Save it apart to use it. Rows: 301 (line {line})" in result.said


def test_second_list_of_people(load):
    result = load(LIST + LIST.replace("Casos", "Defunciones"))
    assert (sum(result.values), "second table" in result.warned) == (3000, True)


def test_joined_exports_are_one_table(load):
    result = load(LIST + HEADER.partition("\n\n")[2] + "".join(ROWS[:500]))
    assert (sum(result.values), result.warned) == (3500, "")
    assert "Repeats of the header were skipped. Rows: 1 (line 3004)" in result.said


def test_the_line_of_an_open_quotation_mark(load):
    with pytest.raises(InputError, match="line 3004 "):
        load(LIST + 'a;30/03/2024;Ica;1;"x\n' + "".join(ROWS[:9]))
