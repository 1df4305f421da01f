"""Reading a large file in pieces, keeping only a count of each different row of the columns in use."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TextIO, cast

import numpy as np
import pandas as pd

from core.data import limits
from core.data.delimited import open_quote
from core.data.grid import Ints, clean, first_rows, group_rows, new_vocabulary
from core.data.loading import TextFile
from core.data.numbers import is_number
from core.data.report import Report
from core.data.result import Severity
from core.data.table import Table, report_extra_cells
from core.i18n import msg
from core.progress import Progress

_CELLS_A_PIECE = 3_000_000
_CHARACTERS_A_PIECE = 200 * limits.MEGABYTE
"""Only a quotation mark left open makes a piece so long."""
_DATE_THEN_TIME = re.compile(r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})([ T])\d{1,2}:")


class _Feed(io.TextIOBase):
    """The body of the file under a header of our own, measured as pandas reads it."""

    def __init__(self, header: str, text: TextIO) -> None:
        self._header, self._text = header, text
        self.characters = self.piece_start = self.rows = 0
        self.line_breaks = 0

    def read(self, size: int | None = -1, /) -> str:
        if self._header:
            header, self._header = self._header, ""
            return header
        block = self._text.read(size or -1)
        self.characters += len(block)
        self.line_breaks += block.count("\n")
        limits.check_size(self.characters, limits.TEXT_BYTES)
        if self.characters - self.piece_start > _CHARACTERS_A_PIECE:
            raise open_quote(self.rows + 1)
        return block


class _Tally:
    """The different rows so far, each with its first line and its count."""

    def __init__(self) -> None:
        self._parts: list[tuple[Ints, Ints, Ints]] = []

    def add(self, cells: Ints, lines: Ints) -> None:
        self._parts.append(_merge_equal(cells, lines, np.ones(len(lines), np.int32)))
        sizes = [len(part[1]) for part in self._parts]
        # Merging only when the new rows outnumber the merged ones keeps the time linear.
        if sum(sizes[1:]) > max(sizes[0], 300_000):
            self.merged()

    def merged(self) -> tuple[Ints, Ints, Ints]:
        cells, lines, counts = (np.concatenate(arrays) for arrays in zip(*self._parts, strict=True))
        self._parts.clear()
        self._parts.append(_merge_equal(cells, lines, counts))
        limits.check_distinct_rows(len(self._parts[0][1]))
        return self._parts[0]


def _merge_equal(cells: Ints, lines: Ints, counts: Ints) -> tuple[Ints, Ints, Ints]:
    groups = group_rows(len(cells), cells.T)
    first = first_rows(groups)
    return cells[first], lines[first], np.bincount(groups, counts).astype(np.int32)


def stream(file: TextFile, sample: Table, names: list[str], report: Report, progress: Progress) -> Table:
    """The whole table of which `sample` is the beginning, with only the columns in `names`."""
    width = len(sample.names)
    places = [sample.names.index(name) for name in names]
    time_marks = {place: mark for place in places if (mark := _time_mark(sample, place))}
    vocabulary = new_vocabulary()
    tally = _Tally()
    skipped, kept = [], []
    with file.open() as (text, fraction_read):
        for _ in range(sample.header_line):
            text.readline()
        # One column more than the header has shows the rows whose cells have shifted.
        feed = _Feed(file.dialect.separator.join(map(str, range(width + 1))) + "\n", text)
        for piece in _pieces(feed, file, [*places, width]):
            lines = np.arange(len(piece), dtype=np.int32) + (sample.header_line + feed.rows + 1)
            feed.rows += len(piece)
            feed.piece_start = feed.characters
            cells = np.column_stack([_codes(piece[str(p)], time_marks.get(p), vocabulary) for p in places])
            extra, extra_texts = pd.factorize(piece[str(width)].to_numpy())
            extra_texts = np.array([clean(text) for text in extra_texts], object)
            if any(extra_texts):
                shifted = np.array(list(map(is_number, extra_texts)))[extra]
                skipped.append(lines[shifted])
                kept.append(lines[extra_texts.astype(bool)[extra] & ~shifted])
                cells, lines = cells[~shifted], lines[~shifted]
            tally.add(cells, lines)
            progress(0.97 * fraction_read())
    if skipped:
        report_extra_cells(np.concatenate(skipped), np.concatenate(kept), report)
    if sample.titles:
        titles = np.arange(1, sample.header_line)
        report.on_lines(Severity.NOTE, msg("Titles above the table were skipped."), titles)
    if feed.line_breaks > feed.rows:
        report.warn(
            msg(
                "Lines inside quoted cells, not counted as rows: {count}. "
                "If no cell should span lines, look for a stray quotation mark.",
                count=feed.line_breaks - feed.rows,
            )
        )
    all_cells, all_lines, counts = tally.merged()
    return replace(
        sample,
        names=names,
        texts=list(vocabulary),
        cells=all_cells,
        lines=all_lines,
        counts=counts,
        footnotes=(),
    )


def _pieces(feed: _Feed, file: TextFile, places: list[int]) -> Iterator[pd.DataFrame]:
    try:
        with pd.read_csv(
            cast(Any, feed),
            sep=file.dialect.separator,
            quotechar=file.dialect.quote,
            skipinitialspace=True,
            usecols=places,
            index_col=False,
            dtype=object,  # as "category", pandas would turn 01 and 1.000 into numbers
            na_filter=False,
            skip_blank_lines=False,
            low_memory=False,
            chunksize=min(200_000, max(1000, _CELLS_A_PIECE // (max(places) + 1))),
        ) as reader:
            yield from reader
    except pd.errors.ParserError as error:
        raise open_quote(feed.rows + 1) from error


def _time_mark(sample: Table, place: int) -> str | None:
    """What sets the time of day apart in a column of timestamps. Kept, it would make every row differ."""
    texts = sample.column(sample.names[place]).texts[:50]
    return next((match[2] for text in texts if (match := _DATE_THEN_TIME.match(text))), None)


def _codes(column: "pd.Series[Any]", time_mark: str | None, vocabulary: defaultdict[str, int]) -> Ints:
    cells = column.to_numpy()
    if time_mark:
        # Cut only where a clock follows, so that a date with spaces in it stays whole.
        days = [parts[0] if ":" in (parts := text.partition(time_mark))[2][:3] else text for text in cells]
        cells = np.array(days, object)
    codes, texts = pd.factorize(cells)
    limits.check_distinct_rows(len(vocabulary))
    return np.array([vocabulary[clean(text)] for text in texts], np.int32)[codes]
