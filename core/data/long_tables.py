"""Reading a table that has its times in a column: counts by date, or a list of people."""

from dataclasses import dataclass

from core.data.assembly import Subject
from core.data.axes import Axis, Unit, choose_axis, find_axes
from core.data.choices import COUNT_ROWS
from core.data.first_table import stream_first_table
from core.data.grid import group_rows
from core.data.loading import Loaded, TextFile, load_whole
from core.data.observations import Observations, observe_long
from core.data.pivots import fill_down
from core.data.report import Report
from core.data.result import Layout
from core.data.roles import Roles, choose_value, find_roles, is_line_list, numbered_labels
from core.data.selection import by_likely_region, label_column, make_filter, make_filters, select_rows, wanted_values
from core.data.table import Table
from core.progress import Progress


@dataclass(frozen=True)
class _Columns:
    axes: list[Axis]
    roles: Roles
    axis: Axis
    value: str
    wanted: dict[str, list[str]]


def read_long(loaded: Loaded, source_name: str, report: Report, progress: Progress) -> tuple[Observations, Subject]:
    table = sample = loaded.table
    at_start = report.reading
    columns = _choose_columns(sample, loaded.rest is None, report)
    axis, value, wanted = columns.axis, columns.value, columns.wanted
    names: list[str] = []
    if value != COUNT_ROWS:
        names = [name for name in by_likely_region(sample, columns.roles.labels) if name not in (value, *axis.names)]
        is_pivot = fill_down(sample, [name for name in sample.names if name in names], axis.names, report)
        if is_pivot and loaded.rest:
            report.reading = at_start
            return read_long(load_whole(loaded.rest, report, progress), source_name, report, progress)
        names += numbered_labels(sample, axis, value, columns.roles)
    if loaded.rest:
        table, names = _read_rest(loaded.rest, sample, columns, names, report, progress)
    labels = [label_column(table, name) for name in names]
    groups = group_rows(len(table.cells), (label.codes for label in labels))
    seen = observe_long(table, sample, axis, value, select_rows(table, wanted), groups, report)
    population = None if value == COUNT_ROWS else columns.roles.population
    return seen, Subject(table, source_name, axis.name, value, labels, wanted, population)


def _choose_columns(table: Table, is_whole: bool, report: Report) -> _Columns:
    axes = find_axes(table)
    roles = find_roles(table, axes)
    _offer_columns(table, axes, roles, is_whole, report)
    axis = choose_axis(table, axes, not is_whole, report)
    report.use(date=axis.name)
    value = choose_value(table, axis, axes, roles, report)
    report.use(value=value)
    report.offer(layout=Layout.LINE_LIST if value == COUNT_ROWS else Layout.LONG)
    return _Columns(axes, roles, axis, value, wanted_values(table, report))


def _offer_columns(table: Table, axes: list[Axis], roles: Roles, is_whole: bool, report: Report) -> None:
    """What the window lets the user choose from, even if a question ends the reading."""
    years = [axis.name for axis in axes if axis.unit is Unit.YEAR]
    several_years = [name for name in years if not is_whole or len(table.column(name).texts) > 1]
    filters, values = make_filters(table, roles.labels + several_years, is_whole), tuple(roles.values)
    lists_people = is_line_list(table, axes[0], axes, roles) if axes else None
    if lists_people is not False:
        # In a list of people, a column of few different numbers holds coded answers.
        coded = [name for name in values if len(table.column(name).texts) <= min(20, len(table.cells) / 5)]
        filters, values = filters + make_filters(table, coded, is_whole), (*values, COUNT_ROWS)
    report.offer(
        layout=Layout.LINE_LIST if lists_people else Layout.LONG,
        date_columns=tuple(axis.name for axis in axes),
        value_columns=values,
        filters=filters,
    )


def _read_rest(
    file: TextFile, sample: Table, columns: _Columns, labels: list[str], report: Report, progress: Progress
) -> tuple[Table, list[str]]:
    """The whole table, of the columns in use, and its labels."""
    filters = report.reading.filters
    picked = [*columns.axis.names, columns.value, *labels, *columns.wanted, *(item.column for item in filters[:1])]
    unseen: list[str] = []
    if columns.value != COUNT_ROWS:
        # A file that begins with a country's rows names no town until later.
        unseen = [name for name in sample.names if sample.column(name).texts == [""] and name != columns.value]
        picked += filter(None, [*unseen, columns.roles.population])
    needed = [name for name in sample.names if name in picked]
    table = stream_first_table(file, sample, needed, columns.axis.name, columns.value, report, progress)
    if unseen:
        labels = labels + [name for name in find_roles(table, columns.axes).labels if name in unseen]
    whole = (make_filter(table, item.column, True) if item.column in needed else item for item in filters)
    report.offer(filters=tuple(whole))
    return table, labels
