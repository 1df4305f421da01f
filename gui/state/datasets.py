"""The case files that are open, each with its choices and what they gave."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.data.choices import Choices, Source
from core.data.result import Reading
from core.data.series import Series
from core.i18n import Message, msg, tr
from core.progress import Progress
from gui.worker import Worker


def _read(source: Source, choices: Choices, progress: Progress) -> Reading:
    from core.data.reading import read  # pandas loads on the worker

    return read(source, choices, progress)


@dataclass(frozen=True)
class Outcome:
    source: Source
    choices: Choices
    reading: Reading


class Dataset(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, source: Source, choices: Choices, origin: object = None) -> None:
        super().__init__(parent)
        self.source, self.choices = source, choices
        self.origin = source if origin is None else origin  # tells files apart, and outlasts a change of `source`
        self.is_detached = False  # it came in a project: `source` names the file, but cannot be read
        self.reading: Reading | None = None
        self.last_good: Outcome | None = None  # what a project keeps while the choices give no series
        self.from_project: Outcome | None = None  # to go back to, should the file that is found not do
        self.problem: Message | None = None
        self.target: str | None = None  # the model output to compare with; None lets Brote choose
        self.shown = True
        self.worker = Worker(self)
        self.worker.finished.connect(self._take)
        self.worker.failed.connect(self._fail)

    @property
    def series(self) -> Series | None:
        """None unless it answers the present choices."""
        return self.reading.series if self.reading and not self.problem and not self.worker.busy else None

    @property
    def name(self) -> str:
        """Says how the values were converted, since a 5-day sum must not pass for daily cases."""
        series = self.reading.series if self.reading else None
        if self.reading is None or series is None:
            return str(self.source)
        used = self.reading.used
        conversions = (
            used.to_incidence and tr("new per period"),
            used.weekly_totals and tr("weekly totals"),
            series.window and tr("{count}-day sum", count=series.window),
            series.mean_of > 1 and tr("mean of {count}", count=series.mean_of),
        )
        applied = ", ".join(text for text in conversions if isinstance(text, str))
        name = (self.source.path and self.source.name) or series.name  # an example has a title
        return f"{name} ({applied})" if applied else name

    def choose(self, **choices: object) -> None:
        changed = replace(self.choices, **choices)  # type: ignore[arg-type]
        if changed != self.choices and not self.is_detached:
            self.choices = changed
            self.read()

    def compare_with(self, target: str | None) -> None:
        self.target = target
        self.changed.emit()

    def set_shown(self, shown: bool) -> None:
        self.shown = shown
        self.changed.emit()

    def read(self) -> None:
        self.problem = None
        self.worker.submit(partial(_read, self.source, self.choices))
        self.changed.emit()

    def attach(self, source: Source) -> None:
        """Reads it with the present choices."""
        self.source, self.is_detached = source, False
        self.read()

    def detach(self) -> None:
        """Shows what came in the project."""
        self.worker.cancel()
        self.is_detached, self.last_good, self.problem = True, self.from_project, None
        if saved := self.from_project:
            self.source, self.choices, self.reading = saved.source, saved.choices, saved.reading
        else:
            self.problem = msg("This table had given no series when the project was saved. Brote needs it again.")
        self.changed.emit()

    def cancel(self) -> None:
        self.worker.cancel()
        self._fail(msg("Reading was cancelled. Press Reload to read the file."))

    def _take(self, reading: Reading) -> None:
        self.reading = reading
        if reading.series:
            self.last_good = Outcome(self.source, self.choices, reading)
        self.changed.emit()

    def _fail(self, problem: Message) -> None:
        self.problem = problem
        self.changed.emit()


class Datasets(QObject):
    changed = Signal()
    progressed = Signal(float)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.items: list[Dataset] = []
        self.selected: Dataset | None = None
        self.log_axis = False

    @property
    def busy(self) -> bool:
        return any(dataset.worker.busy for dataset in self.items)

    @property
    def lack(self) -> Message | None:
        """Why the selected series cannot be worked on."""
        if self.selected is None:
            return msg("Open a file of cases, or an example, in the Data tab.")
        if self.selected.worker.busy:
            return msg("Reading the file…")
        return None if self.selected.series else msg("This series needs your attention in the Data tab.")

    def add(self, source: Source, choices: Choices | None = None, origin: object = None) -> None:
        self.include(Dataset(self, source, choices or Choices(), origin)).read()

    def include(self, dataset: Dataset) -> Dataset:
        self.selected = dataset
        self.items.append(dataset)
        dataset.changed.connect(self.changed)
        dataset.worker.progressed.connect(self._report)
        return dataset

    def select(self, dataset: Dataset) -> None:
        if dataset is not self.selected:
            self.selected = dataset
            self.changed.emit()

    def remove(self, dataset: Dataset) -> None:
        dataset.worker.stop()
        self.items.remove(dataset)
        self.selected = self.items[-1] if self.items else None
        self.changed.emit()
        dataset.deleteLater()

    def clear(self) -> None:
        self.log_axis = False
        for dataset in self.items[::-1]:
            self.remove(dataset)

    def _report(self, fraction: float) -> None:
        if self.selected and self.sender() is self.selected.worker:
            self.progressed.emit(fraction)
