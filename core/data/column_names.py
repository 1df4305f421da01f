"""A name for each column, from a header of one row or two."""

from collections import Counter

from core.data import words
from core.data.grid import Grid, Ints
from core.data.header import has_values
from core.data.numbers import is_number, year_in
from core.data.stamps import any_stamp, split_heading


def long_names(grid: Grid, names: list[str], row: int) -> tuple[list[str], int, int]:
    """Joins a header of two rows, such as "Cases" above "Men" and "Women". Also gives its extent."""
    used = grid.cells[row + 1 : row + 50].max(axis=0, initial=0).tolist()
    present = [name for name, is_used in zip(names, used, strict=True) if is_used]
    unclear = [place for place, name in enumerate(names) if used[place] and (not name or present.count(name) > 1)]
    for other in (row + 1, row - 1):
        if unclear and 0 <= other < len(grid.cells) and not has_values(grid, other):
            cells = grid.row(other)
            if sum(map(bool, cells)) > 1 and any(cells[place] for place in unclear):
                upper, lower = (names, cells) if other > row else (cells, names)
                joined = [
                    f"{spread} {below}".strip() if below and below != above else above
                    for above, spread, below in zip(upper, _filled_forward(upper), lower, strict=True)
                ]
                return joined, min(row, other), max(row, other) + 1
    return names, row, row + 1


def wide_names(grid: Grid, names: list[str], row: int) -> tuple[dict[int, str], dict[int, str], int, int]:
    """The times, their groups and the header's extent. A second row of header adds to `names`."""
    headings = dict(enumerate(map(split_heading, names)))
    measures = {place: measure for place, (measure, _) in headings.items() if measure}
    if len(measures) > len([name for name in names[:20] if any_stamp(name)]):
        return {place: headings[place][1] for place in measures}, measures, row, row + 1
    labels = {place: name for place, name in enumerate(names) if any_stamp(name)}
    first = min(labels, default=0)
    for other in (row + 1, row - 1):
        if not 0 <= other < len(grid.cells):
            continue
        cells = grid.row(other)
        over_times = [cell for cell in cells[first:] if not words.is_missing(cell)]
        if other > row:
            is_second = len(over_times) > 1 and not any(is_number(cell) for cell in over_times)
            is_second = is_second and len(set(over_times)) < len(over_times) >= len(labels)
        else:
            repeats = len(set(labels.values())) < len(labels) and len(set(over_times)) > 1
            is_second = bool(cells[first]) and (repeats or (all(map(year_in, over_times)) and len(set(over_times)) > 1))
        if is_second:
            if other > row:
                spread = _filled_forward(names)
                labels = {p: spread[p] for p in range(first, len(names)) if cells[p] and any_stamp(spread[p])}
            spread = _filled_forward(cells)
            names[:first] = [name or cell for name, cell in zip(names[:first], cells, strict=False)]
            groups = {place: spread[place] for place in labels}
            for place, label in labels.items():
                names[place] = f"{label} {groups[place]}"
            return labels, groups, min(row, other), max(row, other) + 1
    return labels, {}, row, row + 1


def _filled_forward(cells: list[str]) -> list[str]:
    last = ""
    return [last := cell or last for cell in cells]


def with_row_names(names: list[str], grid: Grid, rows: Ints) -> list[str]:
    """R numbers its rows in a first column that the header does not mention."""
    numbered = [grid.texts[code] for code in grid.cells[rows[:20], 0]] == [str(n + 1) for n in range(len(rows[:20]))]
    if numbered and not names[-1] and names[0] and grid.cells[rows, -1].all():
        second = grid.texts[grid.cells[rows[0], 1]]
        if not is_number(second):
            return ["index", *names[:-1]]
    return names


def distinct_names(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for place, name in enumerate(names):
        name = name or _letters(place)
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return distinct


def _letters(place: int) -> str:
    """A column without a name takes the one that a spreadsheet shows."""
    return (_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
