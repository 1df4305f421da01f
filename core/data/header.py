"""Finding the header among titles, and telling a wide table from a long one."""

from dataclasses import dataclass
from itertools import groupby, pairwise

from core.data import words
from core.data.grid import Grid
from core.data.numbers import is_number, whole_number, year_in
from core.data.stamps import Form, any_stamp, is_plausible, number_stamp, parse_stamp, split_heading

ROWS_SEARCHED = 120
_COLUMNS_SEARCHED = 80
_EMPTY, _TEXT, _NUMBER, _TIME = " tnd"
_WITHIN_YEAR = words.DATE | words.WEEK | words.MONTH | words.DAY


@dataclass(frozen=True)
class Header:
    row: int | None
    """None when the table has no header."""
    body: int
    """The first row under it."""
    wide: bool = False


@dataclass(frozen=True)
class _Row:
    index: int
    cells: list[str]
    kinds: str

    @property
    def filled(self) -> int:
        return len(self.kinds) - self.kinds.count(_EMPTY)

    @property
    def has_values(self) -> bool:
        return _NUMBER in self.kinds or _TIME in self.kinds

    @property
    def names_time(self) -> bool:
        return any(len(cell) < 60 and words.mentions(cell, words.TIME) for cell in self.cells)


def _kind(cell: str) -> str:
    if words.is_missing(cell):
        return _EMPTY
    if is_number(cell):
        return _NUMBER
    return _TIME if parse_stamp(cell) or split_heading(cell)[0] else _TEXT


def _row(grid: Grid, index: int) -> _Row:
    cells = grid.row(index)[:_COLUMNS_SEARCHED]
    return _Row(index, cells, "".join(map(_kind, cells)))


def has_values(grid: Grid, index: int) -> bool:
    return _row(grid, index).has_values


def is_header(grid: Grid, index: int, wide: bool) -> bool:
    """Whether another table begins on this row of the body."""
    row, *below = (_row(grid, i) for i in range(index, min(index + 4, len(grid.cells))))
    if wide:
        return row.kinds.count(_TIME) >= 2 and _NUMBER not in row.kinds and _heads_wide_table(row, below)
    return row.filled >= 2 and _time_name_above_values(row, below, words.TIME)


def find_header(grid: Grid) -> Header:
    rows = [_row(grid, index) for index in range(min(len(grid.cells), ROWS_SEARCHED))]
    width = max((row.filled for row in rows if row.has_values), default=0)
    if width > 1:
        # A lone cell is a title, unless it heads a later column, as in ",cases".
        left = min(len(row.kinds) - len(row.kinds.lstrip()) for row in rows if row.filled == width)
        rows = [row for row in rows if row.filled > 1 or not (row.has_values or row.kinds[: left + 1].strip())]
    for place, row in enumerate(rows):
        below = rows[place + 1 : place + 7]
        if _heads_wide_table(row, below) and not _continues_table(row, rows[:place]):
            return Header(row.index, row.index + 1, wide=True)
    return _long_header(rows, width)


def _continues_table(row: _Row, above: list[_Row]) -> bool:
    """Counts may run 1, 2, 3, 4 by chance, but not as the header of the rows above them."""
    return sum(other.filled >= row.filled and other.has_values for other in above) >= (
        1 if _TIME not in row.kinds else 3
    )


def _time_name_above_values(row: _Row, below: list[_Row], names: words.Words) -> bool:
    return bool(below) and any(
        kind == _TEXT
        and len(cell) < 60
        and below[0].kinds[place] in (_NUMBER, _TIME)
        and (below[0].kinds[place] == _TIME or not words.mentions(cell, words.EVENTS))
        and words.mentions(cell, names)
        for place, (cell, kind) in enumerate(zip(row.cells, row.kinds, strict=True))
    )


def _heads_wide_table(row: _Row, below: list[_Row]) -> bool:
    dated_rows = sum(_TIME in other.kinds for other in below) > len(below) / 2
    places = [place for place, kind in enumerate(row.kinds) if kind == _TIME]
    if len(places) < 2:
        places = [place for place, kind in enumerate(row.kinds) if kind == _NUMBER]
        if dated_rows or _TIME in row.kinds or not _run_of_times([row.cells[place] for place in places]):
            return False
        if _time_name_above_values(row, below, _WITHIN_YEAR):
            return False
    elif (dated_rows and len(places) < 4) or not any(any_stamp(split_heading(row.cells[p])[1]) for p in places):
        return False
    under = "".join(other.kinds[place] for other in below for place in places)
    return under.count(_NUMBER) > under.count(_TIME)


def _run_of_times(cells: list[str]) -> bool:
    """Whether bare numbers advance as days, weeks, months or years do."""
    numbers = [whole_number(cell) for cell in cells]
    stamps = [number_stamp(cell) for cell in cells]
    if len(cells) < 3 or None in numbers or not all(stamp and is_plausible(stamp) for stamp in stamps):
        return False
    steps = [abs((b or 0) - (a or 0)) for a, b in pairwise(numbers)]
    if all(stamp and stamp.form is Form.NUMBER for stamp in stamps):
        enough = len(cells) > 3 or all(map(year_in, cells))
        new_years = min(1, sum(step in (11, 51, 52) for step in steps))
        return enough and steps.count(1) + new_years >= 0.75 * len(steps)
    return sum(step in (1, 7, 28, 29, 30, 31, 100) for step in steps) >= 0.6 * len(steps)


def _long_header(rows: list[_Row], width: int) -> Header:
    def is_data(place: int) -> bool:
        row = rows[place]
        return row.has_values and not _time_name_above_values(row, rows[place + 1 : place + 2], words.TIME)

    candidates = []
    names: list[_Row] = []
    for data, places in groupby(range(len(rows)), is_data):
        run = [rows[place] for place in places]
        if not data:
            names = run
            continue
        row = _best_names(names)
        usual = max(other.filled for other in run)
        dated = sum(_TIME in other.kinds for other in run) > len(run) / 2
        timed = dated or bool(row and row.names_time)
        merit = (usual >= 0.5 * width, timed, len(run) >= 3 or run[-1] is rows[-1], row is not None)
        candidates.append((merit, Header(row.index, row.index + 1) if row else Header(None, run[0].index)))
    if not candidates:
        first = rows[0].index if rows else 0
        return Header(first, first + 1)
    # A short first run under a good header is still the table: a row of text may interrupt it.
    best = max(merit[:2] for merit, _ in candidates)
    eligible = [(merit, header) for merit, header in candidates if merit[:2] == best]
    return next((header for merit, header in eligible if any(merit[2:])), eligible[0][1])


def _best_names(rows: list[_Row]) -> _Row | None:
    rows = [row for row in rows if not all(cell.startswith("#") for cell in row.cells if cell)] or rows
    widest = max((row.filled for row in rows), default=0)
    return max(
        rows,
        key=lambda row: (row.filled >= 0.6 * widest and row.names_time, row.filled, row.index),
        default=None,
    )
