import gzip
import io
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from core.data import limits
from core.data.choices import Choices, Source
from core.data.reading import read
from core.errors import InputError

CSV = "fecha,región,casos\n2024-03-01,Junín,5\n2024-03-02,Junín,7\n2024-03-02,Cañete,100\n"
ROWS = [["fecha", "casos"], [date(2024, 3, 1), 5], [datetime(2024, 3, 2, 18, 30), 7]]
POINTS = {"2024-03-01": 5, "2024-03-02": 7}
DBF = b"\x03\x7c\x03\x01\x02\0\0\0\x41\0\x09\0".ljust(32, b"\0") + b"DT_NOTIFIC\0D\0\0\0\0\x08".ljust(32, b"\0")
DBF += b"\r 20240301 20240302\x1a"
JUNIN = {"region": "junin"}


def xlsx(sheets, merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
def test_encodings(load, encoding):
    assert load(CSV.encode(encoding), where=JUNIN).points == POINTS


def test_two_encodings_in_one_file(load):
    content = CSV.encode() + "2024-03-03,Junín,9\n".encode("cp1252")
    assert load(content, where=JUNIN).values == [5, 7, 9]


@pytest.mark.parametrize("encoding", ["klingon", "utf-16", "base64"])
def test_wrong_encoding_is_a_question(load, encoding):
    assert load(CSV, encoding=encoding).asks == "encoding"


@pytest.mark.parametrize("separator", [";", "\t", "|", " ", "   ", ", ", " ; "])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_separators(load, separator, newline):
    assert load(CSV.replace(",", separator).replace("\n", newline), where=JUNIN).points == POINTS


@pytest.mark.parametrize(
    "content",
    [
        "sep=^\nfecha^casos\n2024-03-01^5\n2024-03-02^7\n",
        'fecha,casos\n="2024-03-01",="5"\n="2024-03-02",="7"\n',
        "'fecha','nota','casos'\n'2024-03-01','a, b','5'\n'2024-03-02','c','7'\n",
        'fecha,nota,casos\n2024-03-01,"two\nlines",5\n2024-03-02,,7\n',
        "fecha,casos\n2024-03-01,\u200b5\xa0\n2024-03-02,７\n\x1a",
        "| fecha | casos |\n|---|---|\n| 2024-03-01 | 5 |\n| 2024-03-02 | 7 |\n",
        '"fecha,""casos"""\n"2024-03-01,""5"""\n"2024-03-02,""7"""\n',
    ],
)
def test_quoting_and_stray_characters(load, content):
    assert load(content).points == POINTS


def test_paste():
    series = read(Source(text="fecha\tcasos\r\n13/03/2024\t1,5\r\n", name="pegado"), Choices()).series
    assert (str(series.dates[0]), series.values[0]) == ("2024-03-13", 1.5)


def test_gzip_and_zip(load):
    assert load(gzip.compress(CSV.encode()), where=JUNIN).points == POINTS
    members = {"datos/a.csv": CSV, "__MACOSX/._a.csv": "x", "léame.txt": "Hola", "b.pdf": "x"}
    assert load(zipped(members), where=JUNIN).points == POINTS
    assert load(zipped({"a.xlsx": xlsx({"Hoja": ROWS})})).points == POINTS


def test_reload_survives_a_new_name_inside_the_zip(load):
    used = load(zipped({"240302.csv": CSV}), where=JUNIN).reading.used
    assert load(zipped({"240303.csv": CSV}), **vars(used)).points == POINTS


def test_zip_of_several_tables(load):
    content = zipped({"a.csv": CSV, "b.csv": CSV.replace(",5", ",6")})
    assert load(content).reading.question.options == ("a.csv", "b.csv")
    assert load(content, sheet="b.csv").values[0] == 6


def test_sheets(load):
    assert load(xlsx({"Léame": [["Notas"], ["Fuente", "DGE"]], "Vacía": [], "Datos": ROWS})).points == POINTS
    content = xlsx({"Casos": ROWS, "Año 2": [ROWS[0], [date(2024, 3, 1), 1]]})
    asked = load(content)
    assert (asked.asks, asked.reading.sheets) == ("sheet", ("Casos", "Año 2"))
    assert asked.reading.preview.header == ("fecha", "casos")
    assert load(content, sheet="ano 2").values == [1]
    assert load(content, sheet="other").asks == "sheet"


def test_a_sheets_numbers_are_beyond_doubt(load):
    rows = [ROWS[0], [date(2024, 3, 1), 1.234], [date(2024, 3, 2), 500], [date(2024, 3, 3), "2,5"]]
    assert load(xlsx({"a": rows})).values == [1.234, 500, 2.5]


def test_merged_cells_repeat_labels_but_not_counts(load):
    rows = [["fecha", "sexo", "casos"], [date(2024, 3, 1), "M", 5], [None, "F", None]]
    rows += [[date(2024, 3, 2), "M", 3], [None, "F", 4]]
    assert load(xlsx({"a": rows}, merged=["A2:A3", "C2:C3", "A4:A5"])).points == POINTS


def test_xls(load):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for row, (first, second) in enumerate(ROWS, 2):
        sheet.write(row, 1, first, xlwt.easyxf(num_format_str="DD/MM/YYYY"))
        sheet.write(row, 2, second)
    book.save(file := io.BytesIO())
    assert load(file.getvalue()).points == POINTS


def test_ods(load):
    sheet = table.Table(name="a")
    for day, count in POINTS.items():
        sheet.addElement(row := table.TableRow())
        for kind in ({"valuetype": "date", "datevalue": day}, {"valuetype": "float", "value": count}):
            row.addElement(cell := table.TableCell(**kind))
            cell.addElement(text.P(text="shown"))
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet)
    book.write(file := io.BytesIO())
    assert load(file.getvalue()).points == POINTS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no rows"),
        (b"fecha,casos\n", "no rows"),
        (bytes(range(256)) * 9, "not a table"),
        (b"%PDF-1.4 text", "not a table"),
        (b"<html><body><p>Not found</p></body></html>", "web page"),
        (b'[{"date": "2024-03-01", "cases": 5}]', "JSON"),
        (b'[\n  {\n    "date": "2024-03-01",\n    "cases": 5\n  }\n]', "JSON"),
        ('{\n "datos": [["2024-03-01", 5]]}'.encode("utf-16"), "JSON"),
        (b'<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">', "Excel 2003"),
        (b'<?xml version="1.0"?>\n<casos><caso fecha="2024-03-01"/></casos>', "holds XML"),
        (DBF, "DBF.*save it as CSV"),
        (zipped({"DENGBR24.dbf": DBF}), "DBF"),
        (b"Rar!\x1a\x07\x01\x00", "Unpack it"),
        (b"$FL2@(#) IBM SPSS STATISTICS", "SPSS"),
        (gzip.compress(CSV.encode())[:-12], "damaged"),
        (xlsx({"a": ROWS})[:-200], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (zipped({"a.pdf": "x"}), "no CSV"),
        (b'fecha,nota,casos\n2024-03-01,"a,5\n2024-03-02,b,7\n2024-03-03,c,9\n', "line 2"),
        (b"fecha,casos\n2024-03-01,1,5\n2024-03-02,2,5\n", "more cells"),
        (b"a," * 20_001 + b"a\n1\n", "20\u202f000 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(load, content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)


def test_a_stray_far_cell_is_refused_before_the_sheet_is_loaded(load):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "fecha", "x"
    book.save(file := io.BytesIO())
    with pytest.raises(InputError, match="million cells"):
        load(file.getvalue())


@pytest.mark.parametrize(
    ("limit", "content"),
    [("TEXT_BYTES", zipped({"a.csv": CSV * 999})), ("UNPACKED_WORKBOOK_BYTES", xlsx({"a": ROWS}))],
    ids=["zip", "xlsx"],
)
def test_unpacked_size_is_limited(load, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 10_000)
    with pytest.raises(InputError, match="limit for its format"):
        load(content)


WEB_PAGE = """<html><head><style>td { color: red }</style></head><body><h1>Dengue<br>2024</h1>
<TABLE><tr><th rowspan=2>Semana<th rowspan=2>Regi&oacute;n<th colspan=2>Casos
<tr><th>Leves<th>Graves
<tr><td rowspan="2">11</td><td>Junín</td><td><b>1&nbsp;200</b></td><td rowspan=2>3</td></tr>
<tr><td>Ica<td>5<sup>1</sup>
<tr><td>12<td>Junín<td>7<td>4
</TABLE><p>Fuente: ejemplo</p></body></html>"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_web_page_saved_as_xls(load, encoding):
    content = WEB_PAGE.encode(encoding)
    assert load(content, "a.xls", value="Leves").points == {"2024-03-10": 1205, "2024-03-17": 7}
    assert load(content, "a.xls", value="Graves").values == [3, 4]
    assert load(content, "a.xls", value="Leves", where={"región": "Junín"}).values == [1200, 7]


def test_csv_left_in_the_first_column_of_a_sheet(load):
    content = xlsx({"a": [["fecha,casos"], ["2024-03-01,5"], ["2024-03-02,7"]]})
    assert load(content, "a.xlsx").points == {"2024-03-01": 5, "2024-03-02": 7}


def test_broken_web_page_is_read_or_called_damaged(load):
    """Versions of Python differ in what their parser puts up with."""
    try:
        assert load(WEB_PAGE.replace("<h1>", "<![x ]><h1>"), value="Graves").values == [3, 4]
    except InputError as error:
        assert "damaged" in str(error)
