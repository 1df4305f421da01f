"""Every layout brought to one form: a time and a value for each chosen cell."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from core.data import words
from core.data.axes import Axis, some_texts
from core.data.choices import COUNT_ROWS
from core.data.grid import Column, Ints, Mask, column_of, group_rows
from core.data.numbers import choose_decimal_mark, parse_numbers, year_in
from core.data.report import Doubt, Report, listed, quoted
from core.data.result import Severity
from core.data.series import Floats
from core.data.stamps import is_placeholder
from core.data.table import Table
from core.data.timeline import TimeCells, Timeline, read_times
from core.data.years import years_named
from core.i18n import msg

# Words of a title that say what the bare numbers of a wide header count.
_UNIT_HINTS = (words.WEEK | words.MONTH | words.DAY | words.EPIDEMIOLOGICAL) - {"se", "sem", "t", "iso"}
_DASH_IS_ZERO = re.compile(r"(?i)^[\"'(]?-[\"')]? .*(igual a 0|\b[zc]ero\b)")


@dataclass(frozen=True, eq=False)
class Observations:
    rows: Ints
    """The row of the table that each came from."""
    times: Floats
    values: Floats
    """NaN where the cell has none."""
    timeline: Timeline
    """Of all rows, chosen or not."""

    @cached_property
    def by_time(self) -> tuple[Floats, Ints]:
        """The different times in order, and the place of each observation among them."""
        places, times = pd.factorize(self.times, sort=True)
        return times, places

    def keep(self, kept: Mask) -> "Observations":
        return replace(self, rows=self.rows[kept], times=self.times[kept], values=self.values[kept])


def observe_long(
    table: Table, sample: Table, axis: Axis, value: str, selected: Mask, groups: Ints, report: Report
) -> Observations:
    column = table.column(axis.name)
    named = years_named([value]) if year_in(value) else []
    named = named or years_named([*table.titles, axis.name, value, report.sheet])
    years, months = (table.column(name) if name else None for name in (axis.year, axis.month))
    timeline = read_times(TimeCells(column, years, months, groups, named), report)
    report.plain_numbers = timeline.plain
    _report_undated(table, axis, timeline, selected, value == COUNT_ROWS, report)
    rows = np.flatnonzero(selected & ~np.isnan(timeline.times))
    values = table.counts[rows].astype(np.float64)
    if value != COUNT_ROWS:
        cells = table.column(value)
        values *= _read_values(cells, cells.codes[rows], table.lines[rows], sample, report)
    return Observations(rows, timeline.times[rows], values, timeline)


def wide_measures(table: Table) -> list[str]:
    """What the second row of a wide table's header tells apart, unless that is the year."""
    return [group for group in dict.fromkeys(table.groups.values()) if not year_in(group)]


def wide_year_column(table: Table) -> str | None:
    """The column of a table that has a row for each year and a column for each week or month."""
    for name in table.other_names:
        texts = [text for text in table.column(name).texts if text and not words.is_total(text)]
        named = words.mentions(name, words.YEAR) or (name == table.names[0] and len(texts) > 1)
        if named and texts and sum(year_in(text) is not None for text in texts) >= 0.8 * len(texts):
            return name
    return None


def observe_wide(table: Table, measure: str | None, selected: Mask, report: Report) -> Observations:
    places = [place for place in table.time_labels if measure is None or table.groups[place] == measure]
    labels = [table.time_labels[place] for place in places]
    year_name = wide_year_column(table)
    row_years = table.column(year_name) if year_name else Column("", [""], np.zeros(len(selected), np.int32))
    # The header is read once for each year that the rows give.
    of_label = np.tile(np.arange(len(places)), len(row_years.texts))
    of_year = np.repeat(np.arange(len(row_years.texts)), len(places))
    years = Column("", row_years.texts, of_year) if year_name else None
    if table.groups and measure is None:
        years = Column("", [table.groups[place] for place in places], of_label)
    corner = table.names[: places[0]]
    hints = " ".join(sorted(words.words_of(" ".join([*table.titles, *corner])) & _UNIT_HINTS))
    named = years_named([*table.titles, *corner, report.sheet])
    header = Column(hints, labels, of_label)
    timeline = read_times(TimeCells(header, years, None, group_rows(len(of_year), [of_year]), named), report)
    report.plain_numbers = timeline.plain

    rows = np.flatnonzero(selected)
    times = timeline.times.reshape(-1, len(places))[row_years.codes[rows]]
    cells = column_of(measure or "", table.texts, table.cells[:, places].ravel())
    codes = cells.codes.reshape(-1, len(places))[rows]
    _report_unread_columns(table, places, rows, np.isnan(times), report)
    dated = ~np.isnan(times)
    of_row = np.broadcast_to(rows[:, None], times.shape)[dated]
    values = _read_values(cells, codes[dated], table.lines[of_row], table, report)
    return Observations(of_row, times[dated], values, timeline)


def _report_unread_columns(table: Table, places: list[int], rows: Ints, undated: Mask, report: Report) -> None:
    if undated.all():
        raise Doubt("date", msg("No date can be read in the header. Write the dates as year-month-day."))
    no_year = undated.all(axis=1)
    report.on_lines(Severity.NOTE, msg("Rows without a date were skipped."), table.lines[rows[no_year]])
    lost = (undated & (table.cells[rows][:, places] > 0))[~no_year].any(axis=0)
    unread = [table.names[place] for place in np.array(places)[lost]]
    after = [name for p, name in enumerate(table.names) if p > places[0] and p not in table.time_labels]
    totals = [name for name in after if words.is_total(name)]
    unread += [name for name in after if name not in totals and table.column(name).texts != [""]]
    if totals:
        report.note(msg("Columns of totals were left out: {names}.", names=listed(totals)))
    if unread:
        report.warn(msg("Columns whose heading is not a valid date were left out: {names}.", names=listed(unread)))


def _report_undated(
    table: Table, axis: Axis, timeline: Timeline, selected: Mask, line_list: bool, report: Report
) -> None:
    column = table.column(axis.name)
    undated = selected & np.isnan(timeline.times)
    if not undated.any():
        return
    totals = np.zeros(len(selected), bool)
    for name in dict.fromkeys([*axis.names, table.names[0]]):
        totals |= _where_text(table.column(name), undated, words.is_total)
    blank = _where_text(column, undated & ~totals, is_placeholder)
    unreadable = undated & ~totals & ~blank
    parts = [table.column(name) for name in axis.names]
    written = (" ".join(part.texts[part.codes[row]] for part in parts) for row in np.flatnonzero(unreadable)[:99])
    examples = listed(dict.fromkeys(written), 3)
    if unreadable.any() and table.counts[unreadable].sum() > table.counts[selected & ~undated].sum():
        problem = msg(
            "Most of “{name}” cannot be read as dates: {examples}. "
            "Choose another column, or write the dates as year-month-day.",
            name=quoted(axis.name),
            examples=examples,
        )
        raise Doubt("date", problem, report.reading.date_columns)
    for severity, problem, rows in (
        (Severity.NOTE, msg("Totals were left out."), totals),
        (Severity.NOTE if line_list else Severity.WARNING, msg("Rows without a date were skipped."), blank),
        (
            Severity.WARNING,
            msg("Rows whose date is not valid were skipped: {examples}.", examples=examples),
            unreadable,
        ),
    ):
        report.on_lines(severity, problem, table.lines[rows], int(table.counts[rows].sum()))


def _where_text(column: Column, among: Mask, test: Callable[[str], bool]) -> Mask:
    passing = [code for code in np.unique(column.codes[among]).tolist() if test(column.texts[code])]
    return among & np.isin(column.codes, passing)


def _read_values(column: Column, codes: Ints, lines: Ints, table: Table, report: Report) -> Floats:
    def other_texts() -> Iterator[str]:
        for name in table.other_names:
            if name != column.name and not words.mentions(name, words.COORDINATE | words.CODE | words.TIME):
                yield from (text for text in some_texts(table.column(name)) if text not in table.typed_numbers)

    written = [text for text in column.texts if text not in table.typed_numbers]
    # A mark that only a grand total or another region has is nothing to ask about.
    used = (column.texts[code] for code in np.flatnonzero(np.bincount(codes)).tolist())
    matters = any("." in text or "," in text for text in used)
    mark = choose_decimal_mark(written if matters else [], column.name, other_texts, report)
    numbers = parse_numbers(column.texts, mark, table.typed_numbers)
    if "-" in column.texts and any(map(_DASH_IS_ZERO.search, table.footnotes + table.titles)):
        numbers[column.texts.index("-")] = 0
        report.note(msg("“-” was read as zero, as the file's notes say."))
    values = numbers[codes]
    unreadable = _where_text(replace(column, codes=codes), np.isnan(values), lambda t: not words.is_missing(t))
    examples = listed((column.texts[code] for code in dict.fromkeys(codes[unreadable][:99].tolist())), 3)
    if unreadable.sum() > np.count_nonzero(~np.isnan(values)):
        problem = msg(
            "Most values cannot be read as numbers: {examples}. Choose another column or decimal mark.",
            examples=examples,
        )
        raise Doubt("value", problem, report.reading.value_columns)
    problem = msg("Values that are not numbers were skipped: {examples}.", examples=examples)
    report.on_lines(Severity.WARNING, problem, lines[unreadable])
    return values
