"""What each column is for, and so whether the table holds counts or lists people."""

from dataclasses import dataclass

from core.data import words
from core.data.axes import Axis, some_texts
from core.data.choices import COUNT_ROWS
from core.data.grid import Column, first_rows, group_rows
from core.data.numbers import is_number, may_count_people
from core.data.report import Doubt, Report, listed, quoted
from core.data.stamps import without_time
from core.data.table import Table, find_name
from core.i18n import msg

_ANSWER_CODES = frozenset({"", "0", "1", "2", "3", "9", "97", "98", "99"})


@dataclass(frozen=True)
class Roles:
    labels: list[str]
    """Columns that say what a row is about: names, categories and codes."""
    values: list[str]
    """Columns of numbers that could be the series."""
    population: str | None


def find_roles(table: Table, axes: list[Axis]) -> Roles:
    labels, values, populations = [], [], []
    times = {axis.name for axis in axes}
    for name in table.other_names:
        column, said = table.column(name), words.words_of(name)
        texts = [text for text in some_texts(column) if not words.is_missing(text)]
        if name in times or not (texts or said & words.AMOUNT):
            continue
        numeric = sum(map(is_number, texts)) >= len(texts) * (0.3 if names_amount(name) else 0.7)
        if numeric and said & words.POPULATION and not said & (words.EVENTS | words.RATE):
            populations.append(name)
        elif not numeric or _is_code(column, table):
            labels.append(name)
        elif not said & words.COORDINATE:
            values.append(name)
    return Roles(labels, values, min(populations, key=len, default=None))


def names_amount(name: str) -> bool:
    said = words.words_of(name)
    return bool(said & words.AMOUNT and not said & words.CODE) or (len(said) == 1 and said <= words.BARE_AMOUNT)


def _is_code(column: Column, table: Table) -> bool:
    said = words.words_of(column.name)
    if column.name == table.names[0] and len(column.texts) == len(column.codes) > 2:
        first = 0 if column.texts[0] == "0" else 1
        if not said & words.EVENTS and column.texts == [str(first + n) for n in range(len(column.texts))]:
            return True  # the rows' numbers
    if names_amount(column.name):
        return False
    if said & (words.CODE | words.PERSON | words.TRAIT | words.ADMINISTRATIVE):
        return True
    # "Region" holds codes, but "Region Norte" holds that region's counts.
    return bool(said & words.REGION) and (len(said) == 1 or len(column.texts) < len(column.codes) / 8)


def choose_value(table: Table, axis: Axis, axes: list[Axis], roles: Roles, report: Report) -> str:
    """The column of values, or `COUNT_ROWS`."""
    chosen = report.choices.value
    if chosen == COUNT_ROWS:
        return chosen
    if chosen is not None:
        name = find_name(chosen, table.names, "value", roles.values)
        if name in axis.names:
            problem = msg("“{name}” holds the dates. Choose another column for the values.", name=quoted(name))
            raise Doubt("value", problem, roles.values)
        return name
    lists_people = is_line_list(table, axis, axes, roles)
    if lists_people or (lists_people is None and report.choices.date and _has_no_counts(table, axis, roles)):
        if roles.values:
            (report.note if lists_people else report.warn)(
                msg(
                    "Rows were counted. If one of these columns holds counts, choose it: {names}.",
                    names=listed(roles.values),
                )
            )
        return COUNT_ROWS
    if lists_people is None or not roles.values:
        problem = msg("It is not clear which column holds the counts. Choose it, or count each row as a case.")
        raise Doubt("value", problem, [*(roles.values or roles.labels), COUNT_ROWS])
    counts = [name for name in roles.values if may_count_people(name)]
    if len(counts or roles.values) > 1:
        raise Doubt("value", msg("Several columns hold numbers. Choose the one to use."), roles.values)
    name = (counts or roles.values)[0]
    if len(table.names) > len(axis.names) + 1:
        report.note(msg("The values were taken from “{name}”.", name=quoted(name)))
    return name


def numbered_labels(table: Table, axis: Axis, value: str, roles: Roles) -> list[str]:
    """Columns of numbers that prove to be codes: each number has its one row on nearly every date."""
    rows, keys = len(table.cells), axis.names + roles.labels
    series = _different(table, keys)
    return [
        name
        for name in roles.values
        if series < rows
        and name != value
        and not names_amount(name)
        and len(table.column(name).texts) * _different(table, axis.names) <= 1.25 * rows
        and _different(table, [*keys, name]) == rows
    ]


def _different(table: Table, names: list[str]) -> int:
    return len(first_rows(group_rows(len(table.cells), (table.column(name).codes for name in names))))


def _has_no_counts(table: Table, axis: Axis, roles: Roles) -> bool:
    """Whether naming the dates alone may be taken as asking to count the rows."""
    if any(map(names_amount, roles.values + roles.labels)):
        return False
    if roles.values:
        return _different(table, axis.names + roles.labels) < 0.8 * len(table.cells)
    return not any(text[:1].isdigit() for name in roles.labels for text in some_texts(table.column(name)))


def _different_dates(table: Table, axis: Axis) -> int:
    column = table.column(axis.name)
    if axis.year or not any(":" in text for text in column.texts[:20]):
        return _different(table, axis.names)
    return len({without_time(text.lower()) for text in column.texts})


def is_line_list(table: Table, axis: Axis, axes: list[Axis], roles: Roles) -> bool | None:
    """None where the table could be either."""
    rows, dates = len(table.cells), _different_dates(table, axis)
    dates_repeat = dates <= 0.9 * rows
    personal = any(
        words.mentions(name, words.PERSON) and not words.mentions(name, words.GROUP)
        for name in roles.labels + [other.name for other in axes]
    )
    identified = any(
        len(table.column(name).texts) == rows and (words.mentions(name, words.CODE) or (dates_repeat and rows > 20))
        for name in roles.labels
    )
    if amounts := [name for name in roles.values if names_amount(name)]:
        per_person = all(words.mentions(name, words.PER_PERSON) for name in amounts)
        keys_repeat = _different(table, axis.names + roles.labels) < rows
        return None if per_person and dates_repeat and (identified or (personal and keys_repeat)) else False
    if not roles.values:
        has_unread_counts = any(map(names_amount, roles.labels)) and not personal
        one_row_a_date = dates == rows and not (personal or identified)
        return None if has_unread_counts or one_row_a_date else True
    if not (dates_repeat or personal):
        return False
    keys = _different(table, axis.names + roles.labels)
    full = dates * _different(table, roles.labels)
    if keys == rows and 0.7 * full <= rows <= full and roles.labels and dates < rows:
        return False  # every place has one row on nearly every date
    answers = sum(_ANSWER_CODES.issuperset(table.column(name).texts) for name in roles.values)
    if (personal or answers >= 3) and (identified or keys < rows):
        return True
    return False if not roles.labels and len(roles.values) == 1 and not answers else None
