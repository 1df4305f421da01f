"""Which topics the user has worked on."""

from typing import Any

from core.data.series import Kind
from core.plan.control.choices import Limits
from gui.report.basis import has_data, is_example, rests_on_data
from gui.report.topics import TOPICS, Source, hindrance
from gui.state.analyses import Analyses
from gui.state.computation import Computation
from gui.state.estimate import forecasts
from gui.state.estimate.assimilation import AssimilationState
from gui.state.estimate.fits import Fits, fit_behind
from gui.state.estimate.growth import GrowthState
from gui.state.estimate.projection import Projections
from gui.state.estimate.rt import RtChoices, RtState
from gui.state.paths import OtherPaths
from gui.state.plan import uncertainty
from gui.state.plan.chance import ChanceChoices, ChanceState
from gui.state.plan.editor import PlanEditor
from gui.state.plan.late import USUAL_INFORMATION, LateState
from gui.state.plan.least_effort import EffortChoices, Efforts
from gui.state.plan.plans import Plans
from gui.state.plan.shortest import ShortestState
from gui.state.report import ReportChoices
from gui.state.session import Session


def ticked(session: Session) -> set[str]:
    """The user's own ticks come first."""
    usual, own = worked_on(session), session.part(ReportChoices).ticks
    return {name for name in TOPICS if own.get(name, name in usual) and not hindrance(session, name)}


def worked_on(session: Session) -> set[str]:
    """Beside the user's data, a page that was only looked at and still shows Brote's example does not count."""
    names = _on_series(session) | _on_baseline(session)
    names = {name for name in names if not hindrance(session, name)}
    series = session.part(forecasts.Forecasts).series
    if series and series.kind is Kind.PREVALENCE:  # these need new cases, so they were seen with another series
        names -= {"rt", "forecast"}
    elif series and names <= {"run"}:
        names.add("forecast")
    if any(TOPICS[name].source is not Source.BASELINE for name in names) and not _run_matters(session):
        names.discard("run")
    return names


def _run_matters(session: Session) -> bool:
    """Beside findings about the data, where a slider that was once moved is no reason to report a run."""
    return bool(rests_on_data(session) or session.part(Plans).planning.plans)


def _was_seen(computation: Computation[Any]) -> bool:
    return computation.busy or (computation.key is not None and (computation.was_cancelled or not computation.problem))


def _on_series(session: Session) -> set[str]:
    rt, weeks, growth = session.part(RtState), session.part(forecasts.Forecasts), session.part(GrowthState)
    fit, series = session.part(Fits).latest, weeks.series
    is_fitted = fit and fit.scenario.model is session.state.scenario.model and fit.curves[0].observed.series is series
    signs = {
        "rt": _was_seen(rt.estimate) or rt.is_interval_chosen or rt.choices != RtChoices(),
        "forecast": _was_seen(weeks.outlook)
        or (weeks.choices, weeks.weeks) != (forecasts.SeriesChoices(), forecasts.Settings.weeks),
        "growth": _was_seen(growth.growth) or growth.is_period_chosen or not growth.is_proposed,
        "projection": is_fitted and _was_seen(session.part(Projections).ahead),
        "fit": is_fitted or fit_behind(session) or session.part(Fits).fitting.busy,
        "tracking": _was_seen(session.part(AssimilationState).filtered),
    }
    return {name for name, sign in signs.items() if sign}


def _on_baseline(session: Session) -> set[str]:
    planning, efforts, analyses = session.part(Plans).planning, session.part(Efforts), session.part(Analyses)
    ranges, chance = session.part(uncertainty.Uncertainties), session.part(ChanceState)
    shortest, late = session.part(ShortestState), session.part(LateState)
    is_alone = not has_data(session)
    is_meant = is_alone or not is_example(session.state.scenario)
    has_capacity = bool(planning.capacities or (is_meant and session.state.scenario.model.capacities))
    asks_effort = _was_seen(efforts.search) or efforts.choices != EffortChoices(efforts.choices.kind)
    signs = {
        "scenarios": planning.plans
        or planning.capacities
        or (is_alone and _was_seen(session.part(PlanEditor).comparison)),
        "least-effort": asks_effort and (has_capacity or is_alone),
        "uncertainty": ranges.choices != uncertainty.Choices()
        or (_was_seen(ranges.study) and (is_alone or ranges.fit)),
        "chance": chance.choices != ChanceChoices() or (is_meant and _was_seen(chance.runs)),
        "shortest": shortest.limits != Limits() or (is_alone and _was_seen(shortest.plan)),
        "late": late.information != USUAL_INFORMATION
        or ((is_alone or shortest.limits != Limits()) and _was_seen(late.comparison)),
        "run": is_meant,
        "r0": is_meant and _was_seen(analyses.sensitivity),
        "equilibria": is_meant and _was_seen(analyses.jacobian_formula),
        "phase": session.part(OtherPaths).starts,
        "bifurcations": is_meant and _was_seen(analyses.diagram),
        "map": is_meant and _was_seen(analyses.map),
        "sweep": is_meant and _was_seen(analyses.sweep),
    }
    return {name for name, sign in signs.items() if sign}
