"""A pivot table writes a region, a year or a date only on the first of its rows."""

import numpy as np

from core.data import words
from core.data.grid import Ints, Mask, first_rows, group_rows
from core.data.report import Report, quoted
from core.data.table import Table
from core.i18n import msg


def fill_down(table: Table, labels: list[str], times: list[str], report: Report) -> bool:
    """Repeats such cells in `table`, and tells whether there were any."""
    rows = np.arange(len(table.cells))
    # A row that says nothing of itself is a total or a stray number, and has no claim to the date above.
    labelled = table.cells[:, [table.names.index(name) for name in labels]].any(axis=1)
    block_starts = np.zeros(len(rows), np.int64)
    outer_columns, changed = 0, False
    for place, name in enumerate(table.names):
        is_year = words.mentions(name, words.YEAR)
        if name not in labels + times or not (is_year or place == outer_columns):
            continue
        cells = table.cells[:, place]
        if not _written_once(cells, block_starts) or not (is_year or _heads_rows(name, cells > 0, labels)):
            continue
        above = np.maximum.accumulate(np.where(cells > 0, rows, 0))
        repeats = (cells == 0) & (above >= block_starts) & (labelled | is_year | (name in labels))
        if repeats.any():
            report.note(msg("Empty cells of “{name}” were taken to repeat the cell above.", name=quoted(name)))
            table.replace_cells(name, np.where(repeats, cells[above], cells))
            changed = True
            if place == outer_columns:
                outer_columns, block_starts = place + 1, above
    return changed


def _written_once(cells: Ints, block_starts: Ints) -> bool:
    """Whether few cells are filled, and none twice under the same cell of the column to the left."""
    filled = np.flatnonzero(cells)
    if not cells[0] or len(filled) > len(cells) / 2:
        return False
    return len(first_rows(group_rows(len(filled), [block_starts[filled], cells[filled]]))) == len(filled)


def _heads_rows(name: str, filled: Mask, labels: list[str]) -> bool:
    # A column of provinces, empty for the countries that have none, comes with a wider one after it.
    level = words.region_level(name)
    later = labels[labels.index(name) + 1 :] if name in labels else []
    if level == words.NO_LEVEL:
        return bool(filled.sum() > 1)
    return not any(words.region_level(other) < level for other in later)
