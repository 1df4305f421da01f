"""Choosing rows by region or any other column."""

from collections.abc import Iterable

import numpy as np

from core.data import limits, words
from core.data.grid import Column, Mask
from core.data.numbers import is_number, whole_number
from core.data.report import Doubt, Report, listed, quoted
from core.data.result import Filter
from core.data.table import Table, find_name
from core.i18n import msg
from core.names import fold, suggest

_MOST_FILTERS = 60


def _key(text: str) -> str:
    """Equal for texts that a person would call the same: "Junín" and "JUNIN", or "02" and "2"."""
    number = whole_number(text.strip())
    return fold(text) if number is None else str(number)


def label_column(table: Table, name: str) -> Column:
    """The column with one code for all the spellings of a value."""
    column = table.column(name)
    firsts: dict[str, tuple[int, str]] = {}
    merged = [firsts.setdefault(_key(text), (len(firsts), text))[0] for text in column.texts]
    return Column(name, [text for _, text in firsts.values()], np.array(merged, np.int32)[column.codes])


def by_likely_region(table: Table, names: Iterable[str]) -> list[str]:
    def rank(name: str) -> tuple[bool, bool, bool, int]:
        column, said, level = table.column(name), words.words_of(name), words.region_level(name)
        coded = bool(said & words.CODE) or all(is_number(text) for text in column.texts[:20] if text)
        # A column that is mostly one value, such as the country of a national list, divides little.
        useless = len(column.texts) == 1 or np.bincount(column.codes).max() > 0.95 * len(column.codes)
        return bool(useless), level == words.NO_LEVEL, coded, level

    return sorted(names, key=rank)


def make_filter(table: Table, name: str, complete: bool) -> Filter:
    texts = table.column(name).texts
    spellings = {_key(text): text for text in reversed(texts[: limits.FILTER_VALUES]) if text}
    values = tuple(spellings[key] for key in sorted(spellings, key=lambda key: key.zfill(15 * key.isdigit())))
    return Filter(name, values, complete and len(texts) <= limits.FILTER_VALUES)


def make_filters(table: Table, names: list[str], complete: bool) -> tuple[Filter, ...]:
    """Leaves out what tells one person from another, which is of no use to choose by and must not be kept."""
    rows = len(table.cells)
    useful = [
        name
        for name in by_likely_region(table, names)
        if table.time_labels or len(table.column(name).texts) <= max(50, rows / 2)
    ]
    return tuple(make_filter(table, name, complete) for name in useful[:_MOST_FILTERS])


def wanted_values(table: Table, report: Report) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for name, value in report.choices.where:
        wanted.setdefault(find_name(name, table.other_names, "where"), []).append(value)
    return wanted


def select_rows(table: Table, wanted: dict[str, list[str]]) -> Mask:
    selected = np.ones(len(table.cells), bool)
    for name, values in wanted.items():
        column = table.column(name)
        keys = [_key(text) for text in column.texts]
        for value in values:
            if _key(value) not in keys:
                known = [text for text in column.texts[: limits.FILTER_VALUES] if text]
                problem = msg(
                    "No row has “{value}” in “{column}”. {remedy}",
                    value=value,
                    column=quoted(name),
                    remedy=suggest(value, map(quoted, known)),
                )
                raise Doubt("where", problem, narrowed(wanted, name, known))
        chosen = set(map(_key, values))
        selected &= np.array([key in chosen for key in keys])[column.codes]
    if not selected.any():
        conditions = listed(f"{name}={value}" for name, values in wanted.items() for value in values)
        raise Doubt("where", msg("No row meets all of: {conditions}. Remove one.", conditions=conditions))
    return selected


def narrowed(wanted: dict[str, list[str]], name: str, values: list[str]) -> list[tuple[tuple[str, str], ...]]:
    """Options for `Choices.where`: each of `values` for one column, with the other conditions as they are."""
    others = [(other, value) for other, chosen in wanted.items() if other != name for value in chosen]
    return [(*others, (name, value)) for value in values]
