import pytest


def column(cells, name="casos"):
    rows = (f"2024-03-{day + 1:02};{cell}\n" for day, cell in enumerate(cells.split("|")))
    return f"fecha;{name}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("1,5|2|1.234,5", [1.5, 2, 1234.5]),
        ("1.5|1,234|1,234.5", [1.5, 1234, 1234.5]),
        ("1.234|1.234.567", [1234, 1234567]),
        ("987|1.234|12.000", [987, 1234, 12000]),
        ("987|1,234", [987, 1234]),
        ("1 234|1\u202f234|1'234", [1234] * 3),
        ("0,125|1,250", [0.125, 1.25]),
        ("3E+1|+4|−2|12*|5.0", [30, 4, -2, 12, 5]),
    ],
)
def test_ways_to_write_a_number(load, cells, values):
    assert load(column(cells)).values == values


@pytest.mark.parametrize(
    ("cells", "name"), [("1.234|2.345", "casos"), ("3|1,234", "casos"), ("500|1.234", "tasa"), ("1,5|2.5", "x")]
)
def test_decimal_mark_in_doubt_is_asked(load, cells, name):
    assert load(column(cells, name)).asks == "decimal_mark"


def test_thousands_that_a_spreadsheet_turned_into_fractions(load):
    assert "“1.234” was read as a fraction" in load(column("987|1.234|1.25")).warned


def test_chosen_decimal_mark(load):
    assert load(column("1.234|2.345"), decimal_mark=",").values == [1234, 2345]
    assert load(column("1.234|2.345"), decimal_mark=".").values == [1.234, 2.345]


def test_another_column_settles_the_mark(load):
    assert load("fecha;casos;tasa\n2024-03-01;1.234;0,5\n2024-03-02;2.345;1,5\n").values == [1234, 2345]


@pytest.mark.parametrize("marker", ["", "NA", "s/d", "-", "...", "#N/A", "Sin dato", "-999"])
def test_missing_is_not_zero(load, marker):
    result = load(column(f"5|{marker}|0"))
    assert result.points == {"2024-03-01": 5, "2024-03-03": 0}
    assert "without a value were left out. Dates: 1 (2024-03-02)" in result.said


@pytest.mark.parametrize("cell", ["<5", "#DIV/0!", "inf", "1e999", "5-9", "12 casos", "1_000"])
def test_what_is_no_number_is_reported(load, cell):
    result = load(column(f"5|{cell}|3"))
    assert result.values == [5, 3]
    assert f"{cell}. Rows: 1 (line 3)" in result.warned


def test_dash_is_zero_where_the_legend_says_so(load):
    legend = "Legenda:\n- - Dado numérico igual a 0 não resultante de arredondamento.\n"
    assert load(column("5|-|3") + legend).values == [5, 0, 3]


def test_unreadable_counts_do_not_make_a_line_list(load):
    assert load(column("5 casos|7 casos|9 casos", "dengue"), date="fecha").asks == "value"
    assert load(column("cinco|siete|9"), value="casos").asks == "value"


@pytest.mark.parametrize("mark", ".,")
def test_many_counts_in_the_thousands(load, mark):
    cells = "|".join(f"1{mark}{n}00" for n in range(5))
    result = load(column(cells, "casos acumulados"))
    assert result.values == [1000, 1100, 1200, 1300, 1400]
    assert "was read as 1000" in result.warned
    assert load(column(cells, "cases_per_thousand")).asks == "decimal_mark"
    assert load(column(cells, "valor")).asks == "decimal_mark"


def test_a_mark_outside_the_rows_used_is_no_doubt(load):
    assert load(column("|".join(["90"] * 12)) + "Total;1.080\n").values == [90] * 12
