"""Days of a run, typed as numbers or as dates."""

import math
import re
from datetime import date, timedelta

from core.errors import InputError
from core.i18n import msg
from core.numbers import parse_number


def read_day(text: str, start: date | None, decimal_mark: str = ".") -> float:
    """`start` is the date of day 0."""
    text = text.strip()
    # 1/4 would be read as a quarter of a day, when a date was surely meant.
    if not re.search(r"/|\d-|\..*\.", text):
        return parse_number(text, decimal_mark)
    parts = re.fullmatch(r"([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})", text)
    try:
        day = date(*map(int, parts.groups() if parts else (0, 0, 0)))
    except ValueError:
        problem = msg("“{text}” is not a date. Write it as year-month-day, such as 2020-03-18.", text=text)
        raise InputError(problem) from None
    if start is None:
        raise InputError(msg("The run has no dates. Give it a start date, or write the number of a day."))
    if day < start:
        raise InputError(msg("{day} is before the run starts. Choose {start} or later.", day=day, start=start))
    return float((day - start).days)


def date_on(day: float | None, start: date | None) -> date | None:
    return start + timedelta(math.floor(day + 1e-9)) if start and day is not None else None


def day_label(day: float, start: date | None) -> str:
    """For messages: the number of the day that is under way, and its date if it has one."""
    number = f"{math.floor(day + 1e-9) if day >= 10 else round(day, 1):g}"
    return f"{number} ({date_on(day, start)})" if start else number
