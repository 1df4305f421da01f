"""What the storing and restoring of every page have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from core.model.model import Model
from core.project.project import Section
from gui.state.session import Session


@dataclass(frozen=True)
class Keeper:
    """Of one section of a project. `capture` runs twice a second, so it only gathers references, to immutable values.

    It leaves out what is as usual, since a page that was merely visited is no change to the work.
    """

    capture: Callable[[Session], Section]
    restore: Callable[[Session, Section], None]


def taken(owner: object, names: Sequence[str]) -> dict[str, Any]:
    """Attributes that the file calls by their own names. Renaming one fails here, and leaves the format alone."""
    return {name: getattr(owner, name) for name in names}


def given(section: Section, names: Sequence[str]) -> dict[str, Any]:
    return {name: section[name] for name in names}


def put(owner: object, section: Section, names: Sequence[str]) -> None:
    for name in names:
        setattr(owner, name, section[name])


def file_numbers(session: Session) -> dict[object, int]:
    """For each file that is open. A restored series has its number for its origin."""
    origins = dict.fromkeys(dataset.origin for dataset in session.datasets.items)
    return {origin: number for number, origin in enumerate(origins)}


def by_file(session: Session, choices: dict[Any, Any]) -> list[tuple[tuple[Any, ...], Any]]:
    """Choices whose keys begin with a series' origin, with the file's number in its place."""
    numbers = file_numbers(session)
    return [((numbers[key[0]], *key[1:]), one) for key, one in choices.items() if key and key[0] in numbers]


def is_in_use(session: Session, model: Model) -> bool:
    """False for an earlier version of a model that was edited."""
    return session.models_used.get(model.id) is model
