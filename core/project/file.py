"""Reads and writes `.brote` files. `docs/projects.md` describes the format, and how it may change."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from core import __version__
from core.errors import InputError
from core.files import unreadable, write_file
from core.i18n import Message, msg
from core.model.model import Model
from core.project.codecs import TEXT, WHOLE, Codec, Flaw, Shelves, many, table
from core.project.datasets import DATASET, SERIES_VALUES
from core.project.fits import FIT
from core.project.models import SCENARIO, model_text
from core.project.pages import PAGES
from core.project.project import Project
from core.project.view import VIEW

FORMAT = 1
_MARK = "brote_project"  # the first key, whose value is the format
_LARGEST_FILE = 200_000_000


def read_project(path: Path, known: Sequence[Model] = ()) -> Project:
    """Raises `InputError` for a file that cannot be used whole. `known` models are reused where they are the same."""
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise unreadable(path, error) from error
    return parse_project(content, path.name, known)


def write_project(path: Path, project: Project) -> None:
    """In one step, and only what is known to open again."""
    content = project_bytes(project)
    try:
        _project_of(json.loads(content), ())
    except Flaw as flaw:
        raise InputError(
            msg(
                "Nothing was saved, because the project would not open again. Undo or correct this value: {detail}",
                detail=flaw.detail,
            )
        ) from None
    write_file(path, content)


def project_bytes(project: Project) -> bytes:
    shelves: Shelves = {"models": list(dict.fromkeys([project.scenario.model, *project.models])), "series": []}
    work = {
        "scenario": SCENARIO.write(project.scenario, shelves),
        "datasets": many(DATASET).write(project.datasets, shelves),
        "pages": PAGES.write(project.pages, shelves),
        "view": VIEW.write(project.view, shelves),
        "fits": many(FIT).write(project.fits, shelves),
    }
    document = {
        _MARK: FORMAT,
        "written_by": __version__,
        "models": many(model_text()).write(shelves["models"], shelves),
        "series": many(SERIES_VALUES).write(shelves["series"], shelves),
        **work,
    }
    # A file's name may hold bytes that are no text; escaped, they are valid JSON.
    return f"{_laid_out(document)}\n".encode(errors="backslashreplace")


def parse_project(content: bytes, name: str, known: Sequence[Model] = ()) -> Project:
    try:
        return _project_of(_document(content, name), known)
    except Flaw as flaw:
        raise _damaged(name, flaw.detail) from None


def _project_of(document: dict[str, Any], known: Sequence[Model]) -> Project:
    layout = {
        _MARK: WHOLE,
        "written_by": TEXT,
        "models": _shelf("models", model_text(known)),
        "series": _shelf("series", SERIES_VALUES),
        "datasets": _shelf("datasets", DATASET),
        "scenario": SCENARIO,
        "pages": PAGES,
        "view": VIEW,
        "fits": many(FIT),
    }
    # Shelves come before what refers to them, in whatever order the file has them.
    ordered = {key: document[key] for key in layout if key in document} | document
    read = table(**layout).read(ordered, {"models": [], "series": [], "datasets": []})
    return Project(read["scenario"], read["models"], read["datasets"], read["fits"], read["pages"], read["view"])


def _shelf(name: str, codec: Codec) -> Codec:
    def read(data: Any, shelves: Shelves) -> tuple[Any, ...]:
        shelves[name] = list(many(codec).read(data, shelves))
        return tuple(shelves[name])

    return Codec(many(codec).write, read)


def _document(content: bytes, name: str) -> dict[str, Any]:
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        if not content.strip(b"\0 \r\n") or _MARK.encode() in content[:200]:
            raise _damaged(name, msg("It is cut short, or part of it is unreadable.")) from None
        document = None
    if not isinstance(document, dict) or type(document.get(_MARK)) is not int or document[_MARK] < 1:
        raise InputError(msg("“{name}” is not a Brote project. Choose a file that Brote saved.", name=name))
    if document[_MARK] > FORMAT:
        raise InputError(
            msg(
                "“{name}” was saved by a newer Brote (format {format}; this one reads up to {known}). "
                "Install the latest Brote to open it. The file was not changed.",
                name=name,
                format=document[_MARK],
                known=FORMAT,
            )
        )
    return document


def _damaged(name: str, detail: Message) -> InputError:
    return InputError(
        msg(
            "“{name}” is damaged and cannot be opened. Use a backup, or ask for the file again. "
            "It was not changed. Detail: {detail}",
            name=name,
            detail=detail,
        )
    )


def _laid_out(data: Any, indent: str = "") -> str:
    """Indented, with each list of numbers and each short entry on one line."""
    line, inner = json.dumps(data, ensure_ascii=False, allow_nan=False), indent + " "
    if len(line) <= 100 or not isinstance(data, dict | list):
        return line
    if isinstance(data, dict):
        entries = (f"{inner}{_laid_out(key)}: {_laid_out(value, inner)}" for key, value in data.items())
        return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
    if not any(isinstance(item, dict | list) or (isinstance(item, str) and " " in item) for item in data):
        return line
    return "[\n" + ",\n".join(inner + _laid_out(item, inner) for item in data) + f"\n{indent}]"
