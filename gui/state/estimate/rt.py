"""The choices for R(t) from cases, its estimate, and the model's R(t) to set beside it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from core.data.series import Floats, Series
from core.estimate.rt.cori import WINDOW_DAYS, CaseReproduction, check_window, estimate_rt
from core.estimate.rt.diseases import DISEASES, Disease, disease_named
from core.estimate.rt.serial_interval import check_serial_interval
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.estimate.fits import fit_behind
from gui.state.session import Session

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory


@dataclass(frozen=True)
class RtChoices:
    si_mean: float = 4.7
    si_sd: float = 2.9
    window: float = WINDOW_DAYS
    skip_negative: bool = False

    def __post_init__(self) -> None:
        check_serial_interval(self.si_mean, self.si_sd)
        check_window(self.window)


def _estimate(series: Series, choices: RtChoices, progress: Progress) -> CaseReproduction:
    return estimate_rt(series, choices.si_mean, choices.si_sd, int(choices.window), choices.skip_negative)


def _of_model(trajectory: Trajectory, progress: Progress) -> tuple[Floats, Floats | None]:
    from core.analysis.reproduction import reproduction_over_time  # SciPy loads on the worker

    return trajectory.times, reproduction_over_time(trajectory)


class RtState(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choices = RtChoices()
        self.is_interval_chosen = False  # the opening one fits a single disease
        self.shows_model: bool | None = None  # None until chosen
        self.estimate: Computation[CaseReproduction] = Computation(self)
        self.of_model: Computation[tuple[Floats, Floats | None]] = Computation(self)
        self._session = session
        self.estimate.changed.connect(self.changed)
        self.of_model.changed.connect(self.changed)

    @property
    def is_model_shown(self) -> bool:
        """Unless chosen, only a model that has dates or was fitted: an example's R says nothing of these cases."""
        if self.shows_model is not None:
            return self.shows_model
        return self._session.state.scenario.start is not None or fit_behind(self._session) is not None

    @property
    def proposed(self) -> Disease | None:
        """Until an interval is chosen, the disease that the series or its file is named for."""
        dataset = self._session.datasets.selected
        if self.is_interval_chosen or dataset is None:
            return None
        return disease_named(dataset.name, " ".join(value for _, value in dataset.choices.where), str(dataset.source))

    @property
    def is_assumed(self) -> bool:
        """Whether the opening interval is used with no sign that it suits the series."""
        return not (self.is_interval_chosen or self.proposed)

    @property
    def in_force(self) -> RtChoices:
        disease = self.proposed
        return replace(self.choices, si_mean=disease.mean, si_sd=disease.deviation) if disease else self.choices

    @property
    def disease(self) -> Disease | None:
        if not self.is_interval_chosen:
            return self.proposed
        interval = (self.choices.si_mean, self.choices.si_sd)
        return next((one for one in DISEASES if (one.mean, one.deviation) == interval), None)

    def request(self) -> None:
        selected, results = self._session.datasets.selected, self._session.results
        if selected and (series := selected.series):
            choices = self.in_force
            self.estimate.request((series, choices), partial(_estimate, series, choices))
        else:
            self.estimate.clear()
        if self.is_model_shown and results.exploration and results.is_current:
            trajectory = results.exploration.trajectory
            self.of_model.request(trajectory, partial(_of_model, trajectory))
        else:
            self.of_model.clear()

    def choose(self, name: str, value: Any) -> None:
        is_interval = name.startswith("si_")
        self.choices = replace(self.in_force if is_interval else self.choices, **{name: value})
        self.is_interval_chosen |= is_interval
        self.changed.emit()

    def choose_disease(self, disease: Disease) -> None:
        self.choices = replace(self.choices, si_mean=disease.mean, si_sd=disease.deviation)
        self.is_interval_chosen = True
        self.changed.emit()

    def show_model(self, shown: bool) -> None:
        self.shows_model = shown
        self.changed.emit()
