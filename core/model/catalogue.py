"""The built-in models."""

from functools import cache
from pathlib import Path

from core.errors import InputError
from core.i18n import msg
from core.model.loader import read_model_file
from core.model.model import Model
from core.names import suggest
from core.resources import RESOURCES

_FOLDER = RESOURCES / "models"


def catalogue_ids() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


def load_model(model: str | Path) -> Model:
    """A built-in model by its id, or the model in a file."""
    if isinstance(model, str) and model in catalogue_ids():
        return _built_in(model)
    path = Path(model)
    if not path.suffix and not path.exists():
        raise InputError(
            msg(
                "“{name}” is neither a built-in model nor a file. {remedy}",
                name=model,
                remedy=suggest(str(model), catalogue_ids()),
            )
        )
    return read_model_file(path)


@cache
def _built_in(model_id: str) -> Model:
    return read_model_file(_FOLDER / f"{model_id}.toml")
