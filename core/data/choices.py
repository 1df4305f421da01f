"""What to read, and how."""

from dataclasses import dataclass
from datetime import date as Date
from enum import StrEnum
from pathlib import Path

from core.data.series import Kind, Period

COUNT_ROWS = "*"
"""As `Choices.value`: each row is one case."""

RANGES = {"year": (1800, 2100), "window": (1, 3660), "moving_mean": (1, 3660), "population": (1, 100_000_000_000)}


class WeekSystem(StrEnum):
    SUNDAY = "sunday"
    ISO = "iso"


@dataclass(frozen=True)
class Source:
    """A file, `Source(path)`, or a pasted table, `Source(text=..., name=...)`."""

    path: Path | None = None
    text: str = ""
    name: str = ""

    def __str__(self) -> str:
        return self.name or (self.path.name if self.path else "")


@dataclass(frozen=True)
class Choices:
    """None or empty means "guess", or for a conversion, "do not"."""

    sheet: str | None = None
    """A sheet of a workbook, or a file inside a zip."""
    date: str | None = None
    value: str | None = None
    """A column, or `COUNT_ROWS`."""
    where: tuple[tuple[str, str], ...] = ()
    """(column, value) pairs. A row must match every column named, and any of the values given for one."""
    kind: Kind | None = None
    """What the file's values are, before any conversion."""
    period: Period | None = None
    """The file's reporting period, before any conversion."""
    year: int | None = None
    """The year of the first week, month or day, where the file gives none."""
    day_first: bool | None = None
    week_system: WeekSystem | None = None
    decimal_mark: str | None = None
    """A point or a comma."""
    encoding: str | None = None
    from_date: Date | None = None
    to_date: Date | None = None

    # Conversions, in the order in which they apply. The dates above cut the result.
    to_incidence: bool = False
    weekly_totals: bool = False
    window: int | None = None
    """Days in a trailing sum."""
    moving_mean: int | None = None
    """Reporting periods (days, for daily data) in a trailing mean."""
    per_100k: bool = False
    population: float | None = None
