"""The choices of the forecast page, and the forecast and back-test that answer them."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.data.result import Reading, Severity
from core.data.series import Period, Series
from core.estimate.forecast.backtest import backtest
from core.estimate.forecast.forecasting import forecast, reported_since
from core.estimate.forecast.result import Backtest, Forecast, ReportedWeek, Settings
from core.estimate.forecast.weeks import time_before
from core.i18n import Message
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.session import Session


@dataclass(frozen=True)
class SeriesForecast:
    series: Series
    name: str
    forecast: Forecast
    later: tuple[ReportedWeek, ...]
    """What was reported for its weeks, where it starts before the end of the series."""
    warnings: tuple[Message, ...]
    """The forecast's, after the reader's doubts about the series as a whole."""


@dataclass(frozen=True)
class SeriesChoices:
    """Kept for each series: one region's population or last date must not pass to another."""

    origin: date | None = None
    from_saturday: bool = False
    drop_last: int | None = None
    population: float | None = None
    is_tested: bool = False


def last_date(series: Series) -> date | None:
    last = time_before(series, round(series.ends[-1]))
    return last if isinstance(last, date) else None


def has_free_weeks(series: Series) -> bool:
    """Whether its weeks may end on any weekday."""
    return series.dates is not None and series.period is not Period.WEEK


def _outlook(series: Series, name: str, reading: Reading, settings: Settings, progress: Progress) -> SeriesForecast:
    result = forecast(series, settings)
    general = (finding for finding in reading.findings if not finding.dates and not finding.lines)
    doubts = (finding.message for finding in general if finding.severity is Severity.WARNING)
    return SeriesForecast(series, name, result, reported_since(series, result), (*doubts, *result.warnings))


def _backtest(series: Series, settings: Settings, progress: Progress) -> Backtest:
    return backtest(series, settings, progress=progress)


class Forecasts(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.weeks = Settings.weeks
        self.log_axis = False
        self.shown_lead = 2  # the weeks ahead of the past forecasts that are plotted
        self.outlook: Computation[SeriesForecast] = Computation(self)
        self.backtest: Computation[Backtest] = Computation(self)
        self._datasets = session.datasets
        self.by_series: dict[Any, SeriesChoices] = {}
        for signal in (self.outlook.changed, self.backtest.changed, self._datasets.changed):
            signal.connect(self.changed)

    @property
    def series(self) -> Series | None:
        return self._datasets.selected.series if self._datasets.selected else None

    @property
    def choices(self) -> SeriesChoices:
        return self.by_series.get(self._subject(), SeriesChoices())

    @property
    def settings(self) -> Settings:
        series, choices = self.series, self.choices
        origin = choices.origin
        if choices.from_saturday and series and has_free_weeks(series) and (day := origin or last_date(series)):
            origin = day - timedelta((day.weekday() + 2) % 7)
        return Settings(self.weeks, origin, choices.drop_last, choices.population)

    @property
    def latest(self) -> tuple[SeriesForecast | None, Backtest | None]:
        """The last forecast asked for, and its own back-test if it has one: what may be exported or quoted."""
        outlook = self.outlook.current
        return outlook, self.backtest.current if outlook and self.backtest.key == self.outlook.key else None

    def choose(self, **changes: Any) -> None:
        if self.series:
            self.by_series[self._subject()] = replace(self.choices, **changes)
            self.changed.emit()

    def set_weeks(self, weeks: int) -> None:
        self.weeks = weeks
        self.changed.emit()

    def set_log_axis(self, is_on: bool) -> None:
        self.log_axis = is_on
        self.changed.emit()

    def show_lead(self, weeks: int) -> None:
        self.shown_lead = weeks
        self.changed.emit()

    def compute(self) -> None:
        """A series that was once back-tested is tested again whenever its forecast changes."""
        dataset, series, settings = self._datasets.selected, self.series, self.settings
        if dataset and dataset.reading and series:
            self.outlook.request((series, settings), partial(_outlook, series, dataset.name, dataset.reading, settings))
        else:
            self.outlook.clear()
        if series and self.choices.is_tested:
            self.backtest.request((series, settings), partial(_backtest, series, settings))
        else:
            self.backtest.clear()

    def _subject(self) -> object:
        dataset, series = self._datasets.selected, self.series
        return dataset and series and (dataset.origin, series.name, series.period, series.dates is None)
