"""Spreadsheets: xlsx, xls and ods."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import IO

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.data import limits
from core.data.containers import ZIP_MARK, damaged
from core.data.grid import Grid, build_grid
from core.progress import Progress

_FILLED_CELL_COLUMN = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)\d+"[^>/]*>')
_FILLED_CELL_ROW = re.compile(rb'<(?:\w+:)?c r="[A-Z]+(\d+)"[^>/]*>')


class Workbook:
    def __init__(self, content: bytes) -> None:
        limits.check_size(len(content), limits.WORKBOOK_BYTES)
        with _damage_reported():
            if content.startswith(ZIP_MARK):
                _check_unpacked(zipfile.ZipFile(io.BytesIO(content)))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible_sheets = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def grid(self, name: str, progress: Progress) -> Grid:
        with _damage_reported():
            sheet = self._book.get_sheet_by_name(name)
            limits.check_shape(sheet.height, sheet.width)
            rows: list[list[object]] = [list(row) for row in sheet.to_python()]
        _spread_merged_labels(sheet, rows)
        typed_numbers: set[str] = set()

        def text_of(cell: object) -> str:
            if isinstance(cell, float):
                if cell.is_integer():
                    return str(int(cell))
                typed_numbers.add(text := f"{cell:.15g}")
                return text
            return cell.isoformat() if isinstance(cell, date) else str(cell)

        def numbered_rows() -> Iterator[tuple[int, list[str]]]:
            top = sheet.start[0] if sheet.start else 0
            for index, row in enumerate(rows):
                if index % 5000 == 0:
                    progress(0.9 * index / len(rows))
                yield top + index + 1, [text_of(cell) for cell in row]

        return replace(build_grid(numbered_rows()), typed_numbers=frozenset(typed_numbers), delimited=False)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise damaged() from error
    except BaseException as error:
        # A panic of the Rust library is no Exception, and its class cannot be imported.
        if type(error).__name__ == "PanicException":
            raise damaged() from error
        raise


def _check_unpacked(archive: zipfile.ZipFile) -> None:
    limits.check_size(sum(member.file_size for member in archive.infolist()), limits.UNPACKED_WORKBOOK_BYTES)
    for name in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            with archive.open(name) as sheet:
                _check_extent(sheet)


def _check_extent(sheet: IO[bytes]) -> None:
    """The library allocates the whole rectangle, so one stray cell far away would exhaust the memory."""
    rows = columns = 0
    tail = b""
    while block := sheet.read(4 * limits.MEGABYTE):
        text, tail = tail + block, block[-200:]
        for letters in set(_FILLED_CELL_COLUMN.findall(text)):
            columns = max(columns, sum((letter - 64) * 26**i for i, letter in enumerate(letters[::-1])))
        rows = max([rows, *map(int, set(_FILLED_CELL_ROW.findall(text)))])
        limits.check_shape(rows, columns)


def _spread_merged_labels(sheet: CalamineSheet, rows: list[list[object]]) -> None:
    """A region, date or year merged down several rows belongs to each. A count does not."""
    top, left = sheet.start or (0, 0)
    for (first, column), (last, _) in sheet.merged_cell_ranges or ():
        first, last, column = first - top, last - top, column - left
        if 0 <= first < len(rows) and 0 <= column < len(rows[first]):
            cell = rows[first][column]
            if not isinstance(cell, int | float) or column == 0:
                for row in rows[first + 1 : last + 1]:
                    row[column] = cell
