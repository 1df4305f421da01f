"""What reading a file gives: a series or a question, and all that the window shows beside it."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from core.data.choices import Choices
from core.data.series import Series
from core.i18n import Message


class Layout(StrEnum):
    LONG = "long"
    WIDE = "wide"
    LINE_LIST = "line list"


class Severity(StrEnum):
    NOTE = "note"
    """What was guessed, summed or left out as a matter of course."""
    WARNING = "warning"
    """Something that may make the curve mislead."""


@dataclass(frozen=True)
class Question:
    """What the file leaves in doubt, or a choice that does not fit it."""

    field: str
    """The field of `Choices` that settles it."""
    options: tuple[object, ...]
    """Values for that field, as `replace(choices, **{field: option})` takes them. May be empty."""
    message: Message
    command_message: Message
    """The same, naming the command-line option."""


@dataclass(frozen=True)
class Finding:
    severity: Severity
    message: Message
    dates: tuple[date, ...] = ()
    lines: tuple[int, ...] = ()
    """The file's lines (a sheet's rows) concerned, counted from 1."""
    question: Question | None = field(default=None, compare=False)
    """Of a guess that may well be wrong: what would settle it. A project does not keep this."""


@dataclass(frozen=True)
class Preview:
    header: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    """The first rows under the header, as text, each as long as the header."""


@dataclass(frozen=True)
class Filter:
    """A column that rows can be chosen by."""

    column: str
    values: tuple[str, ...]
    complete: bool = True
    """False when the file may hold further values."""


@dataclass(frozen=True)
class Reading:
    """Exactly one of `series` and `question` is None. The rest is filled in as far as the reading got."""

    used: Choices
    """The choices with every guess filled in. One that the file gave no occasion for stays None."""
    series: Series | None = None
    question: Question | None = None
    findings: tuple[Finding, ...] = ()
    preview: Preview = Preview()
    layout: Layout | None = None
    sheets: tuple[str, ...] = ()
    date_columns: tuple[str, ...] = ()
    value_columns: tuple[str, ...] = ()
    """Includes `COUNT_ROWS` where the table may be a line list."""
    filters: tuple[Filter, ...] = ()
    """The likeliest region column comes first."""
