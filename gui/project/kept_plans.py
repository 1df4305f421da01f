"""The choices of the Plan pages, into a project and out of it."""

from core.project.project import Section
from gui.project.keeping import Keeper, given, taken
from gui.state.plan.chance import ChanceChoices, ChanceState
from gui.state.plan.late import LateState
from gui.state.plan.least_effort import EffortChoices, Efforts
from gui.state.plan.plans import Planning, Plans
from gui.state.plan.shortest import ShortestState
from gui.state.plan.uncertainty import Choices, Uncertainties
from gui.state.session import Session

_PLANNING = ("plans", "curve", "capacities")
_EFFORT = ("kind", "latest_start", "on_top_of", "past_horizon")
_UNCERTAINTY = ("ranges", "prefers_fit", "sampling", "shown_plan", "ranked_toll", "log_axis")
_CHANCE = ("settings", "plan", "threshold")


def planned_model_ids(session: Session) -> set[str]:
    studied = (model_id for model_id, _ in session.part(Uncertainties).by_baseline)
    planned = (model_id for model_id, one in session.part(Plans).by_model.items() if one != Planning())
    return {*planned, *session.part(Efforts).by_model, *studied}


def _capture_scenarios(session: Session) -> Section:
    models = []
    for model_id, one in session.part(Plans).by_model.items():
        if one != Planning():
            deleted = [{"place": place, "plan": plan} for place, plan in one.deleted]
            models.append({"model_id": model_id, **taken(one, _PLANNING), "deleted": deleted})
    return {"models": models}


def _restore_scenarios(session: Session, section: Section) -> None:
    for one in section["models"]:
        deleted = tuple((gone["place"], gone["plan"]) for gone in one["deleted"])
        session.part(Plans).by_model[one["model_id"]] = Planning(**given(one, _PLANNING), deleted=deleted)


def _capture_efforts(session: Session) -> Section:
    models = []
    for model_id, one in session.part(Efforts).by_model.items():
        typed = [{"latest_start": is_latest, "most": most} for is_latest, most in one.typed]
        models.append({"model_id": model_id, **taken(one, _EFFORT), "typed": typed})
    return {"models": models}


def _restore_efforts(session: Session, section: Section) -> None:
    for one in section["models"]:
        typed = tuple((question["latest_start"], question["most"]) for question in one["typed"])
        session.part(Efforts).by_model[one["model_id"]] = EffortChoices(**given(one, _EFFORT), typed=typed)


def _capture_uncertainty(session: Session) -> Section:
    chosen = session.part(Uncertainties).by_baseline.items()
    return {"baselines": [{"model_id": key[0], "preset": key[1], **taken(one, _UNCERTAINTY)} for key, one in chosen]}


def _restore_uncertainty(session: Session, section: Section) -> None:
    for one in section["baselines"]:
        session.part(Uncertainties).by_baseline[one["model_id"], one["preset"]] = Choices(**given(one, _UNCERTAINTY))


def _restore_chance(session: Session, section: Section) -> None:
    session.part(ChanceState).choices = ChanceChoices(**given(section, _CHANCE))


def _capture_control(session: Session) -> Section:
    return {"limits": session.part(ShortestState).limits, "information": session.part(LateState).information}


def _restore_control(session: Session, section: Section) -> None:
    session.part(ShortestState).choose(section["limits"])
    session.part(LateState).choose(section["information"])


PLAN_KEEPERS = {
    "scenarios": Keeper(_capture_scenarios, _restore_scenarios),
    "least_effort": Keeper(_capture_efforts, _restore_efforts),
    "uncertainty": Keeper(_capture_uncertainty, _restore_uncertainty),
    "chance": Keeper(lambda session: taken(session.part(ChanceState).choices, _CHANCE), _restore_chance),
    "control": Keeper(_capture_control, _restore_control),
}
