"""From a column of dates, weeks, months or plain numbers to a time for each row."""

import math
import re
from dataclasses import dataclass
from datetime import date

import numpy as np
from epiweeks import Week

from core.data import words
from core.data.choices import WeekSystem
from core.data.day_order import full_year
from core.data.forms import settle_form
from core.data.grid import Column, Ints, first_rows, group_rows
from core.data.numbers import whole_number, year_in
from core.data.report import Doubt, Report, quoted
from core.data.series import Floats, Period
from core.data.stamps import Form, Stamp, Stamps, any_stamp
from core.data.years import years_after_first, years_of_rows
from core.i18n import msg

_PERIODS = {Form.WEEK: Period.WEEK, Form.MONTH: Period.MONTH}


@dataclass(frozen=True, eq=False)
class TimeCells:
    column: Column
    years: Column | None
    months: Column | None
    groups: Ints
    """Which series each row belongs to."""
    years_named: list[int]


@dataclass(frozen=True, eq=False)
class Timeline:
    times: Floats
    """For each row, the ordinal of its date or its plain number. NaN if it has none."""
    period: Period | None
    """Where the way of writing tells."""
    plain: bool = False


def read_times(cells: TimeCells, report: Report) -> Timeline:
    column = cells.column
    said = words.words_of(column.name)
    stamps = [any_stamp(text) for text in column.texts]
    numbers = [stamp.first for stamp in stamps if stamp and stamp.form is Form.NUMBER]
    if len(numbers) > sum(map(bool, stamps)) / 2:
        form = _form_of_numbers(numbers, cells, report)
        if form is None:
            plain = np.array([s.first if s and s.form is Form.NUMBER else math.nan for s in stamps], np.float64)
            period = Period.WEEK if said & words.WEEK else Period.MONTH if said & words.MONTH else None
            return Timeline(plain[column.codes], period, plain=True)
        stamps = [_from_number(s, form) if s and s.form is Form.NUMBER else s for s in stamps]
    stamps, main = settle_form(stamps, column, report)
    codes = column.codes
    if cells.months:
        stamps, codes = _with_months(stamps, codes, cells.months)
    stamps, codes = _with_years(stamps, codes, cells, report)
    system = _week_system(column, report) if main is Form.WEEK else WeekSystem.SUNDAY
    ordinals = np.array([_ordinal(stamp, system) for stamp in stamps], np.float64)
    return Timeline(ordinals[codes], _PERIODS.get(main))


def _form_of_numbers(numbers: list[int], cells: TimeCells, report: Report) -> Form | None:
    """What bare numbers are in the calendar, or None if they only count days or weeks."""
    said, choices = words.words_of(cells.column.name), report.choices
    if said & words.WEEK and all(number > 1000 and 1 <= number % 100 <= 53 for number in numbers):
        return Form.WEEK
    if cells.months or all(1800 <= number <= 2100 for number in numbers):
        return Form.DAY
    has_year = cells.years or choices.year or len(cells.years_named) == 1
    if said & words.WEEK or choices.period is Period.WEEK:
        fits = sum(number > 53 for number in numbers) <= 1
        restarts = max(numbers) >= 52 and _starts_over(cells)
        return Form.WEEK if fits and (has_year or restarts or said & words.EPIDEMIOLOGICAL) else None
    if said & words.MONTH or choices.period is Period.MONTH:
        return Form.MONTH if has_year and sum(number > 12 for number in numbers) <= 1 else None
    labelled = said & words.DAY or any(text[:1].isalpha() and any_stamp(text) for text in cells.column.texts)
    if choices.period is None and not labelled:
        if cells.years and max(numbers) in (52, 53):
            return Form.WEEK
        problem = msg("The times are plain numbers. Choose whether they count days, weeks or months.")
        raise Doubt("period", problem, (Period.DAY, Period.WEEK, Period.MONTH))
    if cells.years and len(cells.years.texts) > 1:
        raise Doubt("date", msg("The day numbers belong to several years. Choose a column of whole dates."))
    return None


def _starts_over(cells: TimeCells) -> bool:
    """Whether week numbers run past the end of a year, which only a calendar can place."""
    weeks = np.array([whole_number(text) or math.nan for text in cells.column.texts])[cells.column.codes]
    known = ~np.isnan(weeks)
    return bool(years_after_first(weeks[known] / 53, cells.groups[known]).any())


def _from_number(stamp: Stamp, form: Form) -> Stamp:
    if form is Form.WEEK and stamp.first > 1000:  # 2401
        return Stamp(form, *divmod(stamp.first, 100))
    if form is not Form.DAY:
        return stamp._replace(form=form)
    return Stamp(form, stamp.first, 1, 1) if stamp.first >= 1800 else Stamp(form, None, 0, stamp.first)


def _with_months(stamps: Stamps, codes: Ints, months: Column) -> tuple[Stamps, Ints]:
    of_month = [any_stamp(text) for text in months.texts]
    pairs = group_rows(len(codes), [codes, months.codes])
    joined: Stamps = []
    for row in first_rows(pairs).tolist():
        day, month = stamps[codes[row]], of_month[months.codes[row]]
        joined.append(day._replace(first=month.first, year=month.year) if day and month else None)
    return joined, pairs


def _with_years(stamps: Stamps, codes: Ints, cells: TimeCells, report: Report) -> tuple[Stamps, Ints]:
    lacking = any(stamp and stamp.year is None for stamp in stamps)
    if report.choices.year is not None and (cells.years or not lacking):
        report.note(msg("The file gives its own years, so the year that you chose was not used."))
    if not lacking:
        return stamps, codes
    if cells.years:
        short = [number if (number := whole_number(text)) and number < 100 else 0 for text in cells.years.texts]
        written = [year_in(text) or year for text, year in zip(cells.years.texts, short, strict=True)]
        years: Ints = np.array(written)[cells.years.codes]
    else:
        shares = np.array([_share_of_year(stamp) for stamp in stamps])[codes]
        example = cells.column.texts[cells.column.codes[np.argmin(np.isnan(shares))]]
        if example.isdigit():
            example = f"{cells.column.name} {example}"
        years = years_of_rows(shares, cells.groups, cells.years_named, quoted(example), report)
    pairs = group_rows(len(codes), [codes, years])
    joined: Stamps = []
    for row in first_rows(pairs).tolist():
        stamp = stamps[codes[row]]
        joined.append(stamp._replace(year=int(years[row])) if stamp and years[row] else None)
    return joined, pairs


def _share_of_year(stamp: Stamp | None) -> float:
    if stamp is None:
        return math.nan
    share = stamp.first / 53 if stamp.form is Form.WEEK else (stamp.first - 1 + stamp.second / 32) / 12
    return share if 0 <= share <= 1 else math.nan


def _week_system(column: Column, report: Report) -> WeekSystem:
    system = report.choices.week_system
    if system is None:
        system = WeekSystem.ISO if words.mentions(column.name, frozenset({"iso"})) else WeekSystem.SUNDAY
        if system is WeekSystem.ISO:
            report.note(msg("Weeks were read as ISO weeks, and dated by their Monday."))
        elif any(re.fullmatch(r"\d{4}-?W\d\d?", text) for text in column.texts):
            problem = msg(
                "The weeks are written as ISO weeks, but were read as starting on Sunday. Choose ISO weeks if they are."
            )
            report.doubt("week_system", problem, WeekSystem)
        else:
            report.note(msg("Weeks were read as epidemiological weeks, and dated by their Sunday."))
    report.use(week_system=system)
    return system


def _ordinal(stamp: Stamp | None, system: WeekSystem) -> float:
    if stamp is None or stamp.year is None:
        return math.nan
    year = full_year(stamp.year)
    try:
        if stamp.form is Form.WEEK:
            day: date = Week(year, stamp.first, "iso" if system is WeekSystem.ISO else "cdc").startdate()
        else:
            day = date(year, stamp.first, stamp.second if stamp.form is Form.DAY else 1)
    except ValueError:
        return math.nan
    return day.toordinal()
