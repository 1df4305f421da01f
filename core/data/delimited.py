"""Text with a separator between its cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from core.data.grid import clean
from core.data.numbers import is_number
from core.data.stamps import parse_stamp
from core.errors import InputError
from core.i18n import msg

# On a tie the first wins: a comma may also be a decimal mark.
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t]*[\r\n]', re.IGNORECASE)
_COMMA_BETWEEN_NAMES = re.compile(r"[^\d\s],[^\d\s]")
_WIDE_SPACE = re.compile(r" {2,}")


@dataclass(frozen=True)
class Dialect:
    separator: str
    quote: str = '"'
    space_before_quote: bool = False
    aligned: bool = False
    """Cells are set apart by two spaces or more, and may hold single ones."""
    wrapped: bool = False
    """Each line is one quoted cell, as a spreadsheet saves a CSV that it had failed to split."""

    @property
    def is_plain(self) -> bool:
        return not (self.aligned or self.wrapped)


def sniff(head: str) -> Dialect:
    if declared := _DECLARED.match(head):
        return Dialect(declared[1])
    lines = [line[:1000] for line in islice(filter(str.strip, io.StringIO(head, newline="")), 120)]
    single = sum(bool(re.search(r"(^|[,;\t|])'[^']*'([,;\t|]|\s*$)", line)) for line in lines)
    quote = "'" if single > len(lines) / 2 and '"' not in head else '"'
    dialects = [Dialect(mark, quote, f"{mark} {quote}" in head) for mark in _SEPARATORS if mark == "," or mark in head]
    if all(line.startswith('"') and len(next(csv.reader([line]))) == 1 for line in lines):
        dialects += [replace(dialect, wrapped=True) for dialect in dialects]
    # Commas on most lines may be decimal marks, unless the header has one too.
    marks = _SEPARATORS if any(map(_COMMA_BETWEEN_NAMES.search, lines[:1])) else _SEPARATORS.replace(",", "")
    if not any(sum(mark in line for line in lines) > len(lines) / 2 for mark in marks):
        dialects += [Dialect(" ", aligned=True), Dialect(" ", space_before_quote=True)]
    return max(dialects, key=lambda dialect: _merit(lines, dialect))


def _merit(lines: list[str], dialect: Dialect) -> tuple[int, int]:
    """The right separator leaves whole dates and numbers in the cells, and the same count on each line."""
    rows = [next(_split([line], dialect), (0, []))[1] for line in lines]
    cells = [clean(cell) for row in rows for cell in row[:12] + row[12:][-12:]]
    merit = sum(1 if is_number(cell) else 6 if parse_stamp(cell) else 0 for cell in cells if len(cell) < 70)
    widths = [len(row) for row in rows]
    usual = max(widths, key=widths.count, default=0)
    if dialect.separator == " ":
        # Spaces also occur inside names and dates, so they must do clearly better.
        return (merit * 9 // 10 if widths.count(usual) > len(rows) / 2 else 0), -1
    return merit, widths.count(usual) if usual > 1 else int(dialect.separator == ",")


def split_rows(lines: Iterable[str], dialect: Dialect) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line on which it ends."""
    last = 0
    try:
        for line, row in _split(lines, dialect):
            if line > last + 1 and _swallows_rows(row, dialect):
                raise open_quote(last + 1)
            last = line
            if not (line == 1 and row and row[0].lower().startswith("sep=")):
                yield line, row
    except csv.Error as error:
        raise open_quote(last + 1) from error


def open_quote(line: int) -> InputError:
    return InputError(
        msg(
            "A quotation mark on line {line} or soon after is never closed, or a cell is far too long. "
            "Correct it, or export the file again.",
            line=line,
        )
    )


def _swallows_rows(row: list[str], dialect: Dialect) -> bool:
    """Whether a cell of several lines holds what should have been rows of the table."""
    for cell in row:
        for line in cell.splitlines()[1:6]:
            parts = [clean(part) for part in line.split(dialect.separator)]
            values = sum(bool(is_number(part) or parse_stamp(part)) for part in parts)
            if values >= 2 or (values and len(parts) >= max(len(row), 3)):
                return True
    return False


def _split(lines: Iterable[str], dialect: Dialect) -> Iterator[tuple[int, list[str]]]:
    if dialect.aligned:
        yield from enumerate((_WIDE_SPACE.split(line.strip()) for line in lines), 1)
        return
    if dialect.wrapped:
        lines = (",".join(row) for row in csv.reader(lines))
    reader = csv.reader(lines, delimiter=dialect.separator, quotechar=dialect.quote, skipinitialspace=True)
    for row in reader:
        yield reader.line_num, row
