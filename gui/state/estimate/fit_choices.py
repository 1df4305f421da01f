"""What the user chose to fit, and the problem that it poses with the present scenario and series."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np

from core.analysis.comparison import first_date, likely_target
from core.data.series import Series
from core.errors import InputError
from core.estimate.fit.population import with_population
from core.estimate.fit.problem import (
    FitProblem,
    Free,
    Loss,
    Observed,
    offsets_of,
    reporting_name,
    restarted,
    target_named,
    targets_of,
)
from core.estimate.fit.unknowns import usually_free
from core.i18n import msg
from core.model.model import Model
from core.model.scenario import Scenario
from core.solve.curves import ModelCurve
from gui.state.datasets import Dataset
from gui.state.estimate.incomplete import complete_series
from gui.state.estimate.populations import Populations
from gui.state.session import Session

Span = tuple[float, float]


@dataclass(frozen=True)
class Freedom:
    is_free: bool
    low: float | None = None
    high: float | None = None


@dataclass
class SeriesChoices:
    is_added: bool = False  # beside the selected series
    target: str | None = None
    reporting: float = 1.0
    span: Span | None = None  # counted from `_origin`, so that it keeps its dates when the file is read again
    leads: dict[str | None, float] = field(default_factory=dict)  # by preset


class FitChoices:
    """Days are counted from the first value of the selected series, unless they are a scenario's."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.loss: Loss | None = None
        self.profile = False
        self.by_dataset: dict[Dataset, SeriesChoices] = {}
        self.freedoms: dict[Any, Freedom] = {}

    def of(self, dataset: Dataset) -> SeriesChoices:
        return self.by_dataset.setdefault(dataset, SeriesChoices())

    @property
    def datasets(self) -> list[Dataset]:
        selected, items = self._session.datasets.selected, self._session.datasets.items
        return [selected, *(one for one in items if one is not selected and self.of(one).is_added)] if selected else []

    @property
    def series(self) -> Series | None:
        return self.datasets[0].series if self.datasets else None

    @property
    def model(self) -> Model:
        return self._session.state.scenario.model

    def target(self, dataset: Dataset) -> ModelCurve | None:
        known = targets_of(self.model)
        for name in (self.of(dataset).target, (dataset.target or "").partition(":")[2]):
            if name in known:
                return known[name]
        likely = likely_target(dataset.series, self.model) if dataset.series else None
        return likely and target_named(self.model, likely.name)

    def span(self, series: Series) -> Span:
        """Unless chosen: the dates of a scenario that starts among the data, or else all from the first case.

        Either stops before an incomplete end.
        """
        end, chosen = float(series.days[-1]), self.of(self.datasets[0]).span
        first, last = float(series.days[np.argmax(series.values > 0)]), self._last_complete(series)
        if chosen:
            wanted = (chosen[0] - _origin(series), chosen[1] - _origin(series))
        elif (start := self._scenario_start(series)) is not None and start >= 0:
            wanted = (start, min(last, start + self._session.state.scenario.days))
        else:
            return first, last
        if max(wanted[0], 0) >= min(wanted[1], end):
            return first, last
        return snapped(series, wanted[0]), snapped(series, wanted[1])

    def choose_span(self, series: Series, first: float, last: float) -> None:
        self.of(self.datasets[0]).span = (first + _origin(series), last + _origin(series))

    def lead(self, series: Series) -> float:
        """Days from the scenario's day 0 to the first fitted date. A scenario that covers that date keeps its own."""
        scenario, start = self._session.state.scenario, self._scenario_start(series)
        own = -1.0 if start is None else self.span(series)[0] - start
        return self.of(self.datasets[0]).leads.get(scenario.preset, own if 0 <= own < scenario.days else 0.0)

    def pin_dates(self, series: Series, preset: str | None) -> None:
        """Before the scenario is given other dates, which would move those that follow it."""
        self.of(self.datasets[0]).leads[preset] = self.lead(series)
        self.choose_span(series, *self.span(series))

    def day_zero(self, series: Series) -> float:
        return self.span(series)[0] - self.lead(series)

    def dated_scenario(self, series: Series) -> Scenario:
        start = date.fromordinal(round(_origin(series) + self.day_zero(series))) if first_date(series) else None
        return restarted(self._session.state.scenario, start)

    def scenario(self, series: Series) -> Scenario:
        scenario, population = self.dated_scenario(series), self._session.part(Populations).current
        return with_population(scenario, population) if population else scenario

    def candidates(self, series: Series) -> list[Free]:
        """All that can be estimated: each parameter with its scheduled changes, initial values, and reporting."""
        scenario, last = self.dated_scenario(series), self.span(series)[1] - self.day_zero(series)
        found = []
        for name in self.model.parameters:
            days = sorted(change.day for change in scenario.changes if change.parameter == name)
            found += [Free(name), *(Free(name, day) for day in days if 0 < day < last)]
        fractions = [reporting_name(self.model, index) for index in range(len(self.datasets))]
        return found + [Free(name) for name in (*self.model.compartments, *fractions)]

    def freedom(self, series: Series, free: Free) -> Freedom:
        """A scheduled change is free along with its parameter, unless chosen otherwise."""
        is_usual = self.freedom(series, Free(free.name)).is_free if free.day else free.name in usually_free(self.model)
        return self.freedoms.get(self._identity(series, free), Freedom(is_usual))

    def set_freedom(self, series: Series, free: Free, freedom: Freedom) -> None:
        self.freedoms[self._identity(series, free)] = freedom

    def reporter(self, name: str) -> Dataset | None:
        """The series whose reporting fraction has that name."""
        return next((one for place, one in enumerate(self.datasets) if reporting_name(self.model, place) == name), None)

    def observed(self) -> list[Observed]:
        parts = [self._observed(dataset) for dataset in self.datasets]
        offsets = offsets_of([part.series for part in parts])
        return [replace(part, offset=offset) for part, offset in zip(parts, offsets, strict=True)]

    def problem(self, series: Series) -> FitProblem:
        (first, last), zero = self.span(series), self.day_zero(series)
        freedoms = {free: self.freedom(series, free) for free in self.candidates(series)}
        return FitProblem(
            self.scenario(series),
            tuple(replace(one, offset=one.offset - zero) for one in self.observed()),
            tuple(replace(free, low=one.low, high=one.high) for free, one in freedoms.items() if one.is_free),
            self.loss,
            first - zero,
            last - zero,
            self.profile,
        )

    def _observed(self, dataset: Dataset) -> Observed:
        if dataset.series is None:
            raise InputError(msg("“{name}” is not ready. See it in the Data tab, or untick it.", name=dataset.name))
        if (target := self.target(dataset)) is None:
            raise InputError(
                msg("Choose which curve of the model “{name}” measures, or choose another model.", name=dataset.name)
            )
        return Observed(dataset.series, target, reporting=self.of(dataset).reporting)

    def _last_complete(self, series: Series) -> float:
        ends = [float(series.days[-1])]
        for dataset in self.datasets:
            whole, part = dataset.series, complete_series(dataset)
            if whole and part and part is not whole and (whole is series or (first_date(whole) and first_date(series))):
                last = _origin(part) + float(part.days[-1]) - _origin(series)
                ends += series.days[series.days <= last][-1:].tolist()
        return min(ends)

    def _identity(self, series: Series, free: Free) -> object:
        when = free.day and _origin(series) + self.day_zero(series) + free.day
        return self.reporter(free.name) or (self.model, free.name, when)

    def _scenario_start(self, series: Series) -> float | None:
        start, first = self._session.state.scenario.start, first_date(series)
        return float((start - first).days) if start and first else None


def snapped(series: Series, day: float) -> float:
    return float(series.days[abs(series.days - day).argmin()])


def _origin(series: Series) -> float:
    first = first_date(series)
    return first.toordinal() if first else 0.0
