"""Places a reported series beside the model output that it measures."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from core.data.series import Floats, Kind, Series
from core.model import roles
from core.model.model import INFECTIONS, Model
from core.names import fold
from core.solve.curves import Measure, ModelCurve, curves_of

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory

_MEASURES = {
    Kind.INCIDENCE: (Measure.DAILY,),
    Kind.CUMULATIVE: (Measure.CUMULATIVE,),
    Kind.PREVALENCE: (Measure.COMPARTMENT, Measure.OUTPUT),
}
# Series that are plainly not of cases, and the words by which both they and a model's curves are known.
_OTHER_SUBJECTS = (
    re.compile(r"death|dead|defunc|fallec|muert|obito|morte|deced"),
    re.compile(r"vaccin|vacun|vacin"),
    re.compile(r"\b(icu|uci|uti)\b|intensiv"),
    re.compile(r"hospital|admission|interna[cd]|ricover"),
    re.compile(r"recover|recuper|guarit|convalesc"),
)


@dataclass(frozen=True, eq=False)
class Comparison:
    target: ModelCurve
    days: Floats  # of the scenario
    observed: Floats  # in people, like the model
    expected: Floats | None  # the model's value for each point, where the target's own curve does not show it

    def within(self, horizon: float) -> NDArray[np.bool_]:
        return (self.days >= 0) & (self.days <= horizon)


def first_date(series: Series) -> date | None:
    return None if series.dates is None else series.dates[0].item()


def targets_for(series: Series, model: Model) -> list[ModelCurve]:
    """New cases are compared with a flow, never with a compartment."""
    return [curve for curve in curves_of(model) if curve.measure in _MEASURES[series.kind]]


def likely_target(series: Series, model: Model) -> ModelCurve | None:
    """None where the model has no such curve: deaths must not be drawn as if they were cases."""
    targets = targets_for(series, model)
    for subject in _OTHER_SUBJECTS:
        if subject.search(_words(series.name)):
            return next((curve for curve in targets if subject.search(_words(_described(curve, model)))), None)
    wanted = roles.infectious(model) if series.kind is Kind.PREVALENCE else (INFECTIONS,)
    return next((curve for curve in targets if curve.name in wanted), None)


def _words(text: str) -> str:
    return fold(text.replace("_", " "))


def _described(curve: ModelCurve, model: Model) -> str:
    if curve.measure is Measure.COMPARTMENT:
        return f"{curve.name} {model.compartments[curve.name].label.en}"
    return curve.name


@lru_cache(maxsize=16)  # the plot and its notices ask for the same one in each frame of a drag
def compare(series: Series, trajectory: Trajectory, start: date | None, chosen: str | None = None) -> Comparison | None:
    """`start` is the date of day 0, and `chosen` the key of a target. `trajectory` must hold every whole day."""
    model = trajectory.scenario.model
    target = next((c for c in targets_for(series, model) if c.key == chosen), None) or likely_target(series, model)
    if target is None:
        return None
    first = first_date(series)
    offset = (first - start).days if first and start else 0
    observed = series.values * (series.population / 1e5 if series.per_100k and series.population else 1)
    days, starts, ends = series.days + offset, series.starts + offset, series.ends + offset
    if series.kind is Kind.PREVALENCE:
        return Comparison(target, days, observed, None)

    def total_by(moments: Floats) -> Floats:
        return np.interp(moments, trajectory.times, trajectory.cumulative[target.name], np.nan, np.nan)

    if series.kind is Kind.CUMULATIVE:
        # The model counts from day 0, and the file from whenever it began.
        earlier = float(np.interp(0, ends, observed, left=0))
        return Comparison(target, ends, observed, total_by(ends) + earlier if earlier else None)
    if ((starts == days) & (ends == days + 1)).all():
        return Comparison(target, days, observed, None)
    return Comparison(target, days, observed, (total_by(ends) - total_by(starts)) / series.mean_of)
