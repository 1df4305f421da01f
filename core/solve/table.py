"""A trajectory as the columns of a CSV."""

from __future__ import annotations

from datetime import date, timedelta
from typing import TYPE_CHECKING

from core.csv_output import Column

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory


def trajectory_columns(trajectory: Trajectory, *, flows: bool, start: date | None) -> list[Column]:
    """Time, compartments and outputs; then flow totals if `flows`, and dates if there is a `start`."""
    arrays = [("t", trajectory.times), *trajectory.compartments.items(), *trajectory.outputs.items()]
    if flows:
        for name, daily in trajectory.daily.items():
            arrays += [(f"{name}_daily", daily), (f"{name}_cumulative", trajectory.cumulative[name])]
    columns: list[Column] = [(name, values.tolist()) for name, values in arrays]
    if start:
        columns.append(("date", [start + timedelta(int(day + 1e-9)) for day in trajectory.times]))
    return columns
