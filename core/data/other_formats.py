"""Formats that Brote does not read, each with the way to get a table out of it."""

import re

from core.errors import InputError
from core.i18n import msg

SUFFIXES = frozenset({".dbf", ".dbc", ".json", ".xml", ".sav", ".dta", ".parquet", ".mdb", ".accdb", ".rar", ".7z"})

_BINARY = (
    (
        # A version, the day of the last change, sizes, and the name and type of the first field.
        rb"[\x03\x04\x30-\x32\x83\x8b\xf5].[\x00-\x0c][\x00-\x1f].{28}[A-Za-z_].{9}\x00[CNDFLMIT]",
        msg(
            "The file is a dBase table (DBF or DBC), which Brote does not read. Open a DBF in a spreadsheet and save "
            "it as CSV or xlsx. Expand a DBC to DBF first, with TabWin."
        ),
    ),
    (
        rb"Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh[1-9]1AY",
        msg("The file is packed in a format other than zip or gz. Unpack it first, and open the file inside."),
    ),
    (
        rb"\$FL[23]@|<stata_dta>|PAR1\x15|RD[AX][23]\n|\x00\x01\x00\x00Standard (Jet|ACE)|SQLite format",
        msg(
            "The file belongs to a database or a statistics program, such as Access, SPSS, Stata or R. "
            "Export the table from that program as CSV."
        ),
    ),
)
_TEXT = (
    (
        r"\s*<(?s:.*)urn:schemas-microsoft-com:office:spreadsheet",
        msg(
            "The file is an Excel 2003 XML sheet, whatever its name says. Open it in a spreadsheet and save it as xlsx."
        ),
    ),
    (
        r'\s*(\[\s*){0,2}\{\s*"[^"\n]*"\s*:|\s*\[\s*\[\s*["\d]',
        msg(
            "The file holds JSON, which Brote does not read. Download the data as CSV, "
            "or import it in Excel (Data, Get Data, From JSON) and save it as xlsx."
        ),
    ),
    (
        r"(?i)\s*<(!doctype|\?xml|html|table|head|meta|style|div)",
        msg(
            "The file holds XML, or a web page with no table, whatever its name says. "
            "Download the data as CSV, or open the file in a spreadsheet and save it as xlsx."
        ),
    ),
)


def refuse_other_binary(head: bytes) -> None:
    for start, problem in _BINARY:
        if re.match(start, head, re.DOTALL):
            raise InputError(problem)


def refuse_other_text(head: str) -> None:
    for start, problem in _TEXT:
        if re.match(start, head[:4000]):
            raise InputError(problem)
