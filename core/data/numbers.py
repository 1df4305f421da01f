"""Numbers as people write them. The decimal mark is decided for a whole column."""

import math
import re
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from core.data import words
from core.data.report import Doubt, Report
from core.data.series import Floats
from core.i18n import msg

MARKS = (".", ",")
_MISSING_CODES = (-999, -9999)
_ENOUGH_MARKED = 5


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+|[1-9][0-9]{{0,2}}(?:[ '’][0-9]{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_DECORATION = re.compile(r" ?(%|\*+|†|[¹²³]|\([a-z]\)|\[\w\])$")
_MINUS = str.maketrans("−–", "--")


def parse_number(text: str, mark: str) -> float:
    """NaN if `text` is no number with this decimal mark."""
    if not (text.isdigit() and text.isascii()):
        text = _DECORATION.sub("", text).translate(_MINUS)
        if not _PATTERNS[mark].fullmatch(text):
            return math.nan
        text = text.translate(_PLAIN[mark])
    number = float(text)
    return number if abs(number) < 1e100 else math.nan


def is_number(text: str) -> bool:
    return text.isdecimal() or not (math.isnan(parse_number(text, ".")) and math.isnan(parse_number(text, ",")))


def without_exponent(text: str) -> str:
    """A year or a week as some exports write it, 2.024E+03, in plain digits."""
    if re.fullmatch(r"[1-9]([.,][0-9]+)?[eE]\+?0?[0-5]", text):
        number = float(text.replace(",", "."))
        return str(int(number)) if number.is_integer() else text
    return text


def whole_number(text: str) -> int | None:
    """For codes, years and weeks, which an export may have given a zero fraction."""
    match = re.fullmatch(r"([0-9]{1,15})(?:[.,]0{1,2})?", without_exponent(text))
    return int(match[1]) if match else None


def year_in(text: str) -> int | None:
    """The year that a cell holds, even as "2.024" or "2024*"."""
    match = re.fullmatch(r"(19|20)([0-9]{2})(?:[.,]0+)?", re.sub(r"^([12])[., ]|\*+$", r"\1", without_exponent(text)))
    return int(match[1] + match[2]) if match else None


def marks_shown(texts: Iterable[str]) -> tuple[dict[str, str], str | None]:
    """For each decimal mark, a text that only it explains; and a text such as 1.234 that both do."""
    shown: dict[str, str] = {}
    doubtful = None
    for text in texts:
        if "." in text or "," in text:
            fits = {mark: n for mark in MARKS if not math.isnan(n := parse_number(text, mark))}
            if len(fits) == 1:
                shown.setdefault(next(iter(fits)), text)
            elif len(set(fits.values())) == 2:
                doubtful = doubtful or text
    return shown, doubtful


def is_rate(name: str) -> bool:
    return words.mentions(name, words.RATE) or bool(re.search(r"100[., ]000|\b100 mil", name))


def may_count_people(name: str) -> bool:
    return not is_rate(name) and not words.mentions(name, words.MEAN)


def choose_decimal_mark(
    texts: Sequence[str], name: str, other_texts: Callable[[], Iterable[str]], report: Report
) -> str:
    if chosen := report.choices.decimal_mark:
        return chosen
    shown, doubtful = marks_shown(texts)
    if len(shown) == 2:
        problem = msg(
            "The numbers are written in two ways, as in “{point}” and “{comma}”. Choose the decimal mark.",
            point=shown["."],
            comma=shown[","],
        )
        raise Doubt("decimal_mark", problem, MARKS)
    if shown:
        mark = next(iter(shown))
        if (
            doubtful
            and mark in doubtful
            and may_count_people(name)
            and any(len(t) == 3 and t.isdecimal() for t in texts)
        ):
            report.warn(
                msg(
                    "“{text}” was read as a fraction, because of “{other}”. If these are counts, correct the file.",
                    text=doubtful,
                    other=shown[mark],
                )
            )
    elif doubtful:
        mark = _settle(doubtful, texts, name, set(marks_shown(other_texts())[0]), report)
    else:
        return "."
    report.use(decimal_mark=mark)
    return mark


def _settle(example: str, texts: Sequence[str], name: str, elsewhere: set[str], report: Report) -> str:
    counts_people, in_doubt = may_count_people(name), False
    written, other = MARKS if "." in example else MARKS[::-1]
    whole = [int(text) for text in texts if text.isdecimal() and len(text) < 16]
    # Counts that climb through the hundreds, and carry a mark exactly when they pass 999.
    climbs = counts_people and 100 <= max(whole, default=0) < 1000
    if elsewhere == {other} or (climbs and elsewhere != {written}):
        mark = other
    elif elsewhere != {written} and counts_people and _whole_people(name, texts, written, whole):
        mark, in_doubt = other, True
    elif elsewhere == {written} and not counts_people:
        mark = written
    else:
        problem = msg(
            "“{text}” may be {small} or {large}. Choose the decimal mark.",
            text=example,
            small=f"{parse_number(example, written):.12g}",
            large=f"{parse_number(example, other):.12g}",
        )
        raise Doubt("decimal_mark", problem, MARKS)
    guess = msg(
        "“{text}” was read as {number}. If that is wrong, choose the other decimal mark.",
        text=example,
        number=f"{parse_number(example, mark):.12g}",
    )
    if in_doubt:
        report.doubt("decimal_mark", guess, MARKS)
    else:
        report.note(guess)
    return mark


def _whole_people(name: str, texts: Sequence[str], written: str, whole: list[int]) -> bool:
    """Whether the column names cases or the like, and has too many groups of three digits for fractions."""
    named = words.mentions(name, words.EVENTS | words.RUNNING)
    return named and max(whole, default=0) < 1000 and sum(written in text for text in texts) >= _ENOUGH_MARKED


def parse_numbers(texts: Sequence[str], mark: str, typed: frozenset[str]) -> Floats:
    numbers = np.array([parse_number(text, "." if text in typed else mark) for text in texts], np.float64)
    numbers[np.isin(numbers, _MISSING_CODES)] = math.nan
    return numbers
