"""What is on view, into a project and out of it."""

from core.project.project import Section
from gui.project.keeping import Keeper, is_in_use, put, taken
from gui.state.paths import OtherPaths
from gui.state.places import PAGE_NAMES
from gui.state.plan.editor import PlanEditor
from gui.state.plan.plans import Plans
from gui.state.session import ModelView, Session

_AXES = ("log_axis", "date_axis")


def _capture_window(session: Session) -> Section:
    pages = {name: names[session.open_pages.get(name, 0)] for name, names in PAGE_NAMES.items()}
    return {"workspace": session.workspace, "pages": pages}


def _restore_window(session: Session, section: Section) -> None:
    session.workspace = section["workspace"]
    for name, names in PAGE_NAMES.items():
        if (page := section["pages"].get(name)) in names:
            session.open_pages[name] = names.index(page)


def _capture_explore(session: Session) -> Section:
    models = [
        {
            "model": model,
            "phase_axes": tuple(view.phase_axes),
            "curves": [{"curve": curve, "shown": shown} for curve, shown in view.toggled.items()],
            "equilibrium": view.equilibrium,
        }
        for model, view in session.views.items()
        if is_in_use(session, model) and view != ModelView.of(model)
    ]
    return {"cursor": session.results.wanted_cursor, **taken(session, _AXES), "models": models}


def _restore_explore(session: Session, section: Section) -> None:
    put(session, section, _AXES)
    for one in section["models"]:
        toggled = {curve["curve"]: curve["shown"] for curve in one["curves"]}
        session.views[one["model"]] = ModelView(list(one["phase_axes"]), toggled, one["equilibrium"])
    session.results.restart(section["cursor"])


def _capture_paths(session: Session) -> Section:
    starts = [{"plane": plane, "x": x, "y": y} for plane, x, y in session.part(OtherPaths).starts]
    return {"model": session.state.scenario.model, "starts": starts}


def _restore_paths(session: Session, section: Section) -> None:
    if section["model"] is session.state.scenario.model:
        session.part(OtherPaths).starts = tuple((one["plane"], one["x"], one["y"]) for one in section["starts"])


def _capture_data(session: Session) -> Section:
    datasets = session.datasets
    return {"selected": datasets.selected and datasets.items.index(datasets.selected), "log_axis": datasets.log_axis}


def _restore_data(session: Session, section: Section) -> None:
    session.datasets.log_axis = section["log_axis"]
    if section["selected"] is not None:
        session.datasets.select(session.datasets.items[section["selected"]])


def _capture_scenarios(session: Session) -> Section:
    editor, ready = session.part(PlanEditor), session.part(Plans).ready_example
    example = ready and {"plans": ready[0], "watch": ready[1]}
    return {"selected": editor.wanted_place, "log_axis": editor.log_axis, "example": example}


def _restore_scenarios(session: Session, section: Section) -> None:
    editor = session.part(PlanEditor)
    editor.wanted_place, editor.log_axis = section["selected"], section["log_axis"]
    if example := section["example"]:
        session.part(Plans).adopt_example((example["plans"], example["watch"]))


VIEW_KEEPERS = {
    "window": Keeper(_capture_window, _restore_window),
    "explore": Keeper(_capture_explore, _restore_explore),
    "paths": Keeper(_capture_paths, _restore_paths),
    "data": Keeper(_capture_data, _restore_data),
    "scenarios": Keeper(_capture_scenarios, _restore_scenarios),
}
