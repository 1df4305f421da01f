"""What a project's Plan pages show for its scenario, for the command line."""

from __future__ import annotations

from typing import TYPE_CHECKING

from core.plan.interventions.plans import Plan
from core.plan.interventions.watch import Watch, usual_curve
from core.solve.curves import ModelCurve, curves_of

if TYPE_CHECKING:
    from core.project.project import Project, Section


def plans_of(project: Project) -> tuple[Plan, ...]:
    """The user's, or else the examples that were on view."""
    own = _planning(project).get("plans")
    return _example(project).get("plans", ()) if own is None else own


def watch_of(project: Project, curve: ModelCurve | None = None) -> Watch:
    """Of `curve`, or else of the one that was watched."""
    model, planning = project.scenario.model, _planning(project)
    curve = curve or (planning["curve"] if planning.get("curve") in curves_of(model) else usual_curve(model))
    watches = (*planning.get("capacities", ()), _example(project).get("watch"))
    return next((watch for watch in watches if watch and watch.curve == curve), Watch(curve))


def uncertainty_of(project: Project) -> Section:
    """Empty if nothing was chosen."""
    baseline = (project.scenario.model.id, project.scenario.preset)
    chosen = project.pages.get("uncertainty", {}).get("baselines", ())
    return next((one for one in chosen if (one["model_id"], one["preset"]) == baseline), {})


def _planning(project: Project) -> Section:
    chosen = project.pages.get("scenarios", {}).get("models", ())
    return next((one for one in chosen if one["model_id"] == project.scenario.model.id), {})


def _example(project: Project) -> Section:
    return project.view.get("scenarios", {}).get("example") or {}
