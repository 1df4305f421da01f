"""Tables as CSV, for scripts and for spreadsheets."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from datetime import date
from enum import Enum

Cell = str | float | date | None
Column = tuple[str, Sequence[Cell]]


class CsvForm(Enum):
    """Separator, decimal mark and encoding. Excel needs the byte-order mark to read accents."""

    STANDARD = (",", ".", "utf-8")
    EXCEL_POINT = (",", ".", "utf-8-sig")
    EXCEL_COMMA = (";", ",", "utf-8-sig")


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Cell]], form: CsvForm = CsvForm.STANDARD) -> bytes:
    separator, decimal_mark, encoding = form.value
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n" if form is CsvForm.STANDARD else "\r\n")
    writer.writerow(_cell_text(name, decimal_mark) for name in header)
    writer.writerows([_cell_text(cell, decimal_mark) for cell in row] for row in rows)
    return text.getvalue().encode(encoding)


def columns_csv(columns: Sequence[Column], form: CsvForm = CsvForm.STANDARD) -> bytes:
    header, cells = zip(*columns, strict=True)
    return csv_bytes(header, zip(*cells, strict=True), form)


def _cell_text(cell: Cell, decimal_mark: str) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        # A spreadsheet would run such a text as a formula.
        return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
    if isinstance(cell, date):
        return cell.isoformat()
    return "" if math.isnan(cell) else f"{cell + 0.0:.12g}".replace(".", decimal_mark)
