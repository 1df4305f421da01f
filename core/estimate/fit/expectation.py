"""What a run of the model expects at each point of some series."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.data.series import Floats
from core.estimate.fit.points import Points
from core.estimate.fit.problem import Observed, is_flow
from core.model.scenario import Scenario
from core.progress import Progress
from core.solve.stops import Stop
from core.solve.trajectory import simulate


class Expectation:
    def __init__(self, observed: Sequence[Observed], points: Sequence[Points]) -> None:
        self._targets, self._points = [one.target for one in observed], points
        times = np.unique(np.concatenate([one.moments.ravel() for one in points]))
        self._horizon = max(1.0, math.ceil(times[-1]))
        whole_days = np.arange(self._horizon + 1)
        self._times = None if (times == times.round()).all() else np.union1d(times, whole_days)
        solved = whole_days if self._times is None else self._times
        self._count, self._places = len(solved), [solved.searchsorted(one.moments) for one in points]
        self._edges = np.cumsum([len(one) for one in points])[:-1]

    def of(self, scenario: Scenario, reporting: Sequence[float], progress: Progress) -> tuple[Floats, Stop | None]:
        """All the series end to end. NaN where the run stopped sooner, or an output has no value."""
        if scenario.days != self._horizon:
            scenario = replace(scenario, days=self._horizon)
        run = simulate(scenario, self._times, progress=progress)
        parts = []
        for target, points, places, share in zip(self._targets, self._points, self._places, reporting, strict=True):
            curve = run.cumulative[target.name] if is_flow(target) else target.values(run)
            if run.stop:
                curve = np.concatenate([curve, np.full(self._count - len(curve), np.nan)])
            parts.append(share * (curve[places] @ points.weights))
        return np.concatenate(parts), run.stop

    def split(self, values: Floats) -> list[Floats]:
        """By series, along the last axis."""
        return np.split(values, self._edges, axis=-1)
