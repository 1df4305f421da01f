"""What the window shows, as the columns of a CSV."""

import numpy as np

from core.csv_output import Column
from core.data.series import Series
from core.i18n import tr
from core.solve.table import trajectory_columns
from gui.state.session import Session


def results_columns(session: Session) -> list[Column]:
    """A row for each whole day and for the last moment: the model, then any data drawn over it."""
    if session.results.exploration is None:
        return []
    trajectory = session.results.exploration.trajectory
    times = trajectory.times
    kept = np.flatnonzero((times % 1 == 0) | (times == trajectory.scenario.days)).tolist()
    every_point = trajectory_columns(trajectory, flows=True, start=session.start_of(trajectory.scenario))
    columns: list[Column] = [(name, [cells[index] for index in kept]) for name, cells in every_point]
    for dataset, comparison in session.comparisons():
        if not dataset.shown:
            continue
        for name, values in (
            (dataset.name, comparison.observed),
            (tr("Model for: {name}", name=dataset.name), comparison.expected),
        ):
            if values is not None:
                by_day = dict(zip(comparison.days.tolist(), values.tolist(), strict=True))
                columns.append((name, [by_day.get(day) for day in times[kept].tolist()]))
    return columns


def series_columns(series: Series) -> list[Column]:
    return [("t" if series.dates is None else "date", series.times.tolist()), ("value", series.values.tolist())]
