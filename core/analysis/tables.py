"""The results of analysis as columns, the same for the window and the command line."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from core.csv_output import Column

if TYPE_CHECKING:
    from core.analysis.diagram import Diagram
    from core.analysis.dynamics import Array
    from core.analysis.equilibria import Equilibria
    from core.analysis.parameter_map import ParameterMap
    from core.analysis.phase_field import PhaseField
    from core.analysis.reproduction import Outlook
    from core.analysis.sweep import Sweep
    from core.analysis.thresholds import Lever
    from core.solve.trajectory import Trajectory


def _columns(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[Column]:
    cells = list(rows)
    return [(name, [row[place] for row in cells]) for place, name in enumerate(header)]


def _flag(value: bool | None) -> str:
    return "" if value is None else str(bool(value)).lower()


def outlook_columns(outlook: Outlook) -> list[Column]:
    return _columns(["r0", "r_start", "herd_immunity"], [[outlook.r0, outlook.at_start, outlook.herd_immunity]])


def lever_columns(levers: Sequence[Lever]) -> list[Column]:
    rows = ([lever.name, lever.value, lever.elasticity, lever.critical, lever.safe_side] for lever in levers)
    return _columns(["parameter", "value", "elasticity", "critical", "below_one_if"], rows)


def reproduction_columns(times: Array, reproduction: Array, ratio: Array | None) -> list[Column]:
    columns: list[Column] = [("t", times.tolist()), ("r", reproduction.tolist())]
    return columns if ratio is None else [*columns, ("delayed_ratio", ratio.tolist())]


def equilibrium_columns(found: Equilibria) -> list[Column]:
    header = ["equilibrium", *found.dynamics.model.compartments, "physical", "stable", "kind", "period", "damping_time"]
    rows = (
        [
            number,
            *each.state.tolist(),
            _flag(each.physical),
            _flag(each.stable),
            each.kind,
            each.period,
            each.damping_time,
            each.family,
            _flag(bool(each.growing)),
        ]
        for number, each in enumerate(found.items, start=1)
    )
    return _columns([*header, "family", "growing"], rows)


def eigenvalue_columns(found: Equilibria) -> list[Column]:
    rows = (
        [number, value.real, value.imag, _flag(index >= len(each.eigenvalues))]
        for number, each in enumerate(found.items, start=1)
        for index, value in enumerate([*each.eigenvalues.tolist(), *[0j] * each.neutral])
    )
    return _columns(["equilibrium", "real", "imaginary", "neutral"], rows)


def jacobian_columns(found: Equilibria) -> list[Column]:
    names = list(found.dynamics.model.compartments)
    rows = (
        [number, lag, name, *row]
        for number, each in enumerate(found.items, start=1)
        for lag, matrix in found.dynamics.jacobians_by_lag(each.state).items()
        for name, row in zip(names, matrix.tolist(), strict=True)
    )
    return _columns(["equilibrium", "delay", "change_of", *names], rows)


def field_columns(field: PhaseField, across: str, up: str) -> list[Column]:
    rows = np.vstack([field.places, field.changes]).T
    return _columns([across, up, f"d{across}/dt", f"d{up}/dt"], rows[~np.isnan(rows[:, 2])].tolist())


def nullcline_columns(field: PhaseField, across: str, up: str) -> list[Column]:
    rows = (
        [name, *stroke]
        for name, (x, y) in zip((across, up), field.nullclines, strict=True)
        for stroke in np.array([x[::2], y[::2], x[1::2], y[1::2]]).T.tolist()
    )
    return _columns(["still", f"{across}_from", f"{up}_from", f"{across}_to", f"{up}_to"], rows)


def path_columns(runs: Sequence[Trajectory]) -> list[Column]:
    rows = (
        [number, *row]
        for number, run in enumerate(runs, start=1)
        for row in np.array([run.times, *run.compartments.values()]).T.tolist()
    )
    return _columns(["path", "t", *runs[0].compartments], rows)


def branch_columns(diagram: Diagram) -> list[Column]:
    rows = (
        [number, value, *state, _flag(stable), diagram.type_at(value, state)]
        for number, branch in enumerate(diagram.branches, start=1)
        for value, state, stable in zip(branch.values.tolist(), branch.states, branch.stable, strict=True)
    )
    return _columns(["branch", diagram.name, *diagram.dynamics.model.compartments, "stable", "point"], rows)


def locus_columns(diagram: Diagram) -> list[Column]:
    rows = (
        [number, value, root.real, root.imag]
        for number, branch in enumerate(diagram.branches, start=1)
        for value, roots in zip(branch.values.tolist(), branch.eigenvalues, strict=True)
        for root in roots.tolist()
    )
    return _columns(["branch", diagram.name, "real", "imaginary"], rows)


def point_columns(diagram: Diagram) -> list[Column]:
    rows = ([point.type, point.value, *point.state, point.period, _flag(point.backward)] for point in diagram.points)
    return _columns(["type", diagram.name, *diagram.dynamics.model.compartments, "period", "backward"], rows)


def map_columns(chart: ParameterMap) -> list[Column]:
    x, y = np.meshgrid(chart.x, chart.y)
    grids = [(chart.across.name, x), (chart.up.name, y), (str(chart.quantity), chart.values)]
    columns: list[Column] = [(name, grid.ravel().tolist()) for name, grid in grids]
    if chart.quantity.needs_runs:
        columns += [
            ("r0", chart.reproduction.ravel().tolist()),
            ("unfinished", [*map(_flag, chart.unfinished.ravel().tolist())]),
        ]
    return columns


def sweep_summary_columns(family: Sweep) -> list[Column]:
    rows = []
    for run in family.runs:
        peak, stop = run.figures.peak, run.trajectory.stop
        summit = [peak.value, None if peak.still_rising else peak.day] if peak else [None, None]
        rows.append([run.value, run.r0, *summit, run.figures.total_infected, stop.day if stop else None])
    return _columns([family.name, "r0", "peak", "peak_day", "total_infected", "stopped_on"], rows)


def sweep_columns(family: Sweep) -> list[Column]:
    """One run after another, on whole days."""
    model, rows = family.scenario.model, []
    for run in family.runs:
        path = run.trajectory
        table = np.array([path.times, *path.compartments.values(), *path.outputs.values(), *path.daily.values()]).T
        rows += [[run.value, *row] for row in table[(path.times % 1 == 0) | (path.times == path.times[-1])].tolist()]
    varied = family.name if family.name in model.parameters else f"{family.name}(0)"
    return _columns(
        [varied, "t", *model.compartments, *model.outputs, *(f"{name}_daily" for name in model.totals)], rows
    )
