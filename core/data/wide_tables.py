"""Reading a table that has its times in the header."""

from core.data import words
from core.data.assembly import Subject
from core.data.observations import Observations, observe_wide, wide_measures, wide_year_column
from core.data.pivots import fill_down
from core.data.report import Doubt, Report
from core.data.result import Layout
from core.data.roles import find_roles
from core.data.selection import by_likely_region, label_column, make_filters, select_rows, wanted_values
from core.data.table import Table, find_name
from core.i18n import msg
from core.names import fold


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
