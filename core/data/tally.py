"""Counting equal rows, so that a list of people is never held row by row."""

import math
from typing import NamedTuple

import numpy as np

from core.data import limits
from core.data.grid import Ints, first_rows, group_rows


class Counted(NamedTuple):
    cells: Ints
    lines: Ints
    """Where each different row first appears."""
    counts: Ints


def count_equal(columns: list[Ints]) -> tuple[Ints, Ints]:
    """The first of each set of equal rows, in order, and the size of the set."""
    rows = len(columns[0])
    sizes = [int(codes.max(initial=0)) + 1 for codes in columns]
    if math.prod(sizes) > 4 * rows:
        groups = group_rows(rows, columns)
        return first_rows(groups), np.bincount(groups)
    # Few enough combinations to give each a slot, which is several times faster than hashing.
    slots = np.ravel_multi_index(columns, sizes)
    first = np.full(math.prod(sizes), rows)
    np.minimum.at(first, slots, np.arange(rows))
    present = np.sort(first[first < rows])
    return present, np.bincount(slots)[slots[present]]


class Tally:
    def __init__(self) -> None:
        self._parts: list[Counted] = []

    def add(self, part: Counted) -> None:
        self._parts.append(part)
        sizes = [len(part.lines) for part in self._parts]
        # Merging only when the new rows outnumber the merged ones keeps the time linear.
        if sum(sizes[1:]) > max(sizes[0], 300_000):
            self.merged()

    def merged(self) -> Counted:
        cells, lines, counts = (np.concatenate(arrays) for arrays in zip(*self._parts, strict=True))
        self._parts.clear()
        groups = group_rows(len(cells), cells.T)
        first = first_rows(groups)
        limits.check_distinct_rows(len(first))
        self._parts.append(Counted(cells[first], lines[first], np.bincount(groups, counts).astype(np.int32)))
        return self._parts[0]
