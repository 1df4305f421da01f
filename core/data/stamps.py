"""What one cell says about time. What it leaves open is decided for the whole column, in `forms`."""

import re
from datetime import date, timedelta
from enum import Enum, auto
from typing import NamedTuple

from core.data import words
from core.data.numbers import without_exponent
from core.names import fold


class Form(Enum):
    DAY = auto()
    """`first` is the month and `second` the day."""
    DAY_EITHER_WAY = auto()
    """One of `first` and `second` is the day, the other the month."""
    WEEK = auto()
    MONTH = auto()
    WEEK_OR_MONTH = auto()
    MONTH_AND_NUMBER = auto()
    """"Mar-20": `second` is a day or a year."""
    NUMBER = auto()


class Stamp(NamedTuple):
    form: Form
    year: int | None
    """As written: perhaps of two digits."""
    first: int
    second: int = 0


Stamps = list[Stamp | None]

_MONTH_NAMES = (
    "ene enero jan january janeiro gennaio",
    "feb febrero february fev fevereiro febbraio",
    "mar marzo march marco",
    "abr abril apr april aprile",
    "may mayo mai maio maggio",
    "jun junio june junho giugno",
    "jul julio july julho luglio",
    "ago agosto aug august",
    "sep sept set septiembre setiembre september setembro settembre",
    "oct octubre october out outubro ottobre",
    "nov noviembre november novembro novembre",
    "dic diciembre dec december dez dezembro dicembre",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_WEEK_WORDS = words.WEEK | {"w", "s", "sm"}
_FILLER = re.compile(
    r"de|del|of|the|st|nd|rd|th|[oan]|no|nro|ro|x|ano|year|epi\w*|utc|gmt|[a-z][sd]t|feira"
    r"|lun(es)?|martes|mie(rcoles)?|jue(ves)?|vie(rnes)?|sab(ado)?|dom(ingo)?"
    r"|seg(unda)?|ter(ca)?|qua(rta)?|qui(nta)?|sex(ta)?"
    r"|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?"
)
_TIME_OF_DAY = re.compile(
    r"((?<=\d)t)?(?<!\d)\d{1,2}:\d{2}(:\d{2}([.,]\d+)?)? ?([ap]\.? ?m\b\.?)? ?(z|utc|gmt|hr?s?\b\.?)? ?"
    r"([+-]\d{2}:?(\d{2})?( \(\D+\))?)?|(?<=\d{8})t\d{4,6}z?"
)
_NUMERIC_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}")
_PLACEHOLDER = re.compile(
    r"9999\D?\d\d\D?\d\d|\d\d\D\d\d\D9999|0+\D?0+\D?0+|99\D99\D99|0001-01-01|[\s/_-]+"
    r"|1900\D?01\D?0[01]|0?[01]\D0?[01]\D1900|1899\D?12\D?3[01]|(3[01]\D12|12\D3[01])\D1899"
)
_MEASURE_THEN_DATE = re.compile(
    r"(\D{1,40}?)[ _.:-]*(\d{1,4}[-/._]\d{1,2}[-/._]\d{2,4}|20\d{6}|(?<=[ _])(?i:se|semana|week)[ _]?\d\d?)"
)
_SERIAL_ZERO = date(1899, 12, 30)
_YEARS = range(1800, 2101)


def is_placeholder(text: str) -> bool:
    """Whether the cell is a way of saying that there is no date."""
    return words.is_missing(text) or bool(_PLACEHOLDER.fullmatch(without_time(text.lower())))


def without_time(text: str) -> str:
    return (_TIME_OF_DAY.sub(" ", text) if ":" in text or "t" in text else text).strip(" ,:*")


def parse_stamp(text: str) -> Stamp | None:
    """A date, week or month written as such. Bare numbers are left to `number_stamp`."""
    if len(text) > 70 or text.isdigit():
        return None
    text = text.lower() if text.isascii() else fold(text)
    timed = without_time(text)
    if timed != text and timed.isdecimal() and len(timed) == 8:
        return number_stamp(timed)
    text = timed
    if len(dates := _NUMERIC_DATE.findall(text)) == 2 and len(text) < 50:
        text = dates[0]  # a range stands for its first day
    tokens = re.findall(r"[^\W\d_]+|[0-9]+", text)
    digits = [token for token in tokens if token.isdecimal()]
    names = [t for t in tokens if t in _WEEK_WORDS or not (t.isdecimal() or _FILLER.fullmatch(t))]
    if len(names) == 2 and names[0] == "mar":
        del names[0]  # martes
    if not names:
        # Commas and the like set cells apart, and never the parts of a date.
        return None if re.search(r"\d[,;|\t^]+ ?\d", text) else _numeric(digits, text)
    if all(name in _WEEK_WORDS for name in names):
        return _week(digits) or (_numeric(digits, text) if len(digits) == 3 else None)
    if len(names) == 1 and names[0] in _MONTHS:
        month_leads = not digits or tokens.index(names[0]) < tokens.index(digits[0])
        return _named_month(_MONTHS[names[0]], digits, month_leads)
    if names in (["m"], ["mes"], ["month"]) and (month := _week(digits)):
        return month._replace(form=Form.MONTH)
    if names in (["dia"], ["day"]) and len(digits) == 1 and len(digits[0]) <= 4:
        return Stamp(Form.NUMBER, None, int(digits[0]))
    return None


def _is_year(digits: str) -> bool:
    return len(digits) == 4 and int(digits) in _YEARS


def _numeric(digits: list[str], text: str) -> Stamp | None:
    numbers = [int(part) for part in digits]
    short = [len(part) <= 2 for part in digits]
    if len(digits) == 3:
        if _is_year(digits[0]) and short[1] and short[2]:
            return Stamp(Form.DAY, *numbers)
        if short[0] and short[1] and (_is_year(digits[2]) or len(digits[2]) == 2):
            return Stamp(Form.DAY_EITHER_WAY, numbers[2], numbers[0], numbers[1])
    if len(digits) == 2 and re.fullmatch(r"\d+ ?[-/_ ] ?\d+", text):
        if week := (_week(digits) if not all(short) else None):
            return week._replace(form=Form.WEEK_OR_MONTH)
        if all(short) and "/" in text:  # with a dash it is an age group
            return Stamp(Form.DAY_EITHER_WAY, None, *numbers)
    return None


def _week(digits: list[str]) -> Stamp | None:
    if len(digits) == 1 and len(digits[0]) == 6:
        digits = [digits[0][:4], digits[0][4:]]
    years = [int(part) for part in digits if _is_year(part)]
    rest = [int(part) for part in digits if len(part) <= 2]
    if len(rest) == 1 and len(years) == len(digits) - 1 <= 1:
        return Stamp(Form.WEEK, years[0] if years else None, rest[0])
    return None


def _named_month(month: int, digits: list[str], month_leads: bool) -> Stamp | None:
    years = [int(part) for part in digits if _is_year(part)]
    rest = [int(part) for part in digits if len(part) <= 2]
    if len(years) > 1 or len(years) + len(rest) != len(digits) or len(digits) > 2:
        return None
    if not rest:
        return Stamp(Form.MONTH, years[0] if years else None, month)
    if years or len(rest) == 2:
        return Stamp(Form.DAY, (years or rest)[-1], month, rest[0])
    return Stamp(Form.MONTH_AND_NUMBER if month_leads else Form.DAY, None, month, rest[0])


def number_stamp(text: str) -> Stamp | None:
    """A bare number in a column of times: yyyymmdd, yyyyww, a serial number, Unix time, or just a number."""
    text = re.sub(r"^((?:19|20)\d)[., ]([0-9]{3})$", r"\1\2", text)  # 202401 with a thousands separator
    match = re.fullmatch(r"(-?[0-9]{1,14})(?:[.,]([0-9]+))?\*?", without_exponent(text))
    if not match:
        return None
    digits, number = match[1], int(match[1])
    if len(digits) == 5 and 10_000 <= number < 73_000:
        return _day(_SERIAL_ZERO + timedelta(number))
    if int(match[2] or 0):
        return None
    if len(digits) <= 4:
        return Stamp(Form.NUMBER, None, number)
    if len(digits) in (8, 12, 14) and _is_year(digits[:4]) and int(digits[4:6]) <= 12:
        return Stamp(Form.DAY, int(digits[:4]), int(digits[4:6]), int(digits[6:8]))
    if len(digits) in (7, 8) and _is_year(digits[-4:]) and number > 0:
        return Stamp(Form.DAY_EITHER_WAY, int(digits[-4:]), int(digits[:-6]), int(digits[-6:-4]))
    if len(digits) == 6 and _is_year(digits[:4]):
        return Stamp(Form.WEEK_OR_MONTH, int(digits[:4]), int(digits[4:]))
    if len(digits) in (10, 13) and digits[0] in "12":
        return _day(date(1970, 1, 1) + timedelta(seconds=int(digits[:10])))
    return None


def _day(day: date) -> Stamp:
    return Stamp(Form.DAY, day.year, day.month, day.day)


def split_heading(text: str) -> tuple[str, str]:
    """A heading such as "casos_2024_03_12" as its measure and its date. Any other has no measure."""
    match = _MEASURE_THEN_DATE.fullmatch(text)
    return (match[1], match[2]) if match and not parse_stamp(text) and any_stamp(match[2]) else ("", text)


def any_stamp(text: str) -> Stamp | None:
    stamp = number_stamp(text) or parse_stamp(text)
    return stamp if stamp and (stamp.form is Form.NUMBER or not is_placeholder(text)) else None


def is_plausible(stamp: Stamp) -> bool:
    match stamp.form:
        case Form.DAY | Form.DAY_EITHER_WAY:
            low, high = sorted((stamp.first, stamp.second))
            return 1 <= low <= 12 and high <= 31
        case Form.WEEK | Form.WEEK_OR_MONTH | Form.MONTH:
            return 1 <= stamp.first <= 53
    return True
