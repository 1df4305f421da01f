"""A series of reported values, and what each of them measures."""

from dataclasses import dataclass
from enum import StrEnum
from typing import cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Dates = NDArray[np.datetime64]


class Kind(StrEnum):
    INCIDENCE = "incidence"
    CUMULATIVE = "cumulative"
    PREVALENCE = "prevalence"


class Period(StrEnum):
    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    IRREGULAR = "irregular"


@dataclass(frozen=True, eq=False)
class Series:
    """Values in order of time. A date without a value is absent: no value is NaN.

    Value `i` covers the days from `starts[i]` up to, not including, `ends[i]`, on the axis of `days`:
    `d` to `d + 1` for a day, `d` to `d + 7` for a week dated by its first day. An incidence is the flow
    summed over that span and divided by `mean_of`. A cumulative value is the total at the span's end.
    """

    name: str
    dates: Dates | None
    """As `datetime64[D]`. None when the file has only plain day or week numbers."""
    days: Floats
    """Days since the first value, so `days[0]` is 0."""
    values: Floats
    starts: Floats
    ends: Floats
    kind: Kind
    period: Period
    numbers: Floats | None = None
    """The file's own day or week numbers, where `dates` is None."""
    window: int | None = None
    """Days in the trailing sum, if one was taken. Such a sum estimates a prevalence, and `kind` says so."""
    mean_of: int = 1
    """Reporting periods in the trailing mean; 1 when none was taken."""
    per_100k: bool = False
    population: float | None = None

    def __post_init__(self) -> None:
        for array in (self.dates, self.days, self.values, self.starts, self.ends, self.numbers):
            if array is not None:
                array.flags.writeable = False

    @property
    def times(self) -> Dates | Floats:
        """As the file tells them: dates, or else its own numbers."""
        return cast(Floats, self.numbers) if self.dates is None else self.dates

    def __len__(self) -> int:
        return len(self.values)
