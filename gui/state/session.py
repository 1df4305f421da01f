"""All that the window shows. Widgets keep no state of their own, so they can be rebuilt in another language."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from core.analysis.comparison import Comparison, compare, first_date
from core.model import roles
from core.model.model import Model
from core.model.scenario import Scenario
from gui.settings import Settings
from gui.state.datasets import Dataset, Datasets
from gui.state.results import Results
from gui.state.scenario import ScenarioState
from gui.worker import Worker

T = TypeVar("T")


@dataclass
class ModelView:
    """How one model is being looked at."""

    phase_axes: list[str]
    toggled: dict[str, bool] = field(default_factory=dict)  # curves that the user turned on or off
    equilibrium: int | None = None  # the one whose eigenvalues are shown; without one, those at the time cursor


def opening_scenario(model: Model) -> Scenario:
    return Scenario.of(model, "default" if "default" in model.presets else None)


class Session(QObject):
    announced = Signal(str)  # for the banner
    workspace_requested = Signal(str)

    def __init__(self, parent: QObject, scenario: Scenario, settings: Settings) -> None:
        super().__init__(parent)
        self.settings = settings
        self.state = ScenarioState(self, scenario)
        self.results = Results(self, self.state)
        self.datasets = Datasets(self)
        self.log_axis = False
        self.date_axis = True
        self.open_pages: dict[type, int] = {}
        self._views: dict[Model, ModelView] = {}
        self._parts: dict[object, Any] = {}

    @property
    def busy(self) -> bool:
        return self.results.busy or any(worker.busy for worker in self.findChildren(Worker))

    def part(self, make: Callable[["Session"], T]) -> T:
        """A page's own state, made on first use. It outlives the page, which is rebuilt in another language."""
        if make not in self._parts:
            self._parts[make] = make(self)
        part: T = self._parts[make]
        return part

    def open_model(self, model: Model) -> None:
        if model is not self.state.scenario.model:
            self.state.edit(opening_scenario(model))

    def view_of(self, model: Model) -> ModelView:
        if model not in self._views:
            names = list(model.compartments)
            vertical = next(iter(roles.infectious(model)), names[min(1, len(names) - 1)])
            self._views[model] = ModelView([next((name for name in names if name != vertical), vertical), vertical])
        return self._views[model]

    def start_of(self, scenario: Scenario) -> date | None:
        """The date of day 0. A scenario without one starts with the data."""
        dates = (first_date(dataset.series) for dataset in self.datasets.items if dataset.series)
        return scenario.start or next(filter(None, dates), None)

    def comparisons(self) -> list[tuple[Dataset, Comparison]]:
        """Each series that has something to be compared with, placed on the last run."""
        if self.results.exploration is None:
            return []
        trajectory = self.results.exploration.trajectory
        start = self.start_of(trajectory.scenario)
        return [
            (dataset, comparison)
            for dataset in self.datasets.items
            if dataset.series and (comparison := compare(dataset.series, trajectory, start, dataset.target))
        ]

    def stop(self) -> None:
        self.state.history.blockSignals(True)  # it signals as it is destroyed
        for timer in self.findChildren(QTimer):
            timer.stop()
        for worker in self.findChildren(Worker):
            worker.cancel()
        for worker in self.findChildren(Worker):
            worker.stop()
