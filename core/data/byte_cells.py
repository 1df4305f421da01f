"""Columns of fixed-width bytes. Making a Python string of each cell would cost as much as parsing the file."""

from itertools import takewhile

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.data.encodings import LENIENT
from core.data.grid import Ints, clean, first_rows, group_rows

Bytes = NDArray[np.bytes_]
WORD = 8
"""Widths are multiples of this, so that cells can be compared as a few integers."""
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def fill_their_width(cells: Bytes) -> bool:
    """Whether some cell may have been cut short."""
    return bool(cells.view(np.uint8)[cells.itemsize - 1 :: cells.itemsize].any())


def without_times(cells: Bytes) -> Bytes:
    """Dates without the " 10:15" or "T10:15" that would make every row differ."""
    letters = cells.view(np.uint8).reshape(len(cells), -1)
    rows, colons = np.arange(len(cells)), (letters == ord(":")).argmax(axis=1)
    ends = np.full(len(cells), cells.itemsize)
    for hour_digits in (1, 2):
        before = colons - hour_digits - 1
        marks = letters[rows, before]
        ends = np.where((before >= 6) & ((marks == ord(" ")) | (marks == ord("T"))), before, ends)
    return (letters * (np.arange(cells.itemsize) < ends[:, None])).view(cells.dtype).ravel()


def distinct(cells: Bytes) -> tuple[Ints, list[bytes]]:
    """Each cell's place among the different cells, and these."""
    words = cells.view(np.uint64).reshape(len(cells), -1).T
    # Cells are padded with zeros, so the first word that is empty throughout ends them all.
    used = list(takewhile(np.any, map(np.ascontiguousarray, words)))
    digest = np.zeros(len(cells), np.uint64)
    for word in used:
        digest = (digest ^ (digest >> np.uint64(29))) * _MIXER + word
    codes: Ints = pd.factorize(digest, size_hint=4096)[0]
    first = first_rows(codes)
    # With equal digests and equal earlier words, the last word is equal too.
    if not all((word[first][codes] == word).all() for word in used[:-1]):
        codes = group_rows(len(cells), (pd.factorize(word)[0] for word in used))
        first = first_rows(codes)
    return codes, cells[first].tolist()


def text_of(cell: bytes) -> str:
    return clean(cell.decode("utf-8", LENIENT))
