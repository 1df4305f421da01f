"""Cells as text, stored once for each different text, so that each is parsed only once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.data.limits import check_shape

Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\0\x1a"))
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_PLAIN_LETTERS = _INVISIBLE | _FULL_WIDTH


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    texts: list[str]
    """The different texts, in order of first appearance."""
    codes: Ints
    """For each row, its place in `texts`."""


@dataclass(frozen=True, eq=False)
class Grid:
    texts: list[str]
    """`texts[0]` is the empty cell."""
    cells: Ints
    """Rows by columns, of places in `texts`."""
    lines: Ints
    """The line of the file on which each row ends."""
    widths: Ints
    """How many cells each row was written with, empty ones included."""
    typed_numbers: frozenset[str] = frozenset()
    """Texts that a spreadsheet stored as numbers, whose decimal point is beyond doubt."""
    delimited: bool = True

    def row(self, index: int) -> list[str]:
        return [self.texts[code] for code in self.cells[index].tolist()]


def clean(text: str) -> str:
    """Without outer or invisible spaces, or the wrappers that keep a spreadsheet from converting it."""
    if not (text.isascii() and text.isprintable()):
        text = text.translate(_PLAIN_LETTERS)
    elif text.isalnum():
        return text
    text = " ".join(text.split())
    if len(text) > 1 and text[-1] in "\"'" and text.removeprefix("=")[0] == text[-1]:
        return text.removeprefix("=")[1:-1].strip()
    return text[1:] if text.startswith("'") else text


def new_vocabulary() -> defaultdict[str, int]:
    """Gives each new text the next code."""
    return defaultdict(count(1).__next__, {"": 0})


def build_grid(numbered_rows: Iterable[tuple[int, Sequence[str]]]) -> Grid:
    raw = new_vocabulary()
    rows: list[list[int]] = []
    lines, widths, width = [], [], 1
    for line, row in numbered_rows:
        codes = list(map(raw.__getitem__, row))
        while codes and not codes[-1]:
            codes.pop()
        if codes:
            width = max(width, len(codes))
            check_shape(len(rows), width)
            rows.append(codes)
            lines.append(line)
            widths.append(len(row))
    cells = np.zeros((len(rows), width), np.int32)
    for target, codes in zip(cells, rows, strict=True):
        target[: len(codes)] = codes
    cleaned = new_vocabulary()
    cells = np.array([cleaned[clean(text)] for text in raw], np.int32)[cells]
    filled = np.flatnonzero(cells.any(axis=1))
    return Grid(list(cleaned), cells[filled], np.array(lines, np.int64)[filled], np.array(widths, np.int64)[filled])


def column_of(name: str, texts: Sequence[str], cells: Ints) -> Column:
    codes, present = pd.factorize(cells)
    return Column(name, [texts[code] for code in present.tolist()], codes.astype(np.int32))


def group_rows(rows: int, columns: Iterable[Ints]) -> Ints:
    """A number for each row, equal where all the codes are, counted in order of first appearance."""
    groups = np.zeros(rows, np.int64)
    for codes in columns:
        size = int(codes.max(initial=0)) + 1
        if (int(groups.max(initial=0)) + 1) * size >= 2**62:
            groups = pd.factorize(groups)[0]
        groups *= size
        groups += codes
    return pd.factorize(groups)[0]


def first_rows(groups: Ints) -> Ints:
    """The row on which each group of `group_rows` first appears."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(groups), prepend=-1) > 0)
