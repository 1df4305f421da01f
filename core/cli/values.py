"""Numbers, dates and names as they are typed in options."""

import argparse
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from core.errors import InputError
from core.i18n import msg, tr
from core.numbers import parse_number


def number(text: str) -> float:
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def whole(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(tr("“{text}” is not a whole number. Write only digits.", text=text)) from None


def fraction(text: str) -> float:
    """Written 0.4 or 40%."""
    return number(text.strip()[:-1]) / 100 if text.strip().endswith("%") else number(text)


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise argparse.ArgumentTypeError(
            tr("“{text}” is not a date. Write it as year-month-day, such as 2020-03-18.", text=text)
        ) from None


def typed_name(text: str) -> str:
    """With its accents composed, as a model file's names are."""
    return unicodedata.normalize("NFC", text.strip())


@contextmanager
def reading_option(place: str) -> Iterator[None]:
    """Says in which option a problem lies."""
    try:
        yield
    except InputError as error:
        raise InputError(msg("{place}: {problem}", place=place, problem=error.message)) from None
    except argparse.ArgumentTypeError as error:
        raise InputError(msg("{place}: {problem}", place=place, problem=str(error))) from None
