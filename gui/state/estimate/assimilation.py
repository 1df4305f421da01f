"""The choices for tracking transmission, and the filter's result."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from core.analysis.comparison import likely_target, targets_for
from core.estimate.counts import check_reported
from core.progress import Progress
from core.solve.curves import Measure, ModelCurve
from gui.state.computation import Computation
from gui.state.estimate.incomplete import complete_series
from gui.state.estimate.populations import Populations
from gui.state.session import Session

if TYPE_CHECKING:
    from core.estimate.assimilation.tracking import Assimilation


def _assimilate(inputs: tuple[Any, ...], progress: Progress) -> Assimilation:
    from core.estimate.assimilation.tracking import assimilate  # SciPy loads on the worker

    return assimilate(*inputs, progress=progress)  # type: ignore[misc]


class AssimilationState(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.reported = 1.0
        self.skip_negative = False
        self.shows_reproduction = False
        self.filtered: Computation[Assimilation] = Computation(self)
        self._session, self._populations = session, session.part(Populations)
        self.filtered.changed.connect(self.changed)
        self._populations.changed.connect(self.changed)

    @property
    def targets(self) -> list[ModelCurve]:
        series = self._session.datasets.selected and self._session.datasets.selected.series
        curves = targets_for(series, self._session.state.scenario.model) if series else []
        return [curve for curve in curves if curve.measure is not Measure.OUTPUT]

    @property
    def target(self) -> ModelCurve | None:
        """The curve that the series is drawn against everywhere."""
        dataset = self._session.datasets.selected
        if dataset is None or dataset.series is None:
            return None
        likely = likely_target(dataset.series, self._session.state.scenario.model)
        chosen = (curve for curve in self.targets if curve.key == dataset.target)
        return next(chosen, likely if likely in self.targets else None)

    def request(self) -> None:
        dataset, target = self._session.datasets.selected, self.target
        if (series := complete_series(dataset)) is None:
            self.filtered.clear()
            return
        choices = (target and target.name, self._populations.current, self.reported, self.skip_negative)
        inputs = (self._session.state.scenario, series, *choices)
        self.filtered.request(inputs, partial(_assimilate, inputs))

    def set_reported(self, share: float) -> None:
        check_reported(share)
        self.reported = share
        self.changed.emit()

    def set_skip_negative(self, skip: bool) -> None:
        self.skip_negative = skip
        self.changed.emit()

    def show_reproduction(self, shown: bool) -> None:
        self.shows_reproduction = shown
        self.changed.emit()
