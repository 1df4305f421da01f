"""One value for each date, with a word on what went into it."""

import numpy as np

from core.data import words
from core.data.grid import Column, Ints, first_rows, group_rows
from core.data.numbers import marks_shown, parse_numbers
from core.data.observations import Observations
from core.data.report import Doubt, Report, grouped, listed, quoted
from core.data.result import Severity
from core.data.selection import narrowed
from core.data.series import Floats
from core.data.table import Table
from core.i18n import msg


def _dividing(seen: Observations, labels: list[Column]) -> list[Column]:
    """The columns that tell apart rows of one date."""
    times, places = seen.by_time

    def divides(column: Column) -> bool:
        codes = column.codes[seen.rows]
        one_of_each_date = np.zeros(len(times), codes.dtype)
        one_of_each_date[places] = codes
        return bool((one_of_each_date[places] != codes).any())

    return list(filter(divides, labels))


def _present(seen: Observations, column: Column) -> list[str]:
    return [column.texts[code] for code in np.flatnonzero(np.bincount(column.codes[seen.rows])).tolist()]


def refuse_mixed_measures(seen: Observations, labels: list[Column], wanted: dict[str, list[str]]) -> None:
    """The cases, deaths and percentages of a table with a row for each measure do not add up."""

    def mixes(column: Column) -> bool:
        if "" in column.texts and np.mean(column.codes[seen.rows] == column.texts.index("")) > 0.5:
            return False  # remarks on a few rows
        said = [words.words_of(text) for text in _present(seen, column)]
        measures = {label & words.MEASURES for label in said} - {frozenset()}
        shares = {label.isdisjoint(words.SHARE) for label in said}
        return len(measures) > 1 or len(shares) > 1 or words.mentions(column.name, words.INDICATOR)

    refuse_sum(seen, [column for column in labels if column.name not in wanted and mixes(column)], wanted)


def refuse_sum(seen: Observations, labels: list[Column], wanted: dict[str, list[str]]) -> None:
    """Asks for one value of the first of `labels` that tells apart rows of one date, if any does."""
    for column in _dividing(seen, labels):
        present = _present(seen, column)
        problem = msg(
            "The rows of “{column}” cannot be added together. Choose one of: {values}.",
            column=quoted(column.name),
            values=listed(present, 12),
        )
        raise Doubt("where", problem, narrowed(wanted, column.name, present))


def sum_by_time(seen: Observations) -> tuple[Floats, Floats]:
    """The times that have a value, in order, and the sum at each."""
    times, places = seen.by_time
    known = ~np.isnan(seen.values)
    present = np.bincount(places, known) > 0
    return times[present], np.bincount(places, np.where(known, seen.values, 0))[present].astype(np.float64)


def report_sums(seen: Observations, labels: list[Column], counts: Ints, report: Report) -> None:
    times, places = seen.by_time
    known = ~np.isnan(seen.values)
    rows = np.bincount(places, counts[seen.rows])
    filled = np.bincount(places, counts[seen.rows] * known)
    report.on_times(Severity.NOTE, msg("Dates without a value were left out."), times[filled == 0])
    if rows.max() == 1:
        return
    if dividing := _dividing(seen, labels):
        report.note(
            msg(
                "Rows of one date were summed, up to {count} of them, across: {columns}.",
                count=grouped(filled.max()),
                columns=listed(f"{c.name} ({listed(_present(seen, c), 2)})" for c in dividing),
            )
        )
    keys = group_rows(len(places), [places, *(column.codes[seen.rows] for column in labels)])
    repeated = np.bincount(keys, counts[seen.rows] * known)[keys] > 1
    problem = msg("Some dates are repeated with nothing to tell the rows apart. They were summed.")
    report.on_times(Severity.WARNING, problem, seen.times[repeated])
    # Where most dates have the same rows, a date with fewer lacks some. Elsewhere absence means none.
    usual = np.median(rows)
    short = (filled < rows) | ((rows < usual) & (np.mean(rows == usual) >= 0.7))
    problem = msg("Some of the summed rows are absent or empty, so the sum may be too low.")
    report.on_times(Severity.WARNING, problem, times[short & (filled > 0)])


def population_of(seen: Observations, table: Table, name: str, labels: list[Column]) -> float | None:
    """The latest population of each place among the rows used, summed."""
    column = table.column(name)
    shown, doubtful = marks_shown(text for text in column.texts if text not in table.typed_numbers)
    # People come whole, so the mark in 763.000 is one of thousands.
    mark = next(iter(shown), "," if doubtful and "." in doubtful else ".")
    people = parse_numbers(column.texts, mark, table.typed_numbers)
    regions = [label for label in _dividing(seen, labels) if words.mentions(label.name, words.REGION)]
    places = group_rows(len(seen.rows), (region.codes[seen.rows] for region in regions))
    times = np.where(np.isnan(people[column.codes[seen.rows]]), -np.inf, seen.times)
    latest = np.full(places.max() + 1, -np.inf)
    np.maximum.at(latest, places, times)
    is_latest = times == latest[places]
    codes = column.codes[seen.rows[is_latest]]
    # A place's population is often repeated on its rows for each age, sex or disease.
    total = float(people[codes[first_rows(group_rows(len(codes), [codes, places[is_latest]]))]].sum())
    return total if total > 0 else None
