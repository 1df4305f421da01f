"""The text with which a draft begins."""

import unicodedata

from core.editor.document import Document
from core.editor.names import free_name
from core.editor.statements import spell
from core.errors import InputError
from core.i18n import Text, tr
from core.model.fields import Field
from core.model.loader import DEFAULT_DAYS, FORMAT
from core.model.model import Model
from core.project.models import is_built_in


def tidy(text: str) -> str:
    """With the line ends that a text box gives back, and accents as the loader compares them."""
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")


def blank_text() -> str:
    name = spell(tr("My model"))
    return (
        f"format = {FORMAT}\nname = {name}\ninfected = []\ndays = {DEFAULT_DAYS:g}\n\n[compartments]\n\n[parameters]\n"
    )


def copy_text(model: Model) -> str:
    document = Document(tidy(model.text))
    document.put(("name",), tr("{name} (my version)", name=model.name))
    if model.source and is_built_in(model):  # its authors are not to be cited for what the user makes of it
        document.put(("source",), tr("adapted from {source}", source=model.source))
    # The copy must open on the values in the forms, not on a preset that overrides them and describes the original.
    document.rekey(("presets", "default"), free_name("example", model.presets))
    return document.text()


def draft_name(text: str) -> str:
    try:
        name = Field(Document(text).get("name"), "").text()
    except InputError:
        name = Text()
    return str(name or tr("My model"))
