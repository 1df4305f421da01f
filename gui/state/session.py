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
from gui.state.places import FIRST_WORKSPACE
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

    @classmethod
    def of(cls, model: Model) -> "ModelView":
        names = list(model.compartments)
        vertical = next(iter(roles.infectious(model)), names[min(1, len(names) - 1)])
        return cls([next((name for name in names if name != vertical), vertical), vertical])


def opening_scenario(model: Model) -> Scenario:
    return Scenario.of(model, "default" if "default" in model.presets else None)


class Session(QObject):
    announced = Signal(str)  # for the banner
    workspace_requested = Signal(str)
    replacing = Signal()  # other work is about to take its place, and every part will be a new one
    replaced = Signal()
    loan_changed = Signal()

    def __init__(self, parent: QObject, scenario: Scenario, settings: Settings) -> None:
        super().__init__(parent)
        self.settings = settings
        self.state = ScenarioState(self, scenario)
        self.results = Results(self, self.state)
        self.datasets = Datasets(self)
        self.log_axis = False
        self.date_axis = True
        self.workspace = FIRST_WORKSPACE
        self.open_pages: dict[str, int] = {}  # by workspace
        self.views: dict[Model, ModelView] = {}
        self.models_used = {scenario.model.id: scenario.model}  # the latest of each id
        self.project_models: tuple[Model, ...] = ()  # those that came in the open project, and are not built in
        self._parts: dict[object, Any] = {}
        self._give_back: Callable[[], None] | None = None
        self.results.model_changed.connect(self._note_model)

    @property
    def busy(self) -> bool:
        return self.results.busy or any(worker.busy for worker in self.findChildren(Worker))

    @property
    def is_lent(self) -> bool:
        """To a lesson, which has set the user's work aside."""
        return self._give_back is not None

    def lend(self, give_back: Callable[[], None] | None) -> None:
        """`give_back` restores the user's work, and ends the loan by lending to None."""
        self._give_back = give_back
        self.loan_changed.emit()

    def reclaim(self) -> None:
        if self._give_back:
            self._give_back()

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
        if model not in self.views:
            self.views[model] = ModelView.of(model)
        return self.views[model]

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

    def start_over(self, scenario: Scenario) -> None:
        """With no data, history or choices. A part that is no `QObject` belongs to no project, and stays."""
        self.datasets.clear()
        self.state.history.clear()
        self.state.set_dragging(False)
        self.state.show(scenario)
        dropped = {make: part for make, part in self._parts.items() if isinstance(part, QObject)}
        _stop(*dropped.values())
        for make, part in dropped.items():
            part.blockSignals(True)
            part.deleteLater()
            del self._parts[make]
        self.log_axis, self.date_axis, self.workspace = False, True, FIRST_WORKSPACE
        self.open_pages, self.views, self.project_models = {}, {}, ()
        self.models_used = {scenario.model.id: scenario.model}
        self.results.restart(None)

    def stop(self) -> None:
        self.state.history.blockSignals(True)  # it signals as it is destroyed
        _stop(self)

    def _note_model(self) -> None:
        self.models_used[self.state.scenario.model.id] = self.state.scenario.model


def _stop(*owners: QObject) -> None:
    workers = [worker for owner in owners for worker in owner.findChildren(Worker)]
    for timer in (timer for owner in owners for timer in owner.findChildren(QTimer)):
        timer.stop()
    for worker in workers:
        worker.cancel()
    for worker in workers:
        worker.stop()
