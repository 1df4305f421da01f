"""The open series, into a project and out of it."""

from pathlib import Path

from core.data.choices import Source
from core.project.project import SavedDataset
from gui.project.keeping import file_numbers
from gui.state.datasets import Dataset, Outcome
from gui.state.session import Session


def capture_datasets(session: Session) -> tuple[SavedDataset, ...]:
    numbers = file_numbers(session)
    return tuple(_saved(dataset, numbers[dataset.origin]) for dataset in session.datasets.items)


def _saved(dataset: Dataset, file: int) -> SavedDataset:
    """Neither the folder of a file nor the text of a pasted table is taken."""
    good = dataset.last_good
    source, choices = (good.source, good.choices) if good else (dataset.source, dataset.choices)
    file_name = source.path.name if source.path else None
    reading = good.reading if good else None
    return SavedDataset(file, file_name, source.name, choices, reading, dataset.target, dataset.shown)


def restore_datasets(session: Session, datasets: tuple[SavedDataset, ...]) -> None:
    for saved in datasets:
        source = Source(None if saved.file_name is None else Path(saved.file_name), name=saved.title)
        dataset = Dataset(session.datasets, source, saved.choices, saved.file)
        dataset.target, dataset.shown = saved.target, saved.shown
        dataset.from_project = Outcome(source, saved.choices, saved.reading) if saved.reading else None
        session.datasets.include(dataset).detach()
