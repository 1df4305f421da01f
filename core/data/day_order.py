"""Day first or month first: one answer for a whole column."""

from datetime import date

from core.data.report import Doubt, Report
from core.data.stamps import Form, Stamp, Stamps
from core.i18n import msg


def full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 50 else 1900)


def settle_day_order(stamps: Stamps, texts: list[str], report: Report) -> Stamps:
    """`stamps` with each DAY_EITHER_WAY made a DAY."""
    either = {text: s for text, s in zip(texts, stamps, strict=True) if s and s.form is Form.DAY_EITHER_WAY}
    if not either:
        return stamps
    year_first = report.choices.day_first is None and _year_comes_first(list(either.values()))
    if year_first:
        report.warn(
            msg(
                "“{text}” was read as year-month-day. If that is wrong, choose day first or month first.",
                text=next(iter(either)),
            )
        )
    day_first = not year_first and _day_comes_first(either, report)
    _refuse_swapped_dates(stamps, list(either.values()))

    def settled(stamp: Stamp) -> Stamp:
        if year_first:
            return Stamp(Form.DAY, stamp.first, stamp.second, stamp.year or 0)
        month, day = (stamp.second, stamp.first) if day_first else (stamp.first, stamp.second)
        return Stamp(Form.DAY, stamp.year, month, day)

    return [settled(s) if s and s.form is Form.DAY_EITHER_WAY else s for s in stamps]


def _day_comes_first(stamps: dict[str, Stamp], report: Report) -> bool:
    day_first = [text for text, stamp in stamps.items() if 0 < stamp.second <= 12 < stamp.first <= 31]
    month_first = [text for text, stamp in stamps.items() if 0 < stamp.first <= 12 < stamp.second <= 31]
    chosen = report.choices.day_first
    if chosen is not None:
        agree, contradict = (day_first, month_first) if chosen else (month_first, day_first)
        if len(contradict) > len(agree):
            problem = msg(
                "“{text}” is no date in the chosen order of day and month. Choose the other.",
                text=contradict[0],
            )
            raise Doubt("day_first", problem, (not chosen,))
        return chosen
    if day_first and month_first:
        problem = msg(
            "The dates are written in two orders, as in “{first}” and “{second}”. "
            "Correct the file, or choose whether the day or the month comes first.",
            first=day_first[0],
            second=month_first[0],
        )
        raise Doubt("day_first", problem, (True, False))
    if day_first or month_first:
        report.use(day_first=bool(day_first))
        return bool(day_first)
    for text, stamp in stamps.items():
        if stamp.first != stamp.second:
            problem = msg(
                "“{text}” can be read in two ways. Choose whether the day or the month comes first.",
                text=text,
            )
            raise Doubt("day_first", problem, (True, False))
    return True


def _year_comes_first(stamps: list[Stamp]) -> bool:
    """Read from the left, 20-03-01, 20-03-02 and 20-03-03 are days in a row, and not years apart."""
    if len(stamps) < 3 or any(stamp.year is None or stamp.year > 31 for stamp in stamps):
        return False
    try:
        days = [date(full_year(stamp.first), stamp.second, stamp.year or 0) for stamp in stamps]
    except ValueError:
        return False
    years = [stamp.year or 0 for stamp in stamps]
    return (max(days) - min(days)).days * 2 < (max(years) - min(years) - 1) * 365


def _refuse_swapped_dates(stamps: Stamps, either: list[Stamp]) -> None:
    """A spreadsheet set to the other order converts the dates that it can, wrongly, and leaves the rest."""
    converted = [stamp for stamp in stamps if stamp and stamp.form is Form.DAY]
    if (
        len({stamp.first for stamp in converted}) > len({min(s.first, s.second) for s in either}) + 1
        and all(stamp.second <= 12 for stamp in converted)
        and all(max(stamp.first, stamp.second) > 12 for stamp in either)
    ):
        raise Doubt(
            "date",
            msg(
                "Only the dates up to the 12th of each month are stored as dates, and the rest as text: "
                "a spreadsheet has probably swapped their day and month. Open the original export instead."
            ),
        )
