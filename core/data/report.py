"""What a reading gathers as it goes: guesses, findings, and the question that may end it."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import Any

from numpy.typing import NDArray

from core.data.choices import COUNT_ROWS, Choices
from core.data.result import Finding, Question, Reading, Severity
from core.errors import InputError
from core.i18n import Message, msg

_OPTIONS = {
    "sheet": "--sheet",
    "date": "--date",
    "value": "--value",
    "where": "--where",
    "kind": "--kind",
    "period": "--period",
    "year": "--year",
    "day_first": "--day-first / --month-first",
    "week_system": "--week-system",
    "decimal_mark": "--decimal point / --decimal comma",
    "encoding": "--encoding",
    "from_date": "--from",
    "to_date": "--to",
    "to_incidence": "--to-incidence",
    "weekly_totals": "--weekly",
    "window": "--window",
    "moving_mean": "--mean",
    "population": "--population",
}
_OPTIONS_WITH_NAMES = ("sheet", "date", "value", "kind", "period", "week_system")


def listed(items: Iterable[object], most: int = 5) -> str:
    """The first few items, each cut short and kept free of control characters, for a message."""
    first = [quoted(str(item)) for item in islice(items, most + 1)]
    return ", ".join(first[:most]) + (", …" if len(first) > most else "")


def quoted(text: str) -> str:
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:60])
    return shown + ("…" if len(text) > 60 else "")


def grouped(count: float) -> str:
    """A count for a message, with narrow no-break spaces from five digits on."""
    return f"{count:,.0f}".replace(",", "\u202f" if count >= 10_000 else "")


def _question(field: str, message: Message, options: Iterable[object]) -> Question:
    offered = tuple(options)
    hint = _OPTIONS[field]
    if field in _OPTIONS_WITH_NAMES and (names := [name for name in offered if name not in (COUNT_ROWS, None)]):
        hint += f" ({listed(names, 25)})"
    if field == "value" and COUNT_ROWS in offered:
        hint += " / --count-rows"
    return Question(field, offered, message, msg("{problem} Option: {option}", problem=message, option=hint))


class Doubt(InputError):
    """Ends a reading with a question, which a change to `field` of the choices answers."""

    def __init__(self, field: str, message: Message, options: Iterable[object] = ()) -> None:
        self.question = _question(field, message, options)
        super().__init__(self.question.command_message)


class Report:
    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.reading = Reading(used=choices)
        self.plain_numbers = False
        """Whether times are the file's own day or week numbers, rather than ordinals of dates."""

    @property
    def sheet(self) -> str:
        """The name of the sheet or zipped file being read, which may tell its year or its kind."""
        return self.reading.used.sheet or "".join(self.reading.sheets)

    def offer(self, **fields: Any) -> None:
        self.reading = replace(self.reading, **fields)

    def use(self, **guesses: Any) -> None:
        self.offer(used=replace(self.reading.used, **guesses))

    def add(self, finding: Finding) -> None:
        self.offer(findings=(*self.reading.findings, finding))

    def note(self, message: Message) -> None:
        self.add(Finding(Severity.NOTE, message))

    def warn(self, message: Message) -> None:
        self.add(Finding(Severity.WARNING, message))

    def doubt(self, field: str, message: Message, options: Iterable[object]) -> None:
        """Warns of a guess, which the user can confirm or correct by choosing one of `options` for `field`."""
        self.add(Finding(Severity.WARNING, message, question=_question(field, message, options)))

    def on_lines(self, severity: Severity, problem: Message, lines: NDArray[Any], count: int = 0) -> None:
        """A finding on some rows. `count` exceeds the lines given where equal rows were merged."""
        if len(lines):
            numbers = tuple(sorted(set(lines.tolist())))
            message = msg(
                "{problem} Rows: {count} (line {lines}).",
                problem=problem,
                count=grouped(count or len(numbers)),
                lines=listed(numbers),
            )
            self.add(Finding(severity, message, lines=numbers))

    def on_times(self, severity: Severity, problem: Message, times: NDArray[Any]) -> None:
        """A finding on some dates, unless none of them bears on the range that was asked for."""
        numbers = sorted({time for time in times.tolist() if self._bears_on_result(time)})
        if numbers:
            dates = () if self.plain_numbers else tuple(date.fromordinal(int(day)) for day in numbers)
            message = msg(
                "{problem} Dates: {count} ({dates}).",
                problem=problem,
                count=grouped(len(numbers)),
                dates=listed(dates or (f"{number:g}" for number in numbers)),
            )
            self.add(Finding(severity, message, dates))

    def _bears_on_result(self, time: float) -> bool:
        choices = self.choices
        if self.plain_numbers:
            return True
        looks_back = choices.window or choices.moving_mean or choices.to_incidence
        if choices.from_date and not looks_back and time < choices.from_date.toordinal():
            return False
        return not choices.to_date or time <= choices.to_date.toordinal() + 6 * choices.weekly_totals
