"""The user's models, which the picker lists and the next run finds again."""

from pathlib import Path

from core.editor.library import Library
from core.errors import InputError
from core.i18n import tr
from core.model.loader import read_model_file
from core.model.model import Model
from gui.state.session import Session


class OwnModels:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._library = Library(session.settings.home / "models")

    @property
    def models(self) -> dict[str, Model]:
        return self._library.models

    @property
    def damaged(self) -> list[Path]:
        return list(self._library.damaged)

    def holding(self, text: str) -> Model | None:
        return self._library.holding(text)

    def text_kept_from(self, path: Path) -> str:
        older = self._library.copy_of(path.resolve())
        return older.text if older else ""

    def keep(self, text: str, title: str, replaces: str = "", origin: Path | None = None) -> Model:
        """In place of the one whose text is `replaces`. If it cannot be stored, it lasts until Brote closes."""
        model = self.holding(text) or self._library.add(text, title, replaces)
        try:
            self._library.store(model, origin)
        except InputError as error:
            self._session.announced.emit(tr("This model will be forgotten when Brote closes. {reason}", reason=error))
        return model

    def open(self, path: Path) -> Model:
        text = read_model_file(path).text
        return self.holding(text) or self.keep(text, path.stem, self.text_kept_from(path), path.resolve())

    def remove(self, model: Model) -> None:
        self._library.remove(model)
