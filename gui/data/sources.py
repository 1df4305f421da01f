"""Tables that come from elsewhere than the user's files: the examples, and the clipboard."""

from PySide6.QtWidgets import QApplication

from core.data.choices import Source
from core.errors import InputError
from core.i18n import msg, tr
from core.resources import RESOURCES

EXAMPLES = {
    "boarding_school_1978.csv": msg("Influenza in a boarding school, 1978"),
    "synthetic_weekly.csv": msg("Synthetic weekly cases (invented)"),
}


def example_source(name: str) -> Source:
    return Source(RESOURCES / "examples" / name, name=str(EXAMPLES[name]))


def pasted_source() -> Source:
    if not (text := QApplication.clipboard().text()).strip():
        raise InputError(msg("The clipboard holds no text. Copy a table, with its header, and paste again."))
    return Source(text=text, name=tr("Pasted table"))
