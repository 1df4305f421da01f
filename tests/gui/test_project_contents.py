"""What a project holds: every choice of every page, and nothing of the rows or folders of the user's files."""

import ast
import json
import re
from dataclasses import MISSING, fields, is_dataclass, replace
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject, SignalInstance

from core import Scenario, load_model
from core.data.choices import Choices, Source
from core.estimate.fit.draws import draw_values
from core.estimate.fit.result import Fit
from core.i18n import Message
from core.model.model import Model
from core.project.file import parse_project, project_bytes, read_project
from core.project.project import Project
from gui.project.contents import capture_project, restore_project
from gui.report.topics import TOPICS
from gui.settings import Settings
from gui.state.estimate.fits import Fits
from gui.state.places import PAGE_NAMES
from gui.state.plan.plans import Plans
from gui.state.session import Session
from gui.theme import LIGHT
from gui.workspaces import WorkspaceTabs
from tests.gui.user import User

ROOT = Path(__file__).resolve().parents[2]
FORMAT_1 = ROOT / "tests" / "fixtures" / "format_1.brote"

# All that the pages hold and a project does not. Store a new choice (docs/projects.md) rather than list it here.
NOT_STORED = {
    # Worked out again
    *("Results.exploration", "Results.spectrum", "Results.problem", "Results._overdue", "GrowthState._fitted"),
    *("ChanceState._place", "ChanceState._count", "Uncertainties._fit_draws", "Draft._reviewed", "Draft._followed"),
    # A gesture that is under way
    *("ScenarioState.dragging", "ScenarioState.rejected", "ScenarioState._drags", "GrowthState.dragging"),
    *("Draft.typed_names", "Draft.open_details", "Draft.open_tabs"),
    # The text of a data file
    *("Source.text", "Reading.question", "Reading.preview", "Reading.filters", "Reading.sheets"),
    *("Reading.date_columns", "Reading.value_columns", "Preview.header", "Preview.rows", "Finding.question"),
    # Of this computer, and of no project
    *("Session.settings", "Session._parts", "Session._give_back", "OwnModels._library"),
}


@pytest.fixture
def new_session(qapp, tmp_path):
    owner = QObject()
    yield lambda: Session(owner, Scenario.of(load_model("sir"), "default"), Settings(tmp_path / "settings.ini"))
    for session in owner.findChildren(Session):
        session.stop()
    owner.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def settle(session):
    User.wait_until(None, lambda: not session.busy)


def part_makers():
    """Whatever any widget or state asks the session for."""
    for path in sorted((ROOT / "gui").rglob("*.py")):
        text = path.read_text(encoding="utf-8")
        for node in ast.walk(ast.parse(text)) if "session.part(" in text else ():
            is_asked = isinstance(node, ast.Call) and ast.unparse(node.func).endswith("session.part")
            if is_asked and isinstance(node.args[0], ast.Name):
                module = import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
                name = node.args[0].id
                late = re.search(rf"^ +from (\S+) import {name}$", text, re.MULTILINE)
                yield getattr(import_module(late[1]) if late else module, name)


def plain_attributes(owner):
    held = {name: value for name, value in vars(owner).items() if not name.startswith("__")}
    return {name: value for name, value in held.items() if not isinstance(value, QObject | SignalInstance)}


def attributes(session, makers):
    # A lesson sets the work aside, and is no part of it.
    parts = [session.part(make) for make in makers if make.__name__ not in ("Computation", "Lessons")]
    owners = [session, session.state, session.results, session.datasets, session.part(Fits).choices, *parts]
    return {
        f"{type(owner).__name__}.{name}": value
        for owner in owners
        for name, value in plain_attributes(owner).items()
        if not any(value is other for other in owners)
    }


def fields_in(value):
    """Each optional field of the dataclasses in `value`, and whether it was given."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        for item in value:
            yield from fields_in(item)
    elif is_dataclass(value) and not isinstance(value, Model | Fit):
        for field in fields(value):
            held = getattr(value, field.name)
            usual = field.default if field.default_factory is MISSING else field.default_factory()
            yield f"{type(value).__name__}.{field.name}", isinstance(held, np.ndarray) or held != usual
            yield from fields_in(held)


def unfolded(value):
    """Every field, so that one which a fit gains and a project lacks makes a difference."""
    if isinstance(value, Model | Message):
        return str(value)
    if is_dataclass(value):
        return {field.name: unfolded(getattr(value, field.name)) for field in fields(value)}
    return [unfolded(item) for item in value] if isinstance(value, tuple | list) else value


def test_every_choice_that_a_page_holds_is_stored(new_session):
    """The fixture has another value than the usual for every choice. One that it leaves as usual is not stored."""
    blank, opened, makers = new_session(), new_session(), set(part_makers())
    restore_project(opened, read_project(FORMAT_1))
    usual, held = attributes(blank, makers), attributes(opened, makers)
    found = [(name, repr(value) != repr(usual.get(name))) for name, value in held.items()]
    found += fields_in([held, [vars(dataset) for dataset in opened.datasets.items]])
    unstored = {name for name, _ in found} - {name for name, is_given in found if is_given}
    assert sorted(unstored - NOT_STORED) == []
    of_dataset = set(plain_attributes(opened.datasets.selected)) - {
        "problem",
        "is_detached",
        "last_good",
        "from_project",
    }
    assert of_dataset == {"source", "origin", "choices", "reading", "target", "shown"}


def test_format_1_is_saved_again_whole_and_new_leaves_nothing_of_it(new_session):
    session = new_session()
    blank = capture_project(session)
    restore_project(session, read_project(FORMAT_1))
    before, after = json.loads(FORMAT_1.read_bytes()), json.loads(project_bytes(capture_project(session)))
    assert after | {"written_by": ""} == before | {"written_by": ""}
    assert set(after["pages"]["report"]["ticks"]) <= set(TOPICS)

    restore_project(session, Project(blank.scenario))
    assert project_bytes(capture_project(session)) == project_bytes(blank)
    assert not session.state.history.canUndo()


def test_a_model_that_came_in_the_project_stays_in_it_while_another_is_tried(new_session):
    session, town = new_session(), read_project(FORMAT_1).scenario.model
    restore_project(session, parse_project(project_bytes(Project(Scenario.of(town))), "town.brote"))
    session.open_model(load_model("seir"))
    saved = parse_project(project_bytes(capture_project(session)), "town.brote")
    assert [model.text for model in saved.models] == [load_model("seir").text, town.text]


def test_the_file_names_every_page_in_the_order_of_its_tabs(new_session):
    tabs = WorkspaceTabs(new_session(), LIGHT)
    for workspace, names in PAGE_NAMES.items():
        classes = [make.__name__.lower() for make in tabs.workspace(workspace)._makers]
        assert classes == [f"{name}page".replace("_", "") for name in names]
    tabs.deleteLater()


def test_a_fit_and_its_draws_are_identical_without_the_data_file_or_fitting_again(new_session, tmp_path):
    path = tmp_path / "school.csv"
    path.write_bytes((ROOT / "resources" / "examples" / "boarding_school_1978.csv").read_bytes())
    here, there = new_session(), new_session()
    here.state.edit(Scenario.of(load_model("sir"), "boarding_school"))
    here.datasets.add(Source(path))
    settle(here)
    here.part(Fits).request()
    settle(here)
    path.unlink()

    restore_project(there, parse_project(project_bytes(capture_project(here)), "school.brote"))
    there.part(Fits).request()
    assert not there.part(Fits).fitting.busy
    first, second = (session.part(Fits).fitting.current for session in (here, there))
    assert second is not first
    np.testing.assert_equal(unfolded(second), unfolded(first))
    shares = np.random.default_rng(1).random((5, len(first.estimates)))
    np.testing.assert_array_equal(draw_values(second, shares), draw_values(first, shares))


def test_the_example_plans_come_back_as_they_were_shown(new_session):
    """They hold still while parameters change, so working them out again would give others."""
    here, there = new_session(), new_session()
    assert here.part(Plans).plans == ()
    settle(here)
    here.state.edit(here.state.scenario.with_values({"beta": 1.5}))
    restore_project(there, parse_project(project_bytes(capture_project(here)), "plan.brote"))
    assert there.part(Plans).plans == here.part(Plans).plans != ()
    assert there.part(Plans).watch == here.part(Plans).watch


def test_no_row_of_a_line_list_and_no_folder_is_stored(new_session, tmp_path):
    rows = [f"ID{n:04},Zoraida{n % 5},2025-03-{1 + n % 20:02},{'Norte' if n % 2 else 'Surlandia'}" for n in range(200)]
    text = "\n".join(["id,secret_column,onset,district", *rows, "ID9,Zoraida,ask Zoraida,Norte"])
    (folder := tmp_path / "Private folder").mkdir()
    (path := folder / "cases.csv").write_text(text)
    session, choices = new_session(), Choices(value="*", where=(("district", "Norte"),))
    session.datasets.add(Source(path), choices)
    session.datasets.add(Source(text=text, name="Pasted table"), choices)
    session.datasets.add(Source(path), replace(choices, where=(("district", "Nowhere"),)))  # its question lists cells
    session.datasets.add(Source(folder / "gone.csv"))  # its error names the folder
    settle(session)
    assert "ask Zoraida" in " ".join(str(one.message) for one in session.datasets.items[0].reading.findings)

    content = project_bytes(capture_project(session))
    for private in ("ID0", "Zoraida", "Surlandia", "secret_column", "Private folder", tmp_path.name):
        assert private.encode() not in content
    saved = parse_project(content, "cases.brote").datasets
    assert [one.reading and one.reading.series.values.sum() for one in saved] == [100, 100, None, None]
    assert "date is not valid" in " ".join(str(one.message) for one in saved[0].reading.findings)
