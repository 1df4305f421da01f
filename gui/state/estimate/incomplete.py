"""The part of a dataset's series that estimates rest on."""

from core.data.incomplete import complete_part
from core.data.series import Series
from gui.state.datasets import Dataset


def complete_series(dataset: Dataset | None) -> Series | None:
    return complete_part(dataset.series, dataset.choices.to_date) if dataset and dataset.series else None
