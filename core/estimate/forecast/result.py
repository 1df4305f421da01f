"""What is asked of a forecast, and what comes back. All of it is plain, immutable and comparable."""

from dataclasses import dataclass
from datetime import date

from core.i18n import Message

QUANTILES = (0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)
MEDIAN = QUANTILES.index(0.5)
INTERVALS = {50: (2, 4), 80: (1, 5), 95: (0, 6)}
"""For each central interval, in per cent, the places of its ends in `QUANTILES`."""

MOST_WEEKS = 8

Time = date | int
"""A date, or the file's own day or week number where it has no dates."""


@dataclass(frozen=True)
class Settings:
    weeks: int = 4
    origin: date | None = None
    """The last day that may be used. None is the series' last."""
    drop_last: int | None = None
    """Days, or weeks of a weekly series, to ignore as incomplete. None ignores those that look it."""
    population: float | None = None


@dataclass(frozen=True)
class ReportedWeek:
    end: Time
    total: float


@dataclass(frozen=True)
class ForecastWeek:
    end: Time
    quantiles: tuple[float, ...]
    """At the levels of `QUANTILES`: in order, finite and not negative."""

    @property
    def median(self) -> float:
        return self.quantiles[MEDIAN]

    def interval(self, percent: int) -> tuple[float, float]:
        low, high = INTERVALS[percent]
        return self.quantiles[low], self.quantiles[high]


@dataclass(frozen=True)
class Forecast:
    settings: Settings
    origin: Time
    """The first week begins on the day after."""
    weeks: tuple[ForecastWeek, ...]
    history: tuple[ReportedWeek, ...]
    """The whole weeks used, as reported. They end before `origin` if the last values were dropped or absent."""
    dropped: int
    """Days, or weeks of a weekly series, that were ignored as incomplete."""
    incomplete: tuple[ReportedWeek, ...]
    """The last weeks as reported, where they hold such values."""
    method: Message
    notes: tuple[Message, ...]
    warnings: tuple[Message, ...]


@dataclass(frozen=True)
class Trial:
    """A week forecast from a past origin, and what was then reported."""

    origin: Time
    weeks_ahead: int
    forecast: ForecastWeek
    reported: float
    score: float
    baseline_score: float


@dataclass(frozen=True)
class Skill:
    """The scores of some trials, summed, and how many of them fell within each interval."""

    forecasts: int
    score: float
    baseline_score: float
    covered: tuple[int, ...]
    """In the order of `INTERVALS`."""

    @property
    def relative_score(self) -> float | None:
        """Below 1 is better than the baseline. None where the baseline made no error."""
        return self.score / self.baseline_score if self.baseline_score > 0 else None

    @property
    def is_worse(self) -> bool:
        return self.score > self.baseline_score

    def coverage(self, percent: int) -> float:
        return self.covered[list(INTERVALS).index(percent)] / self.forecasts


@dataclass(frozen=True)
class Backtest:
    settings: Settings
    trials: tuple[Trial, ...]
    by_week: tuple[tuple[int, Skill], ...]
    """For each number of weeks ahead that could be tested."""
    overall: Skill
    verdict: Message
    warnings: tuple[Message, ...]
