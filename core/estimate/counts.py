"""A series as the estimates of transmission take it: people in each period, never a running total."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from core.data.series import Floats, Kind, Period, Series
from core.errors import InputError
from core.i18n import Message, msg

LONGEST_PERIOD = 14  # days; a longer total says too little of when its cases fell

Time = date | float
"""A date, or the file's own day or week number where it has no dates."""


class NeedsChoice(InputError):
    """The remedy is a choice: `option` on the command line, and a control in the window."""

    def __init__(self, option: str, message: Message) -> None:
        super().__init__(message)
        self.option = option


@dataclass(frozen=True)
class Calendar:
    """Turns days since a series' first value into the file's own times, and back."""

    first: Time
    days_per_number: float = 1.0

    @classmethod
    def of(cls, series: Series) -> "Calendar":
        if series.numbers is None or len(series) < 2:
            return cls(series.times[0].item())
        return cls(float(series.numbers[0]), float(series.days[-1] / np.ptp(series.numbers)))

    @property
    def start(self) -> date | None:
        return self.first if isinstance(self.first, date) else None

    def time_of(self, day: float) -> Time:
        if isinstance(self.first, date):
            return self.first + timedelta(round(day))
        return self.first + float(np.floor(day / self.days_per_number + 1e-9))

    def day_of(self, time: Time) -> float:
        if isinstance(self.first, date) and isinstance(time, date):
            return float((time - self.first).days)
        if isinstance(self.first, date) or isinstance(time, date):
            raise InputError(msg("Give times as the series does, such as {example}.", example=self.text_of(0)))
        return (time - self.first) * self.days_per_number

    def day_in(self, text: str) -> float | None:
        """None unless `text` is a time as `text_of` writes them."""
        try:
            return self.day_of(date.fromisoformat(text.strip()) if self.start else float(int(text)))
        except (ValueError, OverflowError):
            return None

    def text_of(self, day: float) -> str:
        time = self.time_of(day)
        return time.isoformat() if isinstance(time, date) else f"{time:g}"


@dataclass(frozen=True, eq=False)
class Counts:
    """On the series' own axis of days. New cases fall from `starts` up to `ends`; a level is that of its day."""

    calendar: Calendar
    days: Floats
    starts: Floats
    ends: Floats
    values: Floats
    is_level: bool
    warnings: tuple[Message, ...] = ()

    def __len__(self) -> int:
        return len(self.values)

    @property
    def widths(self) -> Floats:
        return np.ones(len(self)) if self.is_level else self.ends - self.starts

    @property
    def spacing(self) -> float:
        """The usual number of days between values."""
        return float(np.median(np.diff(self.days))) if len(self) > 1 else 1.0

    def only(self, kept: np.ndarray | slice) -> "Counts":
        return replace(
            self, days=self.days[kept], starts=self.starts[kept], ends=self.ends[kept], values=self.values[kept]
        )


@lru_cache(maxsize=4)  # the window asks in each frame of a drag
def counts_of(series: Series) -> Counts:
    """Raises `InputError` if there is no case at all."""
    values = series.values * (series.population / 1e5 if series.per_100k and series.population else 1)
    starts, ends = _whole_weeks(series) if series.period is Period.WEEK else (series.starts, series.ends)
    if series.kind is Kind.CUMULATIVE:
        values, starts = np.diff(values, prepend=np.nan), np.concatenate([starts[:1], ends[:-1]])
    elif series.kind is Kind.INCIDENCE:
        values = values * series.mean_of
    counts = Counts(Calendar.of(series), series.days, starts, ends, values, series.kind is Kind.PREVALENCE)
    if series.kind is Kind.CUMULATIVE:
        note = msg("The series is a running total, so its rise in each period was used.")
        counts = replace(counts.only(slice(1, None)), warnings=(note,))
    elif series.period is Period.IRREGULAR and not counts.is_level:
        counts = counts.only(slice(1, None))  # nothing says when the first period began
    if len(counts) and not (counts.values > 0).any():
        raise InputError(msg("The series has no cases: no value is above zero. Choose other rows, columns or dates."))
    return counts


def raw_counts_of(series: Series, skip_negative: bool = False) -> Counts:
    """For the methods that take each value as a count with its own chance error, by day or by week."""
    if series.mean_of > 1 or series.window:
        raise InputError(
            msg("This method needs the counts as reported, not a moving mean or sum of them. Remove that conversion.")
        )
    counts = counts_of(series)
    if counts.spacing > LONGEST_PERIOD:
        raise InputError(
            msg(
                "The values are {days:.0f} days apart, too far to follow transmission. Use daily or weekly counts.",
                days=counts.spacing,
            )
        )
    if (abs(counts.values - counts.values.round()) > 1e-6).sum() > len(counts) / 2:
        doubt = msg(
            "Most values are not whole numbers. If they are rates or means, the intervals are wrong: use counts."
        )
        counts = replace(counts, warnings=(*counts.warnings, doubt))
    negative = counts.values < 0
    if not negative.any():
        return counts
    count, first = int(negative.sum()), counts.calendar.text_of(counts.days[negative][0])
    if not skip_negative:
        raise NeedsChoice(
            "--skip-negative",
            msg(
                "A count cannot be negative. Negative counts in the series: {count}, the first on {first}. "
                "Correct them, choose other dates, or take them as missing.",
                count=count,
                first=first,
            ),
        )
    warning = msg("Negative counts were taken as missing: {count}, the first on {first}.", count=count, first=first)
    return replace(counts.only(~negative), warnings=(*counts.warnings, warning))


def left_out_notes(series: Series, part: Series) -> list[Message]:
    if len(part) == len(series):
        return []
    return [
        msg(
            "The values from {first} on lie far below those before, and were left out as incomplete. "
            "If they are complete, choose the last date yourself.",
            first=Calendar.of(series).text_of(series.days[len(part)]),
        )
    ]


def check_population(population: float | None) -> None:
    if population is not None and not 1 <= population <= 1e11:
        raise InputError(msg("The population cannot be {value:g}. Give the number of people.", value=population))


def check_reported(share: float) -> None:
    if not 0 < share <= 1:
        raise InputError(msg("The share reported cannot be {value:g}. Give more than 0 and at most 1.", value=share))


def _whole_weeks(series: Series) -> tuple[Floats, Floats]:
    """A mistyped date would make two weeks overlap, and leave a hole after them."""
    weekday = np.bincount(series.ends.astype(np.int64) % 7).argmax()
    order = np.arange(len(series))
    weeks = np.maximum.accumulate(np.round((series.ends - weekday) / 7) - order) + order
    ends = float(weekday) + 7.0 * weeks
    starts = series.starts + ends - series.ends
    if series.kind is Kind.INCIDENCE and series.mean_of == 1:
        starts = ends - 7 * np.maximum(np.round((ends - starts) / 7), 1)
        starts[1:] = np.maximum(starts[1:], ends[:-1])
    return starts, ends
