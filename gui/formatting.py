"""Numbers, dates and units as the window writes them.

The decimal mark is the system's, since Spanish-speaking countries use both. Thousands are parted by a thin
space, which no country can misread.
"""

import math
from collections.abc import Callable
from datetime import date, timedelta

from PySide6.QtCore import QDate, QLocale

from core.i18n import Text, language, msg, tr

_THIN_SPACE = "\u202f"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_UNITS = {
    unit.template: unit
    for unit in (
        msg("1/day"),
        msg("days"),
        msg("people"),
        msg("people/day"),
        msg("1/person"),
        msg("1/(person·day)"),
        msg("fraction"),
    )
}


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def _localized(text: str) -> str:
    text = text.replace(",", _THIN_SPACE)
    return text.replace(".", decimal_mark()) if "." in text else text


def _digits(value: float, digits: int) -> str:
    if 10_000 <= abs(value) < 1e15:
        return f"{value:,.{max(0, digits - 1 - int(math.log10(abs(value))))}f}" if value % 1 else f"{value:,.0f}"
    return f"{value + 0.0:.{max(digits, 4) if abs(value) >= 999.5 else digits}g}"


def editable_number(value: float) -> str:
    """In a form that a number field reads back."""
    return _localized(_digits(value, 6).replace("e-0", "e-"))


def number_text(value: float, digits: int = 4) -> str:
    """Whole digits are all kept; `digits` limits the decimals."""
    if not math.isfinite(value):
        return "–"
    mantissa, _, exponent = _digits(value, digits).partition("e")
    if exponent:
        power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
        mantissa = power if mantissa == "1" else f"{mantissa}×{power}"
    return _localized(mantissa).replace("-", "−")


def interval_text(low: float, high: float, write: Callable[[float], str]) -> str:
    return tr("{low} to {high}", low=write(low), high=write(high))


def decimals_text(value: float, places: int = 2) -> str:
    """With trailing zeros, so that a column lines up and an R of 1.00 does not pass for a round figure."""
    if abs(value) >= 1000:
        return number_text(round(value))
    return f"{round(value, places) + 0.0:.{places}f}".replace(".", decimal_mark()).replace("-", "−")


def complex_text(value: complex, digits: int = 3) -> str:
    real, imaginary = (part if abs(part) > 1e-14 else 0.0 for part in (value.real, value.imag))
    text = number_text(real, digits)
    return f"{text} {'+' if imaginary > 0 else '−'} {number_text(abs(imaginary), digits)}i" if imaginary else text


def axis_number(value: float) -> str:
    for size, suffix in ((1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 1e12:
            return f"{number_text(value / size, 9)}{_THIN_SPACE}{suffix}"
    return number_text(value, 9)


def percent_text(share: float) -> str:
    """Nearly all is not rounded to all, down to a millionth."""
    texts = (number_text(100 * share, digits) for digits in range(3, 7))
    return f"{next((text for text in texts if text != '100'), '100')}{_THIN_SPACE}%"


def unit_text(unit: Text) -> str:
    return str(unit if unit.es else _UNITS.get(unit.en, unit))


def duration_text(days: float) -> str:
    if days >= 730.5:
        return tr("{count} years", count=number_text(days / 365.25, 3))
    count = number_text(days, 3)
    return tr("1 day") if count == "1" else tr("{count} days", count=count)


def calendar_locale() -> QLocale:
    return QLocale("es_419" if language() == "es" else "en_US")


def date_text(day: date, pattern: str = "d MMM yyyy") -> str:
    return calendar_locale().toString(QDate(day.year, day.month, day.day), pattern)


def date_of(day: float, start: date) -> date:
    return start + timedelta(math.floor(day + 1e-9))


def moment_text(day: float, start: date | None) -> str:
    text = tr("day {day}", day=number_text(day))
    return f"{text} · {date_text(date_of(day, start))}" if start else text


def round_up(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= value * (1 - 1e-9))
