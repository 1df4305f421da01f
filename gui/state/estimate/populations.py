"""The population behind each series, for the pages that size a model to it."""

from typing import Any

from PySide6.QtCore import QObject, Signal

from core.estimate.counts import check_population
from gui.state.session import Session


class Populations(QObject):
    """Those that the user typed. One holds while the same rows of the same file are chosen."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._datasets = session.datasets
        self.typed: dict[Any, float] = {}

    @property
    def current(self) -> float | None:
        series = self._datasets.selected and self._datasets.selected.series
        return self.typed.get(self._key(), series.population if series else None)

    def set(self, population: float) -> None:
        check_population(population)
        self.typed[self._key()] = population
        self.changed.emit()

    def _key(self) -> object:
        dataset = self._datasets.selected
        return dataset and (dataset.origin, dataset.choices.where, dataset.choices.population)
