"""The model being edited. Its text is its whole state: the forms read it, and write back to it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from core.editor import edits
from core.editor.document import Document
from core.editor.review import Review, review
from core.editor.starts import blank_text, copy_text, tidy
from core.errors import InputError
from core.files import write_file
from core.model.fields import Address
from core.model.loader import read_model_text
from core.model.model import Model
from core.model.scenario import Scenario
from gui.formatting import decimal_mark
from gui.state.editor.history import Step
from gui.state.own_models import OwnModels
from gui.state.session import Session
from gui.state.undo import take_step


@dataclass(eq=False)
class Work:
    """One model's draft."""

    text: str = ""
    saved: str = ""  # as it was begun, or last used or saved
    replaces: str = ""  # the text of the model in the picker of which this is a newer version

    @property
    def is_unsaved(self) -> bool:
        return self.text != self.saved


def _begun(text: str, replaces: str = "") -> Work:
    return Work(tidy(text), tidy(text), replaces)


class Draft(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._history = QUndoStack(self, undoLimit=1000)
        self.typed_names: dict[Address, str] = {}  # a name takes effect only once it is whole
        self.open_details: set[Address] = set()
        self.open_tabs: dict[str, int] = {}
        self._session = session
        self._work = Work()
        self._works: list[Work] = []
        self._followed: Model | None = None
        self._reviewed: tuple[str, Review] | None = None

    @property
    def text(self) -> str:
        return self._work.text

    @property
    def review(self) -> Review:
        if self._reviewed is None or self._reviewed[0] != self.text:
            self._reviewed = (self.text, review(self.text, decimal_mark()))
        return self._reviewed[1]

    @property
    def shelved(self) -> list[Work]:
        """Drafts that were left unsaved to start another."""
        return [work for work in self._works if work.is_unsaved and work is not self._work]

    @property
    def older(self) -> Model | None:
        """The model that `use` will replace."""
        return self._session.part(OwnModels).holding(self._work.replaces)

    def snapshot(self) -> list[dict[str, str]]:
        """The draft on view, then the shelved ones. Empty while the editor has not been used."""
        is_used = self._works and self._followed is None
        return [asdict(work) for work in (self._work, *self.shelved)] if is_used else []

    def restore(self, snapshot: Sequence[Mapping[str, str]]) -> None:
        """Whatever was unsaved until now is shelved."""
        works = [Work(*(str(one.get(field.name, "")) for field in fields(Work))) for one in snapshot]
        if works:
            self.resume(works[0])
            self._works += works[1:]

    def follow_current_model(self) -> None:
        """Until the user does something here, the editor opens on the model that the other workspaces show."""
        model = self._session.state.scenario.model
        if not self._works or self._followed not in (None, model):
            self._work = self._work_from(model)
            self._works, self._followed = [self._work], model

    def start_blank(self) -> None:
        self.resume(_begun(blank_text()))

    def start_from(self, model: Model, as_copy: bool = False) -> None:
        """One of the user's models is edited itself, unless `as_copy`."""
        self.resume(_begun(copy_text(model)) if as_copy else self._work_from(model))

    def open_file(self, path: Path) -> None:
        """Even a faulty one, so that it can be mended."""
        text = read_model_text(path)
        self.resume(_begun(text, replaces=self._session.part(OwnModels).text_kept_from(path) or text))

    def resume(self, work: Work) -> None:
        self.finish_names()
        self.typed_names.clear()
        self.open_details.clear()
        is_first = not self._works
        self._followed = None
        if work not in self._works:
            self._works.append(work)
        if is_first:
            self._work = work
        elif work is not self._work:
            take_step(self._history, Step(self._set, (self._work, self.text), (work, work.text), None))
        self.changed.emit()

    def set_text(self, text: str, gesture: object = None) -> None:
        """Edits of one `gesture` that follow without a pause are undone together."""
        if text != self.text:
            take_step(self._history, Step(self._set, (self._work, self.text), (self._work, text), gesture))
            self.changed.emit()

    def canUndo(self) -> bool:
        return bool(self.typed_names) or self._history.canUndo()

    def canRedo(self) -> bool:
        return self._history.canRedo()

    def undo(self) -> None:
        """A name that is being typed goes first."""
        self.finish_names()
        if self.typed_names:
            self.typed_names.clear()
        else:
            self._history.undo()
        self.changed.emit()

    def redo(self) -> None:
        self.typed_names.clear()
        self._history.redo()
        self.changed.emit()

    def edit(self, change: Callable[[Document], object], gesture: object = None) -> None:
        if self.review.document:
            document = Document(self.text)
            change(document)
            self.set_text(document.text(), gesture)

    def finish_names(self) -> None:
        """A name that cannot be used stays in its field, with the reason."""
        for address, name in list(self.typed_names.items()):
            with suppress(InputError):
                self._rename(str(address[0]), str(address[1]), name)

    def use(self) -> None:
        """Puts the model in the picker, and in every workspace."""
        self.finish_names()
        if model := self.review.model:
            kept = self._session.part(OwnModels).keep(self.text, str(model.name), self._work.replaces)
            self._work.saved = self._work.replaces = self.text
            self._followed = None
            self._session.state.edit(Scenario.of(kept))
            self.changed.emit()

    def save_file(self, path: Path) -> None:
        self.finish_names()
        write_file(path, self.text.encode())
        self._work.saved = self.text
        self.changed.emit()

    def _set(self, work: Work, text: str) -> None:
        self._work, work.text, self._followed = work, text, None

    def _work_from(self, model: Model) -> Work:
        if not self._session.part(OwnModels).holding(model.text):
            return _begun(copy_text(model))
        return next((work for work in self._works if work.replaces == model.text), _begun(model.text, model.text))

    def _rename(self, section: str, old: str, new: str) -> None:
        document = Document(self.text) if self.review.document else None
        if document and old in document.keys(section):
            edits.rename(document, section, old, new)
            del self.typed_names[section, old]
            if (section, old) in self.open_details:
                self.open_details ^= {(section, old), (section, new)}
            self.set_text(document.text())
        elif document:  # its entry has gone from the text
            del self.typed_names[section, old]
