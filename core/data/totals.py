"""Keeping a total from being added to its own parts."""

import numpy as np

from core.data import words
from core.data.grid import Column, Ints, Mask
from core.data.observations import Observations
from core.data.report import Report, listed, quoted
from core.data.result import Severity
from core.data.series import Floats
from core.i18n import msg

_MOST_LEVELS = 4


def without_totals(seen: Observations, labels: list[Column], additive: bool, report: Report) -> Observations:
    """The parts alone; or the total alone, where the parts overlap or are rates."""
    for column in labels:
        if np.ptp(column.codes[seen.rows]) > 0:
            named = _named_totals(seen, column)
            alone = _stand_alone(seen, named, [other for other in labels if other is not column])
            seen = _resolve(seen, named & ~alone, alone, column, additive, report)
    # From the top level down: a country's rows are fewer than its regions', and these than its towns'.
    for column in sorted((c for c in labels if "" in c.texts), key=lambda c: int(np.sum(c.codes == c.texts.index("")))):
        if additive and (found := _blank_total(seen, column)) is not None:
            _note_left_out(quoted(f"{column.name}="), report)
            seen = _with_parts(seen, found, found, report)
    # Names first, in every column: a total's code would otherwise be reported in place of its name.
    for column in labels:
        if (found := _unnamed_total(seen, column, report)) is not None:
            seen = _resolve(seen, found, np.zeros_like(found), column, additive, report)
    return seen


def _has_label(seen: Observations, column: Column, chosen: list[bool]) -> Mask:
    return np.array(chosen, bool)[column.codes[seen.rows]]


def _named_totals(seen: Observations, column: Column) -> Mask:
    named = [words.is_total(text) for text in column.texts]
    # Subtotals such as "Norte Total" come several together. A lone, small "Salud Total" is a name.
    trailing = [code for code, text in enumerate(column.texts) if named[code] and _names_total_late(text)]
    if len(trailing) == 1:
        _, own, rest = _sums(seen, column.codes[seen.rows] == trailing[0], ~_has_label(seen, column, named))
        named[trailing[0]] = own.sum() >= 0.7 * rest.sum()
    return _has_label(seen, column, named)


def _names_total_late(text: str) -> bool:
    return words.mentions(text, words.TOTAL) and not words.mentions(text.split()[0], words.TOTAL)


def _blank_total(seen: Observations, column: Column) -> Mask | None:
    """The rows that leave a label empty, if each level below them adds up to their values."""
    rows = column.codes[seen.rows] == column.texts.index("")
    total, parts = _active_sums(seen, rows)
    return rows if _adds_up(total, parts, _MOST_LEVELS) else None


def _active_sums(seen: Observations, rows: Mask) -> tuple[Floats, Floats]:
    """The sums of `rows` and of all the others, at the times when either is not zero."""
    _, total, parts = _sums(seen, rows, ~rows)
    active = (total != 0) | (parts != 0)
    return total[active], parts[active]


def _adds_up(total: Floats, parts: Floats, most_levels: float) -> bool:
    """Regions and their provinces together add up to the total twice."""
    if total.sum() < 10:
        return False
    levels = max(1, round(parts.sum() / total.sum()))
    exact = _share_within(total * levels, parts, 1e-4)
    return levels <= most_levels and exact >= (0.8 if len(total) > 4 else 1) and len(set(total)) > (levels > 1)


def _stand_alone(seen: Observations, totals: Mask, others: list[Column]) -> Mask:
    """Totals with no parts in the file, as when one region is not broken down by sex and the rest are."""
    alone = np.zeros(len(totals), bool)
    if not totals.any():
        return alone
    for column in others:
        codes = column.codes[seen.rows]
        specific = _has_label(seen, column, [bool(text) and not words.is_total(text) for text in column.texts])
        has_parts = np.isin(codes, codes[~totals & ~np.isnan(seen.values)])
        if (totals & specific & has_parts).any():
            alone |= specific & ~has_parts
    return alone


def _sums(seen: Observations, first: Mask, second: Mask) -> tuple[Floats, Floats, Floats]:
    """The times at which both sets of rows have values, and the sum of each set at these."""
    times, places = seen.by_time
    known = ~np.isnan(seen.values)
    counts = [np.bincount(places[rows & known], minlength=len(times)) for rows in (first, second)]
    sums = [np.bincount(places[rows & known], seen.values[rows & known], len(times)) for rows in (first, second)]
    both = (counts[0] > 0) & (counts[1] > 0)
    return times[both], sums[0][both].astype(np.float64), sums[1][both].astype(np.float64)


def _resolve(
    seen: Observations, totals: Mask, alone: Mask, column: Column, additive: bool, report: Report
) -> Observations:
    """Keeps either `totals` or their parts. The rows in `alone` are neither."""
    if not totals.any() or totals.all():
        return seen
    codes = column.codes[seen.rows]
    present = np.unique(codes[totals]).tolist()
    names = listed(f"{column.name}={column.texts[code]}" for code in present)
    # Among subtotals, the grand total is the one to compare with.
    sizes = np.bincount(codes[totals], np.abs(np.nan_to_num(seen.values[totals])))
    grand = totals & (codes == sizes.argmax()) if 2.02 * sizes.max() >= sizes.sum() and len(present) > 2 else totals
    times, total, parts = _sums(seen, grand, ~totals & ~alone)
    # A subtotal given for only some regions is also less than the parts, but is no total of them all.
    covers_all = len(np.unique(seen.rows[grand])) <= len(np.unique(seen.times[grand]))
    if not additive or (covers_all and parts.sum() > 1.5 * total.sum() > 0 and _is_largest(seen, grand, codes)):
        report.note(msg("Only the total ({names}) was used: the other rows cannot be added up.", names=names))
        return seen.keep(grand | alone)
    _note_left_out(names, report)
    problem = msg("The total ({names}) differs from the sum of its parts; to use it, choose its rows.", names=names)
    differs = ~np.isclose(total, parts, rtol=1e-4, atol=0.011)
    report.on_times(Severity.WARNING, problem, times[differs])
    return _with_parts(seen, totals, grand, report)


def _note_left_out(names: str, report: Report) -> None:
    report.note(msg("The total ({names}) was left out, and its parts were used.", names=names))


def _with_parts(seen: Observations, totals: Mask, grand: Mask, report: Report) -> Observations:
    has_parts = np.isin(seen.times, seen.times[~totals & ~np.isnan(seen.values)])
    stands_in = grand & ~has_parts & ~np.isnan(seen.values)
    report.on_times(Severity.NOTE, msg("The total was used where no part has a value."), seen.times[stands_in])
    return seen.keep(~totals | stands_in)


def _is_largest(seen: Observations, rows: Mask, codes: Ints) -> bool:
    sizes = np.abs(np.nan_to_num(seen.values))
    return bool(sizes[rows].sum() >= np.bincount(codes, sizes).max())


def _unnamed_total(seen: Observations, column: Column, report: Report) -> Mask | None:
    """The rows of a label, such as the country's name, whose values are the sum of all the others."""
    codes = column.codes[seen.rows]
    present = np.flatnonzero(np.bincount(codes))
    if len(present) < 2:
        return None
    largest = int(np.bincount(codes, np.abs(np.nan_to_num(seen.values))).argmax())
    rows = codes == largest
    total, parts = _active_sums(seen, rows)
    if not parts.sum() > 0 < total.sum():
        return None
    name, others = column.texts[largest], len(present) - 1
    said = words.words_of(name) - {"de", "del", "la", "el"}
    # "Nacional" may also be the opposite of "Importado".
    among_regions = others > 2 or words.mentions(column.name, words.REGION)
    if said and said <= words.WHOLE and among_regions and np.mean(total >= parts / others) > 0.9:
        return rows
    if others < 2 or total.sum() < 10:
        return rows if others == 1 and not name and _share_within(total, parts, 0) == 1 else None
    if _adds_up(total, parts, min(_MOST_LEVELS, others / 2)):
        return rows
    if others > 3 and len(total) > 4 and _share_within(total, parts, 0.02) >= 0.9:
        return rows
    if among_regions and len(total) > 2 and (_share_within(total, parts, 0.1) >= 0.8 or np.all(total >= parts)):
        report.warn(
            msg(
                "“{name}” is about as large as all the other rows together, or larger, and was added to them. "
                "If it is their total, choose its rows alone.",
                name=quoted(f"{column.name}={name}"),
            )
        )
    return None


def _share_within(total: Floats, parts: Floats, tolerance: float) -> float:
    return float(np.mean(np.abs(total - parts) <= tolerance * np.abs(total) + 1e-9))
