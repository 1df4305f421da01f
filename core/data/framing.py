"""From a grid to a table: titles, footnotes and rows out of shape are set apart."""

import numpy as np

from core.data.body import REPEATED_HEADER, SECOND_TABLE, find_body
from core.data.column_names import distinct_names, long_names, wide_names, with_row_names
from core.data.grid import Grid, Ints, Mask
from core.data.header import find_header
from core.data.numbers import is_number
from core.data.report import Report, quoted
from core.data.result import Severity
from core.data.table import Table
from core.errors import InputError
from core.i18n import msg


def make_table(grid: Grid, report: Report) -> Table:
    if not len(grid.cells):
        raise no_rows()
    header = find_header(grid)
    top = header.body if header.row is None else header.row
    names = [""] * grid.cells.shape[1] if header.row is None else grid.row(header.row)
    body = header.body
    time_labels: dict[int, str] = {}
    groups: dict[int, str] = {}
    if header.wide:
        time_labels, groups, top, body = wide_names(grid, names, top)
    elif header.row is not None:
        names, top, body = long_names(grid, names, top)
    found = find_body(grid, header, body)
    rows, footnotes = found.rows, found.footnotes
    if not len(rows):
        raise no_rows()
    report.on_lines(Severity.NOTE, msg("Titles above the table were skipped."), grid.lines[:top])
    report.on_lines(Severity.NOTE, REPEATED_HEADER, grid.lines[found.repeats])
    report.on_lines(Severity.NOTE, msg("Notes below the table were skipped."), grid.lines[footnotes])
    report.on_lines(Severity.WARNING, SECOND_TABLE, grid.lines[found.second_table])
    width = grid.cells.shape[1]
    if header.row is not None and grid.delimited:
        names = with_row_names(names, grid, rows)
        width = max([1, *time_labels, *(place for place, name in enumerate(names) if name)]) + 1
        rows = rows[_fit_header(grid, rows, width, report)]
    cells = grid.cells[rows, :width]
    return Table(
        distinct_names(names[:width]),
        grid.texts,
        cells,
        grid.lines[rows],
        np.ones(len(rows), np.int64),
        grid.typed_numbers,
        titles=tuple(" ".join(filter(None, grid.row(index))) for index in range(top)),
        footnotes=tuple(" ".join(filter(None, grid.row(index))) for index in footnotes),
        header_line=int(grid.lines[body - 1]) if body else 0,
        time_labels=time_labels,
        groups=groups,
    )


def no_rows() -> InputError:
    return InputError(msg("The file has no rows of data. Check that the export is complete."))


def _fit_header(grid: Grid, rows: Ints, width: int, report: Report) -> Mask:
    """Which rows can be trusted. A number past the last column means that the cells have shifted."""
    extra = grid.cells[rows, width:]
    numbers = [code for code in np.unique(extra).tolist() if code and is_number(grid.texts[code])]
    shifted = np.asarray(np.isin(extra, numbers).any(axis=1))
    if shifted.sum() > len(rows) / 5:
        first = int(rows[shifted][0])
        raise InputError(
            msg(
                "Many rows have more cells than the header, such as line {line}: {cells}. "
                "Name every column, and put quotation marks around cells that hold the separator.",
                line=int(grid.lines[first]),
                cells=quoted(" | ".join(filter(None, grid.row(first)))),
            )
        )
    report_extra_cells(grid.lines[rows[shifted]], grid.lines[rows[extra.any(axis=1) & ~shifted]], report)
    short = (grid.widths[rows] < width) & (np.count_nonzero(grid.cells[rows], axis=1) > 1)
    if short.mean() < 0.2:  # some programs always leave out the empty cells at the end
        problem = msg("Some rows have fewer cells than the header; check that their cells are in place.")
        report.on_lines(Severity.WARNING, problem, grid.lines[rows[short]])
    return ~shifted


def report_extra_cells(skipped: Ints, kept: Ints, report: Report) -> None:
    report.on_lines(Severity.WARNING, msg("Rows with more cells than the header were skipped."), skipped)
    problem = msg("Text past the last column was ignored; check that the cells before it are in place.")
    report.on_lines(Severity.WARNING, problem, kept)
