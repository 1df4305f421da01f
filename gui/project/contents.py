"""A session as a `Project`, and a `Project` into a session."""

from PySide6.QtCore import QObject
from shiboken6 import delete

from core.model.scenario import Scenario
from core.project.models import is_built_in
from core.project.project import Project, Section
from gui.project.keeping import Keeper, put, taken
from gui.project.kept_data import capture_datasets, restore_datasets
from gui.project.kept_estimates import ESTIMATE_KEEPERS
from gui.project.kept_plans import PLAN_KEEPERS, planned_model_ids
from gui.project.kept_view import VIEW_KEEPERS
from gui.settings import Settings
from gui.state.editor.draft import Draft
from gui.state.estimate.fits import Fits
from gui.state.report import ReportChoices
from gui.state.session import Session

_REPORT = ("title", "author")


def _capture_report(session: Session) -> Section:
    choices = session.part(ReportChoices)
    return {**taken(choices, _REPORT), "ticks": dict(choices.ticks)}


def _restore_report(session: Session, section: Section) -> None:
    put(choices := session.part(ReportChoices), section, _REPORT)
    choices.ticks = dict(section["ticks"])


_PAGE_KEEPERS = {
    **ESTIMATE_KEEPERS,
    **PLAN_KEEPERS,
    "editor": Keeper(
        lambda session: {"drafts": session.part(Draft).snapshot()},
        lambda session, section: session.part(Draft).restore(section["drafts"]),
    ),
    "report": Keeper(_capture_report, _restore_report),
}


def capture_project(session: Session) -> Project:
    """Starts no computation. The result does not change with the session, so a worker may write it."""
    # A model that came in the project may exist nowhere else, so it stays while another is tried.
    ids = planned_model_ids(session) | {model.id for model in session.project_models}
    in_use = (model for model_id, model in session.models_used.items() if model_id in ids)
    return Project(
        session.state.scenario,
        tuple(dict.fromkeys([*in_use, *session.project_models])),
        capture_datasets(session),
        session.part(Fits).kept,
        {name: keeper.capture(session) for name, keeper in _PAGE_KEEPERS.items()},
        {name: keeper.capture(session) for name, keeper in VIEW_KEEPERS.items()},
    )


def untouched_project(scenario: Scenario, settings: Settings) -> Project:
    """That of a session in which nothing has been done."""
    owner = QObject()
    session = Session(owner, scenario, settings)
    project = capture_project(session)
    session.stop()
    delete(owner)
    return project


def restore_project(session: Session, project: Project) -> None:
    """In place of all that the session holds, without asking. Its window, if it has one, is rebuilt."""
    session.replacing.emit()
    session.start_over(project.scenario)
    session.project_models = tuple(model for model in project.models if not is_built_in(model))
    # The file lists the version that is in use before any earlier one that a fit was made with.
    session.models_used = {model.id: model for model in (*project.models[::-1], project.scenario.model)}
    restore_datasets(session, project.datasets)
    for fit in project.fits:
        session.part(Fits).adopt(fit)
    for keepers, sections in ((_PAGE_KEEPERS, project.pages), (VIEW_KEEPERS, project.view)):
        for name, keeper in keepers.items():
            if name in sections:
                keeper.restore(session, sections[name])
    session.replaced.emit()
