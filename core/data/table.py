"""Rows of data, with a name for each column."""

from dataclasses import dataclass, field

from core.data.grid import Column, Ints, column_of
from core.data.report import Doubt, quoted
from core.data.result import Preview
from core.i18n import msg
from core.names import fold, suggest

_PREVIEW_ROWS = 200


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
