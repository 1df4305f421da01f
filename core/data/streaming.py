"""Reading a large file in pieces, keeping only a count of each different row of the columns in use."""

import codecs
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import IO, Any, cast

import numpy as np
import pandas as pd

from core.data import limits
from core.data.byte_cells import WORD, distinct, fill_their_width, text_of, without_times
from core.data.containers import open_bytes
from core.data.delimited import open_quote
from core.data.encodings import LENIENT
from core.data.framing import report_extra_cells
from core.data.grid import Ints, new_vocabulary
from core.data.loading import SAMPLE_BYTES, TextFile, all_rows
from core.data.numbers import is_number
from core.data.report import Report, grouped
from core.data.result import Severity
from core.data.table import Table
from core.data.tally import Counted, Tally, count_equal
from core.i18n import msg
from core.progress import Progress

_CELLS_A_PIECE = 12_000_000
_BYTES_A_PIECE = 200 * limits.MEGABYTE
"""Only a quotation mark left open makes a piece so long."""
_HELD_BYTES_A_PIECE = 30 * limits.MEGABYTE
_SPARE_BYTES = (24, 256, 4096)
"""Beyond the longest cell seen at the beginning. The file is read again with more if a cell needs it."""
_TIMESTAMP = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}[ T]\d{1,2}:")


class _Feed:
    """The body of the file in UTF-8, under a header of our own, measured as pandas reads it.

    Not a file object: pandas would decode one and encode it again, which takes half as long as parsing.
    """

    def __init__(self, stream: IO[bytes], encoding: str, lines_to_skip: int, header: str) -> None:
        self._stream = stream
        is_utf8 = codecs.lookup(encoding).name.startswith("utf-8")
        self._decoder = None if is_utf8 else codecs.getincrementaldecoder(encoding)(LENIENT)
        self.size = self.piece_start = self.rows = 0
        self.line_breaks = -1  # our header's
        lines = self._block(SAMPLE_BYTES).removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
        self._first = header.encode() + b"".join(lines[lines_to_skip:])

    def _block(self, size: int) -> bytes:
        block = self._stream.read(size)
        return self._decoder.decode(block, final=not block).encode() if self._decoder else block

    def read(self, size: int) -> bytes:
        block, self._first = self._first or self._block(size), b""
        self.size += len(block)
        self.line_breaks += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        limits.check_size(self.size, limits.TEXT_BYTES)
        if self.size - self.piece_start > _BYTES_A_PIECE:
            raise _OpenQuote
        return block

    def __iter__(self) -> Iterator[bytes]:
        return iter(lambda: self.read(SAMPLE_BYTES), b"")


class _OpenQuote(Exception):
    """A cell runs on without end."""


class _LongerCells(Exception):
    """A column has cells much longer than those at the beginning of the file."""


def stream(
    file: TextFile, sample: Table, names: list[str], report: Report, progress: Progress, rows: int | None = None
) -> Table:
    """The table of which `sample` is the beginning, with only the columns in `names`: all its rows, or so many."""
    longest = [max(len(text.encode()) for text in sample.column(name).texts) for name in names]
    for room in _SPARE_BYTES:
        widths = {
            sample.names.index(name): (length + room) // WORD * WORD
            for name, length in zip(names, longest, strict=True)
        }
        try:
            return _stream(file, sample, widths, rows, report, progress)
        except _LongerCells:
            continue
        except _OpenQuote:
            break
    for _ in all_rows(file, limits.TEXT_BYTES, progress):
        pass  # much slower, but it stops at the line at fault
    raise open_quote(sample.header_line + 1)


def _stream(
    file: TextFile, sample: Table, widths: dict[int, int], rows: int | None, report: Report, progress: Progress
) -> Table:
    # One column more than the header has shows the rows whose cells have shifted.
    extra = len(sample.names)
    header = file.dialect.separator.join(map(str, range(extra + 1))) + "\n"
    timed = {place for place in widths if any(map(_TIMESTAMP.match, sample.column(sample.names[place]).texts[:50]))}
    vocabulary, tally = new_vocabulary(), Tally()
    skipped, kept = [], []

    @lru_cache(100_000)
    def code_of(cell: bytes) -> int:
        return vocabulary[text_of(cell)]

    def read_column(piece: pd.DataFrame, place: int) -> tuple[Ints, Ints]:
        """Each cell's place among the piece's different cells, and the place of these in the vocabulary."""
        cells = np.ascontiguousarray(piece[str(place)], f"S{widths[place]}")
        if fill_their_width(cells):
            raise _LongerCells
        codes, different = distinct(without_times(cells) if place in timed else cells)
        return codes, np.array(list(map(code_of, different)), np.int32)

    with open_bytes(file.source, file.member) as opened:
        feed = _Feed(opened.stream, file.encoding, sample.header_line, header)
        for piece in _pieces(feed, file, widths | {extra: WORD}, rows):
            lines = np.arange(len(piece), dtype=np.int32) + (sample.header_line + feed.rows + 1)
            feed.rows += len(piece)
            feed.piece_start = feed.size
            columns = [read_column(piece, place) for place in widths]
            beyond = np.ascontiguousarray(piece[str(extra)], f"S{WORD}")
            if beyond.view(np.uint64).any():
                codes, different = distinct(beyond)
                texts = list(map(text_of, different))
                shifted = np.array(list(map(is_number, texts)))[codes]
                skipped.append(lines[shifted])
                kept.append(lines[np.array(list(map(bool, texts)))[codes] & ~shifted])
                columns, lines = [(codes[~shifted], known) for codes, known in columns], lines[~shifted]
            first, counts = count_equal([codes for codes, _ in columns])
            tally.add(Counted(np.column_stack([known[codes[first]] for codes, known in columns]), lines[first], counts))
            limits.check_distinct_rows(len(vocabulary))
            progress(0.97 * opened.fraction_read())
    if skipped:
        report_extra_cells(np.concatenate(skipped), np.concatenate(kept), report)
    _report_lines_not_read(sample, 0 if rows else feed.line_breaks - feed.rows, report)
    all_cells, all_lines, counts = tally.merged()
    return Table(
        [sample.names[place] for place in widths], list(vocabulary), all_cells, all_lines, counts, titles=sample.titles
    )


def _report_lines_not_read(sample: Table, inside_cells: int, report: Report) -> None:
    if sample.titles:
        report.on_lines(Severity.NOTE, msg("Titles above the table were skipped."), np.arange(1, sample.header_line))
    if inside_cells > 0:
        report.warn(
            msg(
                "Lines inside quoted cells, not counted as rows: {count}. "
                "If no cell should span lines, look for a stray quotation mark.",
                count=grouped(inside_cells),
            )
        )


def _pieces(feed: _Feed, file: TextFile, widths: dict[int, int], rows: int | None) -> Iterator[pd.DataFrame]:
    rows_a_piece = min(_CELLS_A_PIECE // (max(widths) + 1), _HELD_BYTES_A_PIECE // sum(widths.values()))
    try:
        with pd.read_csv(
            cast(Any, feed),
            sep=file.dialect.separator,
            quotechar=file.dialect.quote,
            skipinitialspace=file.dialect.space_before_quote,  # it halves the speed
            usecols=list(widths),
            index_col=False,
            dtype={str(place): f"S{width}" for place, width in widths.items()},
            na_filter=False,
            skip_blank_lines=False,
            chunksize=max(1000, rows_a_piece),
            nrows=rows,
        ) as reader:
            yield from reader
    except pd.errors.ParserError as error:
        raise _OpenQuote from error
