"""The year of weeks, months and days that are written without one."""

import re
from collections.abc import Iterable

import numpy as np

from core.data.grid import Ints
from core.data.report import Doubt, Report
from core.data.series import Floats
from core.i18n import msg

_FULL_DATE = re.compile(r"\d{1,2}[-/.]\d{1,2}[-/.]\d{4}|\d{4}-\d\d-\d\d|\d{1,2} de \w+ del? \d{4}")
_ISSUED = re.compile(
    r"(?i)(actualiz|atualiz|updated|gener|gerad|descarg|download|consult|extra[ií]|fuente|fonte|source).*"
)
_YEAR = re.compile(r"(?<![\d.,])(?:19|20)\d\d(?![.,]?\d)")


def years_named(texts: Iterable[str]) -> list[int]:
    """Years in titles and names, other than in the date of the export."""
    cleaned = (_FULL_DATE.sub("", _ISSUED.sub("", text)) for text in texts)
    return sorted({int(year) for text in cleaned for year in _YEAR.findall(text)})


def years_of_rows(shares: Floats, groups: Ints, named: list[int], example: str, report: Report) -> Ints:
    """A year for each row, given how far through its year each is (NaN if unknown) and whose series."""
    known = np.flatnonzero(~np.isnan(shares))
    later = np.zeros(len(shares), np.int64)
    later[known] = years_after_first(shares[known], groups[known])
    year = report.choices.year
    if year is None:
        if len(named) != 1 or later.any():
            problem = msg("“{text}” does not say its year. Give the year in which the series begins.", text=example)
            raise Doubt("year", problem, named)
        year = named[0]
        report.note(msg("The year {year} was taken from a title or a name in the file.", year=year))
    if later.any():
        report.note(
            msg(
                "The dates start over, so they were read as running from {first} into {last}.",
                first=year,
                last=year + int(later.max()),
            )
        )
    report.use(year=year)
    return year + later


def years_after_first(shares: Floats, groups: Ints) -> Ints:
    """How many times the year has turned at each row, judging by the order of the rows."""
    for order in (slice(None), slice(None, None, -1)):
        ordered, owners = shares[order], groups[order]
        turns = _turns(ordered)
        # Where a new region begins, the same year starts again.
        if turns is not None and all(owners[turn] in owners[:turn] for turn in turns[:200].tolist()):
            return np.searchsorted(turns, np.arange(len(shares)), side="right")[order]
    for order in (slice(None), slice(None, None, -1)):
        # One season, told again for each region.
        distinct = np.array(list(dict.fromkeys(shares[order].tolist())))
        turns = _turns(distinct)
        if turns is not None and len(turns) == 1 and distinct[-1] < distinct[0]:
            return (shares < distinct[0]).astype(np.int64)
    return np.zeros(len(shares), np.int64)


def _turns(shares: Floats) -> Ints | None:
    """The places where a new year begins, or None unless time otherwise only advances."""
    steps = np.diff(shares)
    turns = np.flatnonzero(steps < 0)
    return turns + 1 if (steps[turns] < -0.8).all() and (steps < 0.8).all() else None
