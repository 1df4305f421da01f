import pytest

PARTS = {"A": [10, 20, 15, 30, 12], "B": [3, 9, 4, 8, 5], "C": [7, 1, 6, 2, 9]}
SUM = [20, 30, 25, 40, 26]


def long(rows, header="región", value="casos"):
    lines = (f"2024-03-0{day + 1},{name},{n}\n" for name, counts in rows.items() for day, n in enumerate(counts))
    return f"fecha,{header},{value}\n" + "".join(lines)


def wide(rows, header="región"):
    dates = ",".join(f"2024-03-0{day}" for day in range(1, 6))
    return f"{header},{dates}\n" + "".join(f"{name},{','.join(map(str, n))}\n" for name, n in rows.items())


def times(factor, counts):
    return [factor * count for count in counts]


@pytest.mark.parametrize("layout", [long, wide])
@pytest.mark.parametrize("name", ["Total", "TOTAL PAÍS", "Nacional", "Todas", "Perú", ""])
def test_total_is_not_added_to_its_parts(load, layout, name):
    result = load(layout({name: SUM} | PARTS))
    assert result.values == SUM
    assert f"(región={name}) was left out" in result.said
    assert "differs" not in result.said


def test_total_can_be_chosen(load):
    content = long(PARTS | {"Total": times(2, SUM)})
    assert load(content, where={"región": "total"}).values == times(2, SUM)
    assert "differs from the sum of its parts" in load(content).warned


def test_a_large_region_is_no_total(load):
    assert load(long(PARTS | {"Lima": [25, 24, 31, 33, 30]})).values == [45, 54, 56, 73, 56]
    assert load(long({"Nacional": SUM, "Importado": [1] * 5}, "origen")).values == [21, 31, 26, 41, 27]
    assert load(long({name: [5] * 5 for name in "ABC"})).values == [15] * 5


def test_a_possible_total_is_pointed_out(load):
    assert "“región=Perú” is about as large" in load(long(PARTS | {"Perú": [n + 2 for n in SUM]})).warned


@pytest.mark.parametrize("name", ["Total", "Brasil"])
def test_levels_in_one_column(load, name):
    groups = {"Norte": [13, 29, 19, 38, 17], "Sur": PARTS["C"]}
    assert load(long(PARTS | groups | {name: SUM})).values == SUM


@pytest.mark.parametrize("grand", ["Total,Total", "Total,", ",Total"])
def test_subtotals_and_grand_total(load, grand):
    rows = {"N,A": PARTS["A"], "N,B": PARTS["B"], "N,Total": [13, 29, 19, 38, 17]}
    rows |= {"S,C": PARTS["C"], "S,Total": PARTS["C"], grand: SUM}
    result = load(long(rows, "región,comuna"))
    assert result.values == SUM


def test_subtotals_in_the_column_of_regions(load):
    rows = PARTS | {"Total Norte": [13, 29, 19, 38, 17], "Total Sur": PARTS["C"], "Total general": SUM}
    result = load(wide(rows))
    assert (result.values, result.warned) == (SUM, "")


def test_a_region_given_only_as_a_total(load):
    rows = {"N,M": PARTS["A"], "N,F": PARTS["B"], "N,Ambos": [13, 29, 19, 38, 17], "S,Ambos": PARTS["C"]}
    assert load(long(rows, "región,sexo")).values == SUM


def test_totals_by_sex_within_a_chosen_region(load):
    rows = {"N,M": PARTS["A"], "N,F": PARTS["B"], "N,T": [13, 29, 19, 38, 17], "S,T": PARTS["C"]}
    assert load(long(rows, "región,sexo"), where={"región": "N"}).values == [13, 29, 19, 38, 17]


def test_total_stands_in_where_the_parts_are_missing(load):
    assert load(long({name: counts[:3] for name, counts in PARTS.items()} | {"Total": SUM})).values == SUM


def test_rates_are_not_summed(load):
    assert load(long(PARTS, value="tasa")).reading.question.options[0] == (("región", "A"),)
    assert load(long(PARTS | {"Total": [6] * 5}, value="tasa")).values == [6] * 5


@pytest.mark.parametrize("layout", [long, wide])
def test_measures_are_not_summed(load, layout):
    content = layout({"Casos activos": SUM, "Fallecidos": PARTS["B"]}, "serie")
    assert load(content).asks == "where"
    result = load(content, where={"serie": "casos activos"})
    assert (result.values, result.series.kind) == (SUM, "prevalence")


def test_repeated_dates_are_summed_and_reported(load):
    result = load("fecha,casos\n2024-03-01,5\n2024-03-02,7\n2024-03-01,5\n")
    assert result.values == [10, 7]
    assert "repeated" in result.warned


def test_partial_sum_is_reported(load):
    result = load(long(PARTS | {"B": [3, "", 4, 8, 5]}))
    assert "may be too low. Dates: 1 (2024-03-02)" in result.warned


def test_population(load):
    rows = {"N,M,1.000": PARTS["A"], "N,F,1.000": PARTS["B"], "S,M,500": PARTS["C"]}
    content = long(rows, "región,sexo,población")
    assert load(content).series.population == 1500
    assert load(content, where={"región": "N"}, per_100k=True).values[0] == 1300
    assert load(content, population=200, per_100k=True).values[0] == 10_000
    assert load(long(PARTS), per_100k=True).asks == "population"


def test_levels_marked_by_empty_labels(load):
    rows = {",": SUM, "N,": [13, 29, 19, 38, 17], "S,": PARTS["C"]}
    content = long(rows | {"N,A": PARTS["A"], "N,B": PARTS["B"], "S,C": PARTS["C"]}, "estado,municipio")
    assert load(content).values == SUM
    assert load(content, where={"estado": "N"}).values == [13, 29, 19, 38, 17]


def test_an_empty_label_that_is_only_unknown_is_added(load):
    assert load(long({"A": PARTS["A"], "B": PARTS["B"], "": PARTS["C"]})).values == SUM


@pytest.mark.parametrize("code", ["0", "Total"])
def test_total_among_codes_in_a_column_of_any_name(load, code):
    rows = dict(zip("123", PARTS.values(), strict=True)) | {code: SUM}
    assert load(long(rows, "zs"), value="casos").values == SUM


def test_a_name_that_ends_in_total(load):
    rows = {"A": PARTS["A"], "Salud Total": PARTS["B"], "C": PARTS["C"]}
    assert load(long(rows, "aseguradora")).values == SUM
    assert load(long(PARTS | {"Grand Total": SUM})).values == SUM


@pytest.mark.parametrize("names", [("Casos totales", "Fallecidos"), ("Lima", "% positividad")])
def test_a_total_or_a_share_of_another_measure(load, names):
    content = wide(dict(zip(names, [SUM, PARTS["B"]], strict=True)), "serie")
    assert load(content).asks == "where"


def test_remarks_are_no_measures(load):
    content = long({f"{name},": counts for name, counts in PARTS.items()}, "región,nota")
    content = content.replace("A,,10", "A,casos atrasados,10").replace("B,,9", "B,dos fallecidos,9")
    assert load(content).values == SUM
