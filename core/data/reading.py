"""From a file and some choices to a series: the one call behind the command line and the window."""

from pathlib import Path

import numpy as np

from core.data import words
from core.data.assembly import Subject, assemble
from core.data.axes import Axis, Unit, choose_axis, find_axes
from core.data.choices import COUNT_ROWS, RANGES, Choices, Source
from core.data.conversions import convert
from core.data.grid import group_rows
from core.data.loading import Loaded, load, load_whole
from core.data.numbers import MARKS, is_number
from core.data.observations import Observations, observe_long, observe_wide, wide_measures, wide_year_column
from core.data.pivots import fill_down
from core.data.report import Doubt, Report, grouped
from core.data.result import Layout, Reading
from core.data.roles import choose_value, find_roles, is_line_list, numbered_labels
from core.data.selection import (
    by_likely_region,
    label_column,
    make_filter,
    make_filters,
    select_rows,
    wanted_values,
)
from core.data.series import Series
from core.data.streaming import stream
from core.data.table import Table, find_name
from core.errors import InputError
from core.i18n import msg
from core.names import fold
from core.progress import Progress, ignore_progress


def read(source: Source, choices: Choices, progress: Progress = ignore_progress) -> Reading:
    """Raises `InputError` only for a file that no choice can make readable."""
    report = Report(choices)
    try:
        progress(0.0)
        loaded = load(source, report, progress)
        report.offer(preview=loaded.table.preview())
        check_ranges(choices)
        if loaded.table.time_labels:
            seen, subject = read_wide(loaded.table, str(source), report)
        else:
            seen, subject = read_long(loaded, str(source), report, progress)
        report.offer(series=convert(assemble(seen, subject, report), report))
    except Doubt as doubt:
        report.offer(question=doubt.question)
    progress(1.0)
    return report.reading


def read_series(path: Path, choices: Choices) -> Series:
    return series_of(read(Source(path), choices))


def series_of(reading: Reading) -> Series:
    """For callers that cannot ask: a question becomes an `InputError`."""
    if reading.question:
        raise InputError(reading.question.command_message)
    assert reading.series is not None
    return reading.series


def check_ranges(choices: Choices) -> None:
    for choice, (low, high) in RANGES.items():
        value = getattr(choices, choice)
        if value is not None and not low <= value <= high:
            raise Doubt(
                choice,
                msg(
                    "{value} is out of range. Give a number from {low} to {high}.",
                    value=value,
                    low=low,
                    high=grouped(high),
                ),
            )
    if choices.decimal_mark not in (None, *MARKS):
        raise Doubt("decimal_mark", msg("Choose a point or a comma as the decimal mark."), MARKS)


def read_wide(table: Table, source_name: str, report: Report) -> tuple[Observations, Subject]:
    roles, measures, year = find_roles(table, []), wide_measures(table), wide_year_column(table)
    codes = [name for name in roles.values if table.names.index(name) < min(table.time_labels)]
    names = roles.labels + [name for name in codes if not words.mentions(name, words.AMOUNT | words.RATE)]
    if len(names) > 1:
        fill_down(table, [name for name in table.names if name in names], [], report)
    report.offer(layout=Layout.WIDE, value_columns=tuple(measures), filters=make_filters(table, names, True))
    chosen = report.choices
    in_header = msg("This table has its dates in the header, so no column needs choosing. Choose rows instead.")
    wanted = wanted_values(table, report)
    # A transposed table has the names of its former columns down its first one.
    corner = table.column(table.names[0])
    if chosen.date is not None and not (
        fold(chosen.date) == fold(corner.name) and words.mentions(corner.name, words.TIME)
    ):
        raise Doubt("date", in_header, (None,))
    if chosen.value is not None and not measures:
        if corner.name in wanted or corner.name not in names or fold(chosen.value) not in map(fold, corner.texts):
            raise Doubt("value", in_header, (None,))
        wanted[corner.name] = [chosen.value]
        report.use(where=(*chosen.where, (corner.name, chosen.value)))
    if len(measures) > 1 and chosen.value is None:
        raise Doubt("value", msg("Several columns hold numbers. Choose the one to use."), measures)
    measure = find_name(chosen.value or measures[0], measures, "value", measures) if measures else None
    report.use(date=None, value=measure)
    seen = observe_wide(table, measure, select_rows(table, wanted), report)
    labels = [label_column(table, name) for name in by_likely_region(table, names) if name != year]
    return seen, Subject(table, source_name, "", measure or "", labels, wanted, roles.population)


def read_long(loaded: Loaded, source_name: str, report: Report, progress: Progress) -> tuple[Observations, Subject]:
    table = sample = loaded.table
    at_start = report.reading
    axes = find_axes(sample)
    roles = find_roles(sample, axes)
    years = [axis.name for axis in axes if axis.unit is Unit.YEAR]
    # In a list of people, a column of few different numbers holds coded answers.
    coded = [name for name in roles.values if len(sample.column(name).texts) <= min(20, len(sample.cells) / 5)]
    filters = make_filters(sample, roles.labels + years, loaded.rest is None)
    report.offer(
        layout=Layout.LONG,
        date_columns=tuple(axis.name for axis in axes),
        value_columns=tuple(roles.values),
        filters=filters,
    )
    lists_people = is_line_list(sample, axes[0], axes, roles) if axes else None
    if lists_people is not False:
        filters += make_filters(sample, coded, loaded.rest is None)
        layout = Layout.LINE_LIST if lists_people else Layout.LONG
        report.offer(layout=layout, value_columns=(*roles.values, COUNT_ROWS), filters=filters)
    axis = choose_axis(sample, axes, loaded.rest is not None, report)
    report.use(date=axis.name)
    value = choose_value(sample, axis, axes, roles, report)
    report.use(value=value)
    report.offer(layout=Layout.LINE_LIST if value == COUNT_ROWS else Layout.LONG)

    wanted = wanted_values(sample, report)
    names = [name for name in by_likely_region(sample, roles.labels) if name not in (value, *axis.names)]
    population = roles.population
    unseen: list[str] = []
    is_pivot = False
    if value == COUNT_ROWS:
        names, population = [], None
    else:
        is_pivot = fill_down(sample, [name for name in sample.names if name in names], axis.names, report)
        names += numbered_labels(sample, axis, value, roles)
        # A file that begins with a country's rows names no town until later.
        unseen = [name for name in sample.names if sample.column(name).texts == [""] and name != value]
    if loaded.rest:
        picked = [*axis.names, value, *names, *unseen, population, *wanted, *(item.column for item in filters[:1])]
        needed = [name for name in sample.names if name in picked]
        if not is_pivot:
            table = stream(loaded.rest, sample, needed, report, progress)
        if is_pivot or (value != COUNT_ROWS and _has_another_header(table, axis, value)):
            report.reading = at_start
            return read_long(load_whole(loaded.rest, report, progress), source_name, report, progress)
        if unseen:
            names += [name for name in find_roles(table, axes).labels if name in unseen]
        whole = (make_filter(table, item.column, True) if item.column in needed else item for item in filters)
        report.offer(filters=tuple(whole))
    labels = [label_column(table, name) for name in names]
    groups = group_rows(len(table.cells), (label.codes for label in labels))
    seen = observe_long(table, sample, axis, value, select_rows(table, wanted), groups, report)
    return seen, Subject(table, source_name, axis.name, value, labels, wanted, population)


def _has_another_header(table: Table, axis: Axis, value: str) -> bool:
    """Whether a row repeats the name of the column of dates, above some other column of values."""
    dates, values = table.column(axis.name), table.column(value)
    headings = [code for code, text in enumerate(dates.texts) if fold(text) == fold(axis.name)]
    beside = (values.texts[code] for code in np.unique(values.codes[np.isin(dates.codes, headings)]).tolist())
    return any(text and not is_number(text) and fold(text) != fold(value) for text in beside)
