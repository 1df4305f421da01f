"""A diagram's unconnected parts, folded and set together in the shape of a screen."""

import math

Cell = tuple[int, int]
Cells = dict[str, Cell]

_WIDEST = 7  # columns, before a chain is folded
_TALLEST = 6  # rows, before unconnected parts are set side by side


def _closed_up(cells: Cells) -> Cells:
    columns, rows = (sorted(set(axis)) for axis in zip(*cells.values(), strict=True))
    return {name: (columns.index(column), rows.index(row)) for name, (column, row) in cells.items()}


def extent(cells: Cells) -> Cell:
    """The numbers of columns and rows."""
    return max(column for column, _ in cells.values()) + 1, max(row for _, row in cells.values()) + 1


def _folded(cells: Cells) -> Cells:
    """A tall part lies on its side, and a long chain turns back at the end of each line."""
    columns, rows = extent(cells)
    if rows > max(_TALLEST + 1, 1.5 * columns):
        return {name: (row, column) for name, (column, row) in cells.items()}
    lines = math.ceil(columns / max(_WIDEST, math.sqrt(2 * columns * rows)))
    width = math.ceil(columns / lines)
    folded = {}
    for name, (column, row) in cells.items():
        line, along = divmod(column, width)
        folded[name] = (width - 1 - along if line % 2 else along, line * rows + row)
    return _closed_up(folded)


def packed(parts: list[Cells]) -> Cells:
    """Parts go one under another, so that their stages line up; small ones share a line."""
    parts = [_folded(_closed_up(part)) for part in sorted(parts, key=lambda part: len(part) == 1)]
    sizes = [extent(part) for part in parts]
    width = max(columns for columns, _ in sizes)
    width = max(width, min(len(parts), 4)) if width == 1 else width
    area = sum(columns * rows for columns, rows in sizes)
    if area > _TALLEST * width:
        width *= max(1, round(math.sqrt(1.5 * area) / width))
    cells: Cells = {}
    left = top = bottom = 0
    for part, (columns, rows) in zip(parts, sizes, strict=True):
        if left + columns > width:
            left, top = 0, bottom
        cells |= {name: (left + column, top + row) for name, (column, row) in part.items()}
        left, bottom = left + columns, max(bottom, top + rows)
    return cells
