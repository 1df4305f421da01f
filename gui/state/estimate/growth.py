"""The turning points chosen for each series, the phases between them, and the schedule that they give the model."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from core.data.series import Floats, Series
from core.errors import InputError
from core.estimate.counts import Calendar, Time, counts_of
from core.estimate.growth.phases import INFECTIOUS_DAYS, Growth, check_infectious_days, fit_growth
from core.estimate.growth.turning_points import FEWEST_IN_PHASE, fitting_breaks
from core.model.scenario import Scenario
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.estimate.incomplete import complete_series
from gui.state.estimate.populations import Populations
from gui.state.session import Session

if TYPE_CHECKING:
    from core.estimate.growth.schedule import Schedule


def _schedule(
    growth: Growth, series: Series, depletion: bool, target: str | None, scenario: Scenario, progress: Progress
) -> Schedule:
    from core.estimate.growth.schedule import schedule_phases  # SciPy loads on the worker

    return schedule_phases(growth, series, scenario, depletion, target, progress)


class GrowthState(QObject):
    """A turning point is the index of the value that opens a phase. No edit leaves a phase too short."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.infectious_days = INFECTIOUS_DAYS
        self.is_period_chosen = False  # the opening one fits a single disease
        self.allow_for_depletion = True
        self.dragging = False
        self.growth: Computation[Growth] = Computation(self, grace=0.1)
        self.schedule: Computation[Schedule] = Computation(self)
        self._session, self._populations = session, session.part(Populations)
        self.chosen_times: dict[Any, tuple[Time, ...]] = {}  # times outlast a change of range or conversion
        self._fitted: Series | None = None
        self.applied: tuple[Scenario, Scenario] | None = None  # before and after
        for part in (self.growth, self.schedule, self._populations):
            part.changed.connect(self.changed)

    @property
    def series(self) -> Series | None:
        return complete_series(self._session.datasets.selected)

    @property
    def is_editable(self) -> bool:
        return self.series is not None and self.series is self._fitted and self.growth.result is not None

    @property
    def is_proposed(self) -> bool:
        return self._key not in self.chosen_times

    @property
    def days(self) -> Floats:
        return counts_of(self.series).days if self.series and self.is_editable else np.empty(0)

    @property
    def points(self) -> tuple[int, ...]:
        if not (self.series and self.growth.result and self.is_editable):
            return ()
        chosen = self._chosen_breaks(self.series)
        return tuple(self.days.searchsorted(self.growth.result.breaks if chosen is None else chosen).tolist())

    @property
    def is_applied(self) -> bool:
        return self.schedule.current is not None and self.schedule.current.scenario == self._session.state.scenario

    def request(self) -> None:
        series, dataset = self.series, self._session.datasets.selected
        if series is not self._fitted:
            self._fitted, self.dragging = series, False
            self.growth.clear()
        if series is None or dataset is None:
            self.schedule.clear()
            return
        key = (series, self._chosen_breaks(series), self.infectious_days, self._populations.current)
        self.growth.request(key, partial(fit_growth, *key))
        if (growth := self.growth.current) is None or self.dragging:
            self.schedule.clear()
            return
        inputs = (growth, series, self.allow_for_depletion, dataset.target, self._unscheduled)
        self.schedule.request(inputs, partial(_schedule, *inputs))

    def room_of(self, place: int) -> tuple[int, int]:
        """The first and last index that the turning point at `place` may take."""
        edges = (0, *self.points, len(self.days))
        return edges[place] + FEWEST_IN_PHASE, edges[place + 2] - FEWEST_IN_PHASE

    def move(self, place: int, index: int) -> None:
        points = list(self.points)
        if place < len(points):
            points[place] = int(np.clip(index, *self.room_of(place)))
            self._choose(points)

    def nearest(self, day: float) -> int:
        return int(abs(self.days - day).argmin())

    def can_add(self, index: int) -> bool:
        return all(abs(index - edge) >= FEWEST_IN_PHASE for edge in (0, *self.points, len(self.days)))

    def middle_of_longest(self) -> int:
        edges = np.array([0, *self.points, len(self.days)])
        longest = int(np.diff(edges).argmax())
        return int(edges[longest] + edges[longest + 1]) // 2

    def add(self, index: int) -> None:
        if self.can_add(index):
            self._choose([*self.points, index])

    def remove(self, place: int) -> None:
        self._choose([index for other, index in enumerate(self.points) if other != place])

    def propose(self) -> None:
        self.chosen_times.pop(self._key, None)
        self.changed.emit()

    def set_infectious_days(self, days: float) -> None:
        check_infectious_days(days)
        self.infectious_days, self.is_period_chosen = days, True
        self.changed.emit()

    def set_allow_for_depletion(self, allow: bool) -> None:
        self.allow_for_depletion = allow
        self.changed.emit()

    def apply(self) -> None:
        if schedule := self.schedule.current:
            self.applied = (self._unscheduled, schedule.scenario)
            self._session.state.edit(schedule.scenario)

    @property
    def _key(self) -> object:
        dataset = self._session.datasets.selected
        return dataset and (dataset.origin, dataset.choices.sheet, dataset.choices.where, dataset.choices.value)

    @property
    def _unscheduled(self) -> Scenario:
        """An applied schedule stays the answer, rather than one worked out again from itself."""
        scenario = self._session.state.scenario
        return self.applied[0] if self.applied and self.applied[1] == scenario else scenario

    def _chosen_breaks(self, series: Series) -> tuple[float, ...] | None:
        if self._key in self.chosen_times:
            with suppress(InputError):  # the fit says what is wrong with the series
                return fitting_breaks(counts_of(series), map(Calendar.of(series).day_of, self.chosen_times[self._key]))
        return None

    def _choose(self, points: list[int]) -> None:
        if self.series and self.is_editable:
            self.chosen_times[self._key] = tuple(map(Calendar.of(self.series).time_of, self.days[sorted(points)]))
            self.changed.emit()
