"""Days, weeks or months: one answer for a whole column, where single cells leave it open."""

import re

from core.data import words
from core.data.day_order import settle_day_order
from core.data.grid import Column
from core.data.numbers import whole_number
from core.data.report import Doubt, Report
from core.data.series import Period
from core.data.stamps import Form, Stamp, Stamps
from core.i18n import msg


def settle_form(stamps: Stamps, column: Column, report: Report) -> tuple[Stamps, Form]:
    """The column's form, and its stamps in that form. Any other becomes None."""
    if words.mentions(column.name, words.WEEK):
        stamps = _settle_week_and_short_year(stamps)
    stamps = settle_day_order(stamps, column.texts, report)
    return _of_one_form(_settle_month_and_number(_settle_week_or_month(stamps, column, report)))


def _settle_week_and_short_year(stamps: Stamps) -> Stamps:
    """In a column of weeks, "14/23" is no day and month: it is week 14 of 2023."""
    pairs = {s for s in stamps if s and s.form is Form.DAY_EITHER_WAY and s.year is None}
    if sum(min(pair.first, pair.second) > 12 for pair in pairs) < 2:
        return stamps
    if len({pair.first for pair in pairs}) < len({pair.second for pair in pairs}):
        return [Stamp(Form.WEEK, s.first, s.second) if s and s in pairs else s for s in stamps]
    return [Stamp(Form.WEEK, s.second, s.first) if s and s in pairs else s for s in stamps]


def _settle_week_or_month(stamps: Stamps, column: Column, report: Report) -> Stamps:
    open_ones = {t: s for t, s in zip(column.texts, stamps, strict=True) if s and s.form is Form.WEEK_OR_MONTH}
    if not open_ones:
        return stamps
    said, period = words.words_of(column.name), report.choices.period
    numbers = {stamp.first for stamp in open_ones.values()}
    example = next(iter(open_ones))
    if period in (Period.WEEK, Period.MONTH):
        weekly = period is Period.WEEK
    elif said & (words.WEEK | words.MONTH):
        weekly = bool(said & words.WEEK)
    elif said & words.DATE and all(re.fullmatch(r"\d\d(0[1-9]|1[0-2])[0-3]\d", text) for text in open_ones):
        problem = msg(
            "“{text}” may be a day, a week or a month. Write days with a four-digit year, or choose the period.",
            text=example,
        )
        raise Doubt("period", problem, (Period.WEEK, Period.MONTH))
    elif any(12 < number <= 53 for number in numbers):
        weekly = True
    elif whole_number(example) is None or (len({s.year for s in open_ones.values()}) > 1 and 12 in numbers):
        weekly = False
        report.note(msg("“{text}” was read as a month. If it is a week, choose that period.", text=example))
    else:
        problem = msg("“{text}” may be a week or a month. Choose the period.", text=example)
        raise Doubt("period", problem, (Period.WEEK, Period.MONTH))
    form = Form.WEEK if weekly else Form.MONTH
    return [s._replace(form=form) if s and s.form is Form.WEEK_OR_MONTH else s for s in stamps]


def _settle_month_and_number(stamps: Stamps) -> Stamps:
    """In "Mar-20, Apr-20" the number is a year; in "Mar 20, Mar 21" it is a day."""
    open_ones = {stamp for stamp in stamps if stamp and stamp.form is Form.MONTH_AND_NUMBER}
    numbers = {stamp.second for stamp in open_ones}
    yearly = len(numbers) <= (len(open_ones) + 22) // 12 and len({stamp.first for stamp in open_ones}) > 2

    def settled(stamp: Stamp) -> Stamp:
        return Stamp(Form.MONTH, stamp.second, stamp.first) if yearly else stamp._replace(form=Form.DAY)

    return [settled(stamp) if stamp and stamp in open_ones else stamp for stamp in stamps]


def _of_one_form(stamps: Stamps) -> tuple[Stamps, Form]:
    """A month among days is a heading or a subtotal, and a date among weeks is a footnote."""
    shapes = [(stamp.form, stamp.year is None) for stamp in stamps if stamp]
    main = max(dict.fromkeys(shapes), key=shapes.count, default=(Form.DAY, False))
    return [s if s and (s.form, s.year is None) == main else None for s in stamps], main[0]
