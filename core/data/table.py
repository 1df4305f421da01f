"""A grid without its titles and footnotes, and with a name for each column."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from core.data import words
from core.data.grid import Column, Grid, Ints, Mask, column_of
from core.data.header import Header, find_header, has_values, is_header
from core.data.numbers import is_number, year_in
from core.data.report import Doubt, Report, quoted
from core.data.result import Preview, Severity
from core.data.stamps import any_stamp, split_heading
from core.errors import InputError
from core.i18n import msg
from core.names import fold, suggest

_PREVIEW_ROWS = 200
_BREAKS_CHECKED = 100


@dataclass(frozen=True, eq=False)
class Table:
    names: list[str]
    texts: list[str]
    cells: Ints
    lines: Ints
    counts: Ints
    """How many rows of the file each row stands for: more than one only in a streamed table."""
    typed_numbers: frozenset[str] = frozenset()
    titles: tuple[str, ...] = ()
    footnotes: tuple[str, ...] = ()
    header_line: int = 0
    """The last line of the file before the body."""
    time_labels: dict[int, str] = field(default_factory=dict)
    """Of a wide table: the place of each column of values, and the time that it is for."""
    groups: dict[int, str] = field(default_factory=dict)
    """Of a wide table with a second row of header: the year or measure of each such column."""
    _columns: dict[str, Column] = field(default_factory=dict, init=False)

    def column(self, name: str) -> Column:
        if name not in self._columns:
            self._columns[name] = column_of(name, self.texts, self.cells[:, self.names.index(name)])
        return self._columns[name]

    def replace_cells(self, name: str, cells: Ints) -> None:
        self.cells[:, self.names.index(name)] = cells
        self._columns.pop(name, None)

    @property
    def other_names(self) -> list[str]:
        """The columns that are not a wide table's values."""
        return [name for place, name in enumerate(self.names) if place not in self.time_labels]

    def preview(self) -> Preview:
        rows = self.cells[:_PREVIEW_ROWS].tolist()
        return Preview(tuple(self.names), tuple(tuple(map(self.texts.__getitem__, row)) for row in rows))


def find_name(wanted: str, names: list[str], choice: str, options: list[str] | None = None) -> str:
    """The column that the user means, whatever the case and accents."""
    matches = [name for name in names if name == wanted] or [n for n in names if fold(n) == fold(wanted)]
    if not matches:
        problem = msg("There is no column “{name}”. {remedy}", name=wanted, remedy=suggest(wanted, map(quoted, names)))
        raise Doubt(choice, problem, options or ())
    return matches[0]


def make_table(grid: Grid, report: Report) -> Table:
    if not len(grid.cells):
        raise _no_rows()
    header = find_header(grid)
    top = header.body if header.row is None else header.row
    names = [""] * grid.cells.shape[1] if header.row is None else grid.row(header.row)
    body = header.body
    time_labels: dict[int, str] = {}
    groups: dict[int, str] = {}
    if header.wide:
        time_labels, groups, top, body = _wide_header(grid, names, top)
    elif header.row is not None:
        names, top, body = _long_names(grid, names, top)
    rows, footnotes = _body_rows(grid, header, body, report)
    if not len(rows):
        raise _no_rows()
    report.on_lines(Severity.NOTE, msg("Titles above the table were skipped."), grid.lines[:top])
    width = grid.cells.shape[1]
    if header.row is not None and grid.delimited:
        names = _with_row_names(names, grid, rows)
        width = max([1, *time_labels, *(place for place, name in enumerate(names) if name)]) + 1
        rows = rows[_fit_header(grid, rows, width, report)]
    cells = grid.cells[rows, :width]
    return Table(
        _distinct_names(names[:width]),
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


def _no_rows() -> InputError:
    return InputError(msg("The file has no rows of data. Check that the export is complete."))


def _filled_forward(cells: list[str]) -> list[str]:
    last = ""
    return [last := cell or last for cell in cells]


def _long_names(grid: Grid, names: list[str], row: int) -> tuple[list[str], int, int]:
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


def _wide_header(grid: Grid, names: list[str], row: int) -> tuple[dict[int, str], dict[int, str], int, int]:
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


def _body_rows(grid: Grid, header: Header, body: int, report: Report) -> tuple[Ints, range]:
    """The rows of data, and the footnotes."""
    filled = np.count_nonzero(grid.cells, axis=1)
    end = len(grid.cells)
    repeated = np.zeros(end, bool)
    if header.row is not None:
        names = grid.cells[header.row]
        repeated = np.all(grid.cells == names, axis=1)
        after_break = (np.diff(grid.lines, prepend=0) > 1) | (np.roll(filled, 1) == 1)
        first_name = names[np.flatnonzero(names)[:1]]
        starts_alike = np.isin(grid.cells[:, :3], first_name).any(axis=1)
        suspects = np.flatnonzero(after_break | (starts_alike & ~repeated))
        measures = _measures_in(grid, range(header.row))
        for index in suspects[suspects > body][:_BREAKS_CHECKED].tolist():
            repeated[index] = list(map(fold, grid.row(index))) == list(map(fold, grid.row(header.row)))
            # The same header goes on with the table, unless its title now speaks of deaths in place of cases.
            retitled = filled[index - 1] == 1 and not _measures_in(grid, range(index - 1, index)) <= measures
            if retitled if repeated[index] else is_header(grid, index, header.wide):
                problem = msg("A second table below the first was not read. Save it apart to use it.")
                report.on_lines(Severity.WARNING, problem, grid.lines[index:])
                end = index
                break
    last = end
    while last > body and filled[last - 1] <= 2 and not has_values(grid, last - 1):
        last -= 1
    report.on_lines(Severity.NOTE, msg("Notes below the table were skipped."), grid.lines[last:end])
    rows = np.arange(body, last)
    report.on_lines(Severity.NOTE, msg("Repeats of the header were skipped."), grid.lines[rows[repeated[rows]]])
    return rows[~repeated[rows]], range(last, end)


def _measures_in(grid: Grid, rows: range) -> words.Words:
    return words.words_of(" ".join(cell for index in rows for cell in grid.row(index))) & words.MEASURES


def _with_row_names(names: list[str], grid: Grid, rows: Ints) -> list[str]:
    """R numbers its rows in a first column that the header does not mention."""
    numbered = [grid.texts[code] for code in grid.cells[rows[:20], 0]] == [str(n + 1) for n in range(len(rows[:20]))]
    if numbered and not names[-1] and names[0] and grid.cells[rows, -1].all():
        second = grid.texts[grid.cells[rows[0], 1]]
        if not is_number(second):
            return ["index", *names[:-1]]
    return names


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


def _distinct_names(names: list[str]) -> list[str]:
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
