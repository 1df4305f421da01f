"""Plans and a capacity to start from, in proportion to the baseline's own epidemic."""

import math

import numpy as np

from core.i18n import tr
from core.model import roles
from core.model.scenario import Scenario
from core.plan.interventions import targets
from core.plan.interventions.defaults import one_digit, susceptible_people, usual_intervention
from core.plan.interventions.plans import Intervention, Kind, Plan
from core.plan.interventions.watch import Watch
from core.progress import Progress, ignore_progress
from core.solve.curves import ModelCurve
from core.solve.sampling import simulate_for_drawing


def example(
    baseline: Scenario, curve: ModelCurve, progress: Progress = ignore_progress
) -> tuple[tuple[Plan, ...], Watch]:
    """The capacity is the model's own, or else about half way up to the baseline's peak."""
    model, run = baseline.model, simulate_for_drawing(baseline, progress)
    values = np.nan_to_num(curve.values(run))
    peak, peak_day = float(values.max()), float(run.times[values.argmax()])
    watch = Watch(curve)
    if peak > 0 and not watch.capacity_parameter(model):
        watch = Watch(curve, _capacity(float(values[0]), peak))

    rise = peak_day if 0 < peak_day < baseline.days else baseline.days / 2
    start, plans = float(math.floor(rise / 2)), []
    if targets.contagions(model):
        cut = Intervention(Kind.CUT, 0.4, start, float(math.ceil(min(start + 2 * rise, 0.8 * baseline.days))))
        has_vectors = len(roles.hosts(model)) < len(model.compartments)
        plans.append(Plan(tr("Example: fewer bites") if has_vectors else tr("Example: distancing"), (cut,)))
    if people := susceptible_people(baseline):
        vaccination = Intervention(Kind.VACCINATE, one_digit(0.3 * people / rise), float(math.floor(start / 2)))
        plans.append(Plan(tr("Example: vaccination"), (vaccination,)))
    if not plans and model.parameters:
        plans.append(Plan(tr("Example: another value"), (usual_intervention(Kind.HOLD, baseline, start),)))
    return tuple(plans), watch


def _capacity(first: float, peak: float) -> float:
    """A round number above the value of day 0, which nothing can change."""
    levels = (float(f"{(first + peak) / 2:.{digits}g}") for digits in (1, 2, 3))
    return next((level for level in levels if first < level < peak), one_digit(2 * peak))
