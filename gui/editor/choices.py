"""Lists and tick boxes that each show one value of the draft, and write to it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox

from core.editor import edits
from core.editor.document import Document
from core.i18n import Text, language
from core.model.fields import Address
from core.model.model import FRACTION
from gui.editor.fields import Entry
from gui.editor.undo_keys import yield_undo_keys
from gui.formatting import unit_text
from gui.widgets.basic import ignore_wheel, show_choices

_UNITS = ("1/day", "days", FRACTION, "people", "people/day", "1/person", "1/(person·day)")


class UnitField(QComboBox):
    """The usual units are stored in English, in which the rest of Brote recognises and translates them."""

    def __init__(self, entry: Entry) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.entry, self.key = entry, "unit"
        self._usual = {unit_text(Text(unit)): unit for unit in _UNITS}
        self.addItems(["", *self._usual])
        self.setCompleter(None)  # type: ignore[arg-type]
        self.editTextChanged.connect(self._take)
        ignore_wheel(self)
        yield_undo_keys(self)

    def show_draft(self, document: Document) -> None:
        unit = edits.read(document, self.entry.at(self.key))
        text = edits.read_text(document, self.entry.at(self.key), language())
        if self._usual.get(self.currentText(), self.currentText()) != text:
            shown = text if isinstance(unit, dict) else unit_text(Text(text))
            self.blockSignals(True)
            self.setCurrentIndex(self.findText(shown))
            self.setEditText(shown)
            self.blockSignals(False)

    def _take(self, text: str) -> None:
        if text in self._usual:
            self.entry.write(self.key, self._usual[text])
        else:
            self.entry.write_text(self.key, language(), text)


class FlagField(QCheckBox):
    def __init__(self, entry: Entry, key: str, text: str) -> None:
        super().__init__(text)
        self.entry, self.key = entry, key
        self.clicked.connect(self._take)

    def show_draft(self, document: Document) -> None:
        self.setChecked(document.get(*self.entry.at(self.key)) is True)

    def _take(self, is_ticked: bool) -> None:
        self.entry.write(self.key, is_ticked or None, is_typed=False)


class InfectedField(FlagField):
    def show_draft(self, document: Document) -> None:
        self.setChecked(self.entry.address[1] in (document.get("infected") or []))

    def _take(self, is_ticked: bool) -> None:
        self.entry.draft.edit(partial(edits.set_infected, name=str(self.entry.address[1]), is_infected=is_ticked))


class NameChoice(QComboBox):
    """One of the names in `section`, or none."""

    def __init__(self, entry: Entry, key: str, section: str, none: str, where: Callable[[], Address]) -> None:
        super().__init__(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.entry, self.key, self._section, self._none, self._where = entry, key, section, none, where
        self.activated.connect(self._take)
        ignore_wheel(self)

    def show_draft(self, document: Document) -> None:
        chosen = str(document.get(*self._where()) or "")
        show_choices(self, {name: name or self._none for name in (*document.keys(self._section), "", chosen)}, chosen)

    def _take(self) -> None:
        self.entry.draft.edit(partial(edits.choose, address=self._where(), name=self.currentData() or None))
