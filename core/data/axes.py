"""Which column, or columns together, give the time of each row."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

from core.data import words
from core.data.grid import Column, first_rows, group_rows
from core.data.numbers import is_number, whole_number, year_in
from core.data.report import Doubt, Report, quoted
from core.data.stamps import Form, Stamp, any_stamp, is_placeholder, is_plausible, number_stamp, parse_stamp
from core.data.table import Table, find_name
from core.i18n import msg

_TEXTS_JUDGED = 100


class Unit(IntEnum):
    """What a column of times holds, from the most telling to the least."""

    DATE = 0
    WEEK = 1
    MONTH = 2
    NUMBER = 3
    YEAR = 4


@dataclass(frozen=True)
class Axis:
    name: str
    unit: Unit
    year: str | None = None
    month: str | None = None
    """With `year`, the columns that complete a bare day, week or month."""

    @property
    def names(self) -> list[str]:
        return [name for name in (self.name, self.year, self.month) if name]


def some_texts(column: Column) -> list[str]:
    """An even sample of the column's different texts."""
    return column.texts[:: max(1, len(column.texts) // _TEXTS_JUDGED)]


def find_axes(table: Table) -> list[Axis]:
    units = {name: unit for name in table.other_names if (unit := _unit(table.column(name))) is not None}
    # "25 de Mayo" may be a town, and "05-sep" an age group that a spreadsheet took for a date.
    if any(words.mentions(name, words.TIME) for name in units):
        units = {name: unit for name, unit in units.items() if not _only_resembles_dates(table.column(name))}
    if not units and _counts_serial_days(table.column(table.names[0])):
        units = {table.names[0]: Unit.DATE}
    return [_completed(name, unit, units, table) for name, unit in units.items()]


def choose_axis(table: Table, axes: list[Axis], is_sample: bool, report: Report) -> Axis:
    names = [axis.name for axis in axes]
    if report.choices.date is not None:
        name = find_name(report.choices.date, table.names, "date", names)
        return next((axis for axis in axes if axis.name == name), Axis(name, Unit.NUMBER))
    if not axes:
        problem = msg("No column of dates, weeks or day numbers was recognised. Choose the one that has them.")
        raise Doubt("date", problem, table.names)

    def rank(axis: Axis) -> tuple[bool, bool, Unit]:
        administrative = words.mentions(axis.name, words.ADMINISTRATIVE)
        # The beginning of a sorted file may hold a single date.
        constant = all(len(table.column(name).texts) == 1 for name in axis.names)
        return constant and (administrative or not is_sample), administrative, axis.unit

    best = [axis for axis in axes if rank(axis) == min(map(rank, axes))]
    if not all(_in_step(table.column(best[0].name), table.column(axis.name)) for axis in best[1:]):
        raise Doubt("date", msg("Several columns hold dates. Choose the one to use."), names)
    if len(axes) > len(best[0].names):
        report.note(msg("The dates were taken from “{name}”.", name=quoted(best[0].name)))
    return best[0]


def _in_step(first: Column, second: Column) -> bool:
    """Whether two columns are one calendar, as the first and last days of each week are."""
    if first.texts == second.texts:
        return bool((first.codes == second.codes).all())
    is_range = words.mentions(second.name, words.PERIOD_END) or words.mentions(second.name, words.WEEK | words.MONTH)
    pairs = len(first_rows(group_rows(len(first.codes), [first.codes, second.codes])))
    return is_range and pairs == len(first.texts) == len(second.texts)


def _unit(column: Column) -> Unit | None:
    name = words.words_of(column.name)
    texts = [text for text in some_texts(column) if not is_placeholder(text) and not words.is_total(text)]
    if not texts:
        return Unit.DATE if name & words.DATE else None
    written = [stamp for text in texts if not is_number(text) and (stamp := parse_stamp(text))]
    written = [stamp for stamp in written if is_plausible(stamp) or name & words.TIME]
    if len(written) >= len(texts) / 2:
        return _unit_of(written, name)
    if name & (words.AMOUNT | words.RATE | words.POPULATION | words.PERSON) and not name & words.DATE:
        return None
    stamps = [stamp for text in texts if (stamp := any_stamp(text)) and is_plausible(stamp)]
    dated = [stamp for stamp in stamps if stamp.form is not Form.NUMBER]
    if not name & words.TIME:
        compact = [text for text in texts if len(text) in (6, 8) and text[:2] in ("19", "20")]
        is_time = min(len(compact), len(dated)) == len(texts) > 2 and not name & (words.CODE | words.REGION)
        return _unit_of(dated, name) if is_time else None
    if len(dated) >= len(texts) / 2:
        return _unit_of(dated, name)
    if name & words.YEAR and sum(year_in(text) is not None for text in texts) >= len(texts) / 2:
        return Unit.YEAR
    if len(stamps) < len(texts) / 2 or (name & words.WEEK and name & words.DAY and len(texts) <= 7):
        return None
    if name & words.YEAR and not name & (words.WEEK | words.MONTH | words.DAY):
        return Unit.YEAR
    return Unit.WEEK if name & words.WEEK else Unit.MONTH if name & words.MONTH else Unit.NUMBER


def _unit_of(stamps: list[Stamp], name: words.Words) -> Unit:
    forms = [stamp.form for stamp in stamps]
    form = max(Form, key=forms.count)
    if form is Form.WEEK_OR_MONTH:
        return Unit.WEEK if name & words.WEEK or any(stamp.first > 12 for stamp in stamps) else Unit.MONTH
    return {Form.WEEK: Unit.WEEK, Form.MONTH: Unit.MONTH, Form.NUMBER: Unit.NUMBER}.get(form, Unit.DATE)


def _only_resembles_dates(column: Column) -> bool:
    stamps = [stamp for text in some_texts(column) if (stamp := any_stamp(text))]
    yearless_days = all(stamp.year is None and stamp.form not in (Form.WEEK, Form.MONTH) for stamp in stamps)
    return yearless_days and not words.mentions(column.name, words.TIME)


def _counts_serial_days(column: Column) -> bool:
    numbers = sorted(number for text in column.texts[:_TEXTS_JUDGED] if (number := whole_number(text)))
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    return len(numbers) > 3 and numbers[0] > 25_000 and numbers[-1] < 60_000 and steps in ({1}, {7})


def _completed(name: str, unit: Unit, units: dict[str, Unit], table: Table) -> Axis:
    def nearest(wanted: Unit) -> str | None:
        others = [other for other in units if units[other] is wanted]
        return min(
            (other for other in others if not words.mentions(other, words.ADMINISTRATIVE)),
            key=lambda other: (
                -len(words.words_of(other) & words.words_of(name)),
                abs(table.names.index(other) - table.names.index(name)),
            ),
            default=None,
        )

    texts = some_texts(table.column(name))
    stamps = [stamp for text in texts if (stamp := number_stamp(text) or parse_stamp(text))]
    if unit is Unit.YEAR or sum(stamp.year is not None for stamp in stamps) >= len(stamps) / 2:
        return Axis(name, unit)
    if unit is not Unit.NUMBER:
        return Axis(name, unit, nearest(Unit.YEAR))
    month = nearest(Unit.MONTH)
    if month and words.mentions(name, words.DAY) and all(stamp.first in range(32) for stamp in stamps):
        return Axis(name, Unit.DATE, nearest(Unit.YEAR), month)
    return Axis(name, unit)
