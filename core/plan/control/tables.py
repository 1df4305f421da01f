"""The results of control as the columns of a CSV. Compartments are in the model's own units."""

import math
from datetime import date

from core.csv_output import Column
from core.plan.control.orbits import Array
from core.plan.control.outbreak import Outbreak
from core.plan.control.results import Knowledge, LateComparison, Path, Schedule
from core.plan.interventions.days import date_on

RUN_FIGURES = ("peak", "overshoot", "days_over_cap", "days_of_measures", "start", "end")


def path_columns(outbreak: Outbreak, path: Path, start: date | None) -> list[Column]:
    levels = outbreak.compartments(path.s, path.i)
    cut = "u"
    while cut in levels:
        cut += "_"
    return _dated([("t", path.times), (cut, path.reduction), *levels.items()], start)


def phase_columns(schedule: Schedule) -> list[Column]:
    phases = schedule.phases
    return [
        ("phase", [phase.action.value for phase in phases]),
        ("start", [phase.start for phase in phases]),
        ("end", [phase.end if phase.end < math.inf else None for phase in phases]),
        ("u_start", [phase.reductions[0] for phase in phases]),
        ("u_end", [phase.reductions[1] for phase in phases]),
        ("susceptible_share", [phase.state.s for phase in phases]),
        ("infectious_share", [phase.state.i for phase in phases]),
    ]


def run_columns(comparison: LateComparison, start: date | None) -> list[Column]:
    """A row for each whole day, and one for the last."""
    names, people = comparison.outbreak.structure, comparison.outbreak.population
    times = comparison.runs[Knowledge.TRUE].path.times
    arrays = [("t", times)]
    for knowledge, run in comparison.runs.items():
        path = run.path
        levels = (("u", path.reduction), (names.susceptible, people * path.s), (names.infectious, people * path.i))
        arrays += [(f"{name}_{knowledge}", values) for name, values in levels]
    arrays.append((f"{names.susceptible}_estimated", people * comparison.estimated_s))
    arrays.append((f"{names.infectious}_estimated", people * comparison.estimated_i))
    kept = (times % 1 == 0) | (times == times[-1])
    return _dated([(name, values[kept]) for name, values in arrays], start)


def summary_columns(comparison: LateComparison) -> list[Column]:
    runs = comparison.runs
    figures: list[Column] = [(name, [getattr(run, name) for run in runs.values()]) for name in RUN_FIGURES]
    return [("knowledge", [knowledge.value for knowledge in runs]), *figures]


def _dated(arrays: list[tuple[str, Array]], start: date | None) -> list[Column]:
    columns: list[Column] = [(name, values.tolist()) for name, values in arrays]
    if start:
        columns.append(("date", [date_on(day, start) for day in arrays[0][1]]))
    return columns
