"""Runs draws of one plan, and gives the watched curve and the totals of each."""

from dataclasses import dataclass

import numpy as np

from core.model.evaluate import Values, evaluate
from core.model.expression import TIME, Delayed
from core.progress import Progress
from core.solve.accuracy import Array
from core.solve.batch import simulate_batch
from core.solve.batch_members import Members
from core.solve.curves import Measure, ModelCurve
from core.solve.stops import Stop
from core.solve.trajectory import simulate


@dataclass(frozen=True, eq=False)
class Runs:
    curves: Array  # a row for each member; NaN after its stop
    totals: dict[str, Array]  # at the horizon
    stops: tuple[Stop | None, ...]


def run_members(members: Members, curve: ModelCurve, times: Array, progress: Progress) -> Runs:
    """For a flow per day, `times` must end a day before the horizon."""
    scenario, model = members.scenario, members.scenario.model
    formulas = [model.outputs[curve.name].formula] if curve.measure is Measure.OUTPUT else []
    if any(isinstance(node, Delayed) for node in model.nodes(*formulas)):
        return _one_by_one(members, curve, times, progress)
    ends = np.minimum(times + 1, scenario.days) if curve.measure is Measure.DAILY else times
    solved = np.unique(np.concatenate([times, ends, [scenario.days]]))
    batch, now = simulate_batch(scenario, members.columns, solved, progress=progress), solved.searchsorted(times)
    match curve.measure:
        case Measure.COMPARTMENT:
            curves = batch.compartments[curve.name][:, now]
        case Measure.CUMULATIVE:
            curves = batch.cumulative[curve.name][:, now]
        case Measure.DAILY:
            curves = batch.cumulative[curve.name][:, solved.searchsorted(ends)] - batch.cumulative[curve.name][:, now]
        case Measure.OUTPUT:
            read = model.reads(*formulas)
            values: Values = {name: _over_time(members, name, times) for name in read & model.parameters.keys()}
            values |= {name: batch.compartments[name][:, now] for name in read & model.compartments.keys()}
            (output,) = evaluate(formulas, model.definitions_for(formulas), values | {TIME.name: times})
            has_run = ~np.isnan(next(iter(batch.compartments.values()))[:, now])
            curves = np.where(np.isfinite(output) & has_run, output, np.nan)
    return Runs(curves, {name: total[:, -1].copy() for name, total in batch.cumulative.items()}, batch.stops)


def _over_time(members: Members, name: str, times: Array) -> Array:
    scenario = members.scenario
    days = sorted({0.0, *(change.day for change in scenario.changes if change.parameter == name)})
    levels = np.column_stack([np.broadcast_to(members.values_on(day)[name], len(members)) for day in days])
    return levels[:, np.searchsorted(days, times, "right") - 1]


def _one_by_one(members: Members, curve: ModelCurve, times: Array, progress: Progress) -> Runs:
    """An output that looks back needs each member's past, on days that may be its own."""
    scenario, count = members.scenario, len(members)
    stops: list[Stop | None] = []
    curves, solved = np.full((count, len(times)), np.nan), np.union1d(times, [scenario.days])
    totals = {name: np.empty(count) for name in scenario.model.totals}
    for member in range(count):
        run = simulate(members.single(member), solved, progress=lambda _: progress(len(stops) / count))
        values = curve.values(run)[: len(times)]
        curves[member, : len(values)] = values
        for name, total in totals.items():
            total[member] = np.nan if run.stop else run.cumulative[name][-1]
        stops.append(run.stop)
    return Runs(curves, totals, tuple(stops))
