"""Keeping a streamed table apart from any table below it, by the same rule as a small file."""

from collections import deque
from dataclasses import replace

import numpy as np

from core.data import limits, words
from core.data.body import REPEATED_HEADER, SECOND_TABLE, find_body
from core.data.grid import Mask, build_grid, clean
from core.data.header import ROWS_SEARCHED, find_header
from core.data.loading import TextFile, all_rows
from core.data.report import Report
from core.data.result import Severity
from core.data.stamps import parse_stamp
from core.data.streaming import stream
from core.data.table import Table
from core.i18n import Message
from core.names import fold
from core.progress import Progress

_ROWS_AROUND = 4
_MOST_TITLE_ROWS = 100
"""A text that many more rows have in place of their date, such as "no date", heads no table."""


def stream_first_table(
    file: TextFile, sample: Table, names: list[str], date: str, value: str, report: Report, progress: Progress
) -> Table:
    """Streams the columns in `names`, among which are `date` and, unless rows are counted, `value`."""
    before = report.reading
    table = stream(file, sample, names, report, progress)
    headings = _possible_headings(table, sample, date, value)
    if not headings:
        return table
    found = Report(report.choices)
    if rows := _rows_above_second_table(file, sample, date, headings, found, progress):
        report.reading = replace(before, findings=before.findings + found.reading.findings)
        table = stream(file, sample, names, report, progress, rows)
    dates = table.column(date)
    repeats = np.array([text in headings and fold(text) == fold(date) for text in dates.texts])[dates.codes]
    return _without(table, repeats, REPEATED_HEADER, report)


def _possible_headings(table: Table, sample: Table, date: str, value: str) -> set[str]:
    """The texts in the column of dates that may belong to a header."""
    dates, names = table.column(date), set(map(fold, sample.names))
    rows = np.bincount(dates.codes, table.counts)
    beside_text = np.zeros(len(rows), bool)
    if value in table.names:
        values = table.column(value)
        beside_text[dates.codes[np.array(list(map(_is_name, values.texts)))[values.codes]]] = True
    return {
        text
        for code, text in enumerate(dates.texts)
        if _is_name(text)
        and (
            fold(text) in names
            or (rows[code] <= _MOST_TITLE_ROWS and (beside_text[code] or words.mentions(text, words.TIME)))
        )
    }


def _is_name(text: str) -> bool:
    return text[:1].isalpha() and not words.is_missing(text) and not parse_stamp(text)


def _rows_above_second_table(
    file: TextFile, sample: Table, date: str, headings: set[str], report: Report, progress: Progress
) -> int | None:
    """Judges an excerpt: the top of the file, and the rows around each heading. Counts rows as `stream` does."""
    place = sample.names.index(date)
    excerpt: dict[int, tuple[int, list[str]]] = {}
    recent: deque[tuple[int, int, list[str]]] = deque(maxlen=_ROWS_AROUND)
    above, to_keep = 0, ROWS_SEARCHED + _ROWS_AROUND
    for line, row in all_rows(file, limits.TEXT_BYTES, progress):
        if any(row):
            recent.append((line, above, row))
            if place < len(row) and clean(row[place]) in headings:
                to_keep = max(to_keep, _ROWS_AROUND)
            if to_keep:
                to_keep -= 1
                excerpt.update((line, (above, row)) for line, above, row in recent)
                limits.check_shape(len(excerpt), len(sample.names))
        above += line > sample.header_line
    grid = build_grid((line, row) for line, (_, row) in excerpt.items())
    header = find_header(grid)
    second = find_body(grid, header, header.body).second_table
    if not second:
        return None
    first_line = grid.lines[second[:1]]
    rows = excerpt[int(first_line[0])][0]
    report.on_lines(Severity.WARNING, SECOND_TABLE, first_line, above - rows)
    return rows


def _without(table: Table, rows: Mask, reason: Message, report: Report) -> Table:
    report.on_lines(Severity.NOTE, reason, table.lines[rows], int(table.counts[rows].sum()))
    return replace(table, cells=table.cells[~rows], lines=table.lines[~rows], counts=table.counts[~rows])
