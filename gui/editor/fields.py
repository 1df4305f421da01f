"""Fields that each show one value of the draft, and write to it at every keystroke."""

import unicodedata
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit

from core.editor import edits
from core.editor.document import Document
from core.errors import InputError
from core.i18n import LANGUAGES, language
from core.model.fields import Address
from core.numbers import parse_number
from gui.editor.undo_keys import yield_undo_keys
from gui.formatting import decimal_mark, editable_number
from gui.state.editor.draft import Draft


def other_language() -> str:
    return next(code for code in LANGUAGES if code != language())


@dataclass
class Entry:
    """The part of the draft that a row shows. Its address changes as rows are renamed and moved."""

    draft: Draft
    address: Address = ()

    def at(self, key: str) -> Address:
        return (*self.address, key)

    def write(self, key: str, value: Any, is_typed: bool = True) -> None:
        self.draft.edit(partial(edits.write, address=self.at(key), value=value), (is_typed and self.at(key)) or None)

    def write_text(self, key: str, code: str, text: str) -> None:
        self.draft.edit(partial(edits.write_text, address=self.at(key), code=code, text=text), (self.at(key), code))


class LineField(QLineEdit):
    """A plain string, such as a formula."""

    def __init__(self, entry: Entry, key: str, is_optional: bool = False) -> None:
        super().__init__()
        self.entry, self.key, self._is_optional = entry, key, is_optional
        self.textEdited.connect(self._take)
        yield_undo_keys(self)

    def show_draft(self, document: Document) -> None:
        value = edits.read(document, self.entry.at(self.key))
        self._show("" if value is None else str(value))

    def _show(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(len(text) if self.hasFocus() else 0)

    def _take(self, text: str) -> None:
        self.entry.write(self.key, unicodedata.normalize("NFC", text) or (None if self._is_optional else ""))


class TextField(LineField):
    """One language of a text. Where that one is missing, the other shows through, as it will in the window."""

    def __init__(self, entry: Entry, key: str, code: str = "") -> None:
        super().__init__(entry, key)
        self._code = code or language()

    def show_draft(self, document: Document) -> None:
        address = self.entry.at(self.key)
        self._show(edits.read_text(document, address, self._code))
        self.setPlaceholderText(_any_language(document, address))

    def _take(self, text: str) -> None:
        self.entry.write_text(self.key, self._code, text)


def _any_language(document: Document, address: Address) -> str:
    return max(edits.read_text(document, address, code) for code in LANGUAGES)


class ValueField(LineField):
    """What is not a number is kept in the draft as it was typed, and is reported from there."""

    def __init__(self, entry: Entry, key: str, is_optional: bool = False) -> None:
        super().__init__(entry, key, is_optional)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)

    def show_draft(self, document: Document) -> None:
        value = edits.read(document, self.entry.at(self.key))
        if not (self.isModified() and value == self._value_of(self.text())):
            is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
            self._show(editable_number(value) if is_number else "" if value is None else str(value))

    def _value_of(self, text: str) -> float | str | None:
        if self._is_optional and not text.strip():
            return None
        try:
            number = parse_number(text, decimal_mark(), is_count=self.entry.address[:1] == ("compartments",))
        except InputError:
            return text
        return int(number) if number.is_integer() and abs(number) < 1e15 else number

    def _take(self, text: str) -> None:
        self.entry.write(self.key, self._value_of(text))


class NameField(LineField):
    """Half-typed, a name could be that of something else. So it changes only when the field is left."""

    def __init__(self, entry: Entry) -> None:
        super().__init__(entry, "")
        self.editingFinished.connect(entry.draft.finish_names)

    def show_draft(self, document: Document) -> None:
        name = self.entry.draft.typed_names.get(self.entry.address, str(self.entry.address[1]))
        if name != self.text().strip():
            self._show(name)

    def _take(self, text: str) -> None:
        draft, address = self.entry.draft, self.entry.address
        draft.typed_names[address] = unicodedata.normalize("NFC", text.strip())
        if draft.typed_names[address] == address[1]:
            del draft.typed_names[address]
        draft.changed.emit()


class ParagraphField(QPlainTextEdit):
    def __init__(self, entry: Entry, key: str, code: str = "") -> None:
        super().__init__(tabChangesFocus=True, undoRedoEnabled=False)
        self.entry, self.key, self._code = entry, key, code or language()
        self.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 12)
        self.textChanged.connect(self._take)
        yield_undo_keys(self)

    def show_draft(self, document: Document) -> None:
        address = self.entry.at(self.key)
        if (text := edits.read_text(document, address, self._code)) != self.toPlainText():
            self.blockSignals(True)
            self.setPlainText(text)
            self.blockSignals(False)
        self.setPlaceholderText(_any_language(document, address))

    def _take(self) -> None:
        self.entry.write_text(self.key, self._code, self.toPlainText())
