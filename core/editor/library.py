"""The user's own models, as model files in a folder."""

import json
import re
from contextlib import suppress
from pathlib import Path

from core.editor.names import free_name
from core.errors import InputError
from core.files import WINDOWS_DEVICES, write_file
from core.i18n import msg
from core.model.catalogue import catalogue_ids
from core.model.loader import parse_model, read_model_text
from core.model.model import Model
from core.names import fold

_ORIGINS = "origins.json"  # for each model that is a copy of a file, that file


class Library:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.models: dict[str, Model] = {}
        self.damaged: dict[Path, str] = {}  # with their texts, if those could be read
        with suppress(OSError):
            for path in sorted(folder.glob("*.toml")):
                text = ""
                try:
                    text = read_model_text(path)
                    self.models[path.stem] = parse_model(text, path.name)
                except InputError:
                    self.damaged[path] = text
        try:
            self._origins = dict(json.loads((folder / _ORIGINS).read_bytes()))
        except (OSError, ValueError, TypeError):
            self._origins = {}

    def holding(self, text: str) -> Model | None:
        return next((model for model in self.models.values() if model.text == text), None)

    def copy_of(self, path: Path) -> Model | None:
        """The model that came from `path`, unless it has been edited here since."""
        return next((model for key, model in self.models.items() if self._origins.get(key) == str(path)), None)

    def add(self, text: str, title: str, replaces: str = "") -> Model:
        """In place of the model or damaged file whose text is `replaces`. It is not on disk until `store`."""
        older = self.holding(replaces)
        mended = next((path for path, damaged in self.damaged.items() if damaged and damaged == replaces), None)
        model_id = older.id if older else mended.stem if mended else self._free_id(title)
        self.damaged = {path: damaged for path, damaged in self.damaged.items() if path != mended}
        self.models[model_id] = parse_model(text, f"{model_id}.toml")
        return self.models[model_id]

    def store(self, model: Model, origin: Path | None = None) -> None:
        with suppress(OSError):  # writing the file reports it
            self.folder.mkdir(parents=True, exist_ok=True)
        write_file(self._path(model), model.text.encode())
        self._note_origin(model, origin)

    def remove(self, model: Model) -> None:
        try:
            if self._path(model).exists():
                self._path(model).unlink()
        except OSError as error:
            raise InputError(
                msg(
                    "“{path}” cannot be deleted ({reason}). Close it in other programs and check its permissions.",
                    path=self._path(model),
                    reason=error.strerror or error,
                )
            ) from error
        del self.models[model.id]

    def _note_origin(self, model: Model, origin: Path | None) -> None:
        others = {key: path for key, path in self._origins.items() if key in self.models and key != model.id}
        origins = others | ({model.id: str(origin)} if origin else {})
        if origins != self._origins:
            self._origins = origins
            write_file(self.folder / _ORIGINS, json.dumps(origins).encode())

    def _path(self, model: Model) -> Path:
        return self.folder / f"{model.id}.toml"

    def _free_id(self, title: str) -> str:
        """Another window may have added files since these were read."""
        files: list[str] = []
        with suppress(OSError):
            files = [path.stem for path in self.folder.glob("*.toml")]
        taken = {name.casefold() for name in (*self.models, *files, *catalogue_ids(), *WINDOWS_DEVICES)}
        return free_name(file_stem(title), taken, "-")


def file_stem(title: str) -> str:
    return re.sub(r"\W+", "-", fold(title))[:50].strip("-") or "model"
