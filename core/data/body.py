"""Where a table's rows end: at its footnotes, or where a second table begins."""

from dataclasses import dataclass

import numpy as np

from core.data import words
from core.data.grid import Grid, Ints, Mask
from core.data.header import Header, has_values, is_header
from core.i18n import msg
from core.names import fold

SECOND_TABLE = msg("A second table below the first was not read. Save it apart to use it.")
REPEATED_HEADER = msg("Repeats of the header were skipped.")
_BREAKS_CHECKED = 100


@dataclass(frozen=True, eq=False)
class Body:
    """Places among a grid's rows."""

    rows: Ints
    repeats: Ints
    """Of the header."""
    footnotes: range
    second_table: range


def find_body(grid: Grid, header: Header, start: int) -> Body:
    filled = np.count_nonzero(grid.cells, axis=1)
    repeated, end = _later_headers(grid, header, start, filled)
    last = end
    while last > start and filled[last - 1] <= 2 and not has_values(grid, last - 1):
        last -= 1
    rows = np.arange(start, last)
    return Body(rows[~repeated[rows]], rows[repeated[rows]], range(last, end), range(end, len(grid.cells)))


def _later_headers(grid: Grid, header: Header, start: int, filled: Ints) -> tuple[Mask, int]:
    """The rows that repeat the header, and the row on which the table ends."""
    if header.row is None:
        return np.zeros(len(filled), bool), len(filled)
    names = grid.cells[header.row]
    repeated = np.all(grid.cells == names, axis=1)
    after_title = np.roll(filled, 1) == 1
    after_gap = np.diff(grid.lines, prepend=0) > 1
    starts_alike = np.asarray(np.isin(grid.cells[:, :3], names[np.flatnonzero(names)[:1]]).any(axis=1))
    suspects = np.flatnonzero(after_title | ((after_gap | starts_alike) & ~repeated))
    measures = _measures_in(grid, range(header.row))
    for index in _likeliest(grid, suspects[suspects > start], starts_alike):
        repeated[index] = list(map(fold, grid.row(index))) == list(map(fold, grid.row(header.row)))
        # The same header goes on with the table, unless its title now speaks of deaths in place of cases.
        retitled = after_title[index] and not _measures_in(grid, range(index - 1, index)) <= measures
        if retitled if repeated[index] else is_header(grid, index, header.wide):
            return repeated, index
    return repeated, len(filled)


def _likeliest(grid: Grid, suspects: Ints, starts_alike: Mask) -> list[int]:
    """Some files have an empty line after every row, so only the rows most like a header are looked at."""
    if len(suspects) > _BREAKS_CHECKED:
        figures = np.array([text[:1].isdigit() for text in grid.texts])[grid.cells[suspects]].sum(axis=1)
        suspects = suspects[np.lexsort((figures, ~starts_alike[suspects]))[:_BREAKS_CHECKED]]
    return sorted(suspects.tolist())


def _measures_in(grid: Grid, rows: range) -> words.Words:
    return words.words_of(" ".join(cell for index in rows for cell in grid.row(index))) & words.MEASURES
