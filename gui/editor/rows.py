"""A section of the draft as a list of rows."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from core.editor import edits
from core.editor.document import Document
from core.i18n import tr
from core.model.fields import Address
from gui.editor.row import Row, Section, column_titles
from gui.state.editor.draft import Draft
from gui.state.session import Session
from gui.widgets.basic import STRETCH, button, column, label, row


class Rows(QWidget):
    """Rows stay where they are and take on other entries, so that typing never loses its field."""

    wanted_in_view = Signal(object)

    def __init__(self, session: Session, section: Section) -> None:
        super().__init__()
        self._session, self._draft, self.section = session, session.part(Draft), section
        self.rows: list[Row] = []
        # Hidden, not deleted: PySide would keep a dangling wrapper of a deleted row's layout item.
        self._spare: list[Row] = []
        self._titles, self._list = column_titles(section), column(spacing=3)
        self.add = button(section.add_text, self._add)
        heading = (label(section.title, "heading"), label(section.help, "muted", wrap=True))
        self.setLayout(column(*heading, self._titles, self._list, row(self.add, STRETCH), spacing=4))
        self.add.setVisible(bool(section.add_text))

    def show_draft(self, document: Document) -> None:
        keys = document.keys(self.section.key)
        while len(self.rows) > len(keys):
            self._spare.append(self.rows.pop())
            self._spare[-1].hide()
        while len(self.rows) < len(keys):
            self.rows.append(self._spare.pop() if self._spare else self._new_row())
            self.rows[-1].show()
        for place, (one, key) in enumerate(zip(self.rows, keys, strict=True)):
            one.show_draft(document, (self.section.key, key))
            one.up.setEnabled(place > 0)
            one.down.setEnabled(place < len(keys) - 1)
        self._titles.setVisible(bool(keys))

    def reveal(self, address: Address) -> None:
        found = next((one for one in self.rows if one.entry.address == address[:2]), None)
        if found is None:
            self.add.setFocus()
        else:
            if address[2:] and not any(
                field.key == address[2] and field.isVisible() for field in found.fields.values()
            ):
                found.more.click()
            found.focus()
        self.wanted_in_view.emit(found or self.add)

    def _new_row(self) -> Row:
        new = Row(self._session, self.section)
        new.moved.connect(self._move)
        new.removed.connect(self._remove)
        self._list.addWidget(new)
        return new

    def _add(self) -> None:
        self._draft.finish_names()
        self._draft.edit(partial(edits.add, section=self.section.key))
        first = next(iter(self.rows[-1].fields.values()))
        first.setFocus(Qt.FocusReason.TabFocusReason)  # which selects the name, ready to be typed over
        self.wanted_in_view.emit(self.add)

    def _move(self, one: Row, step: int) -> None:
        self._draft.finish_names()
        other = self.rows[self.rows.index(one) + step]
        pair = {one.entry.address, other.entry.address}
        if self.section.key == "flows" and len(pair & self._draft.open_details) == 1:
            self._draft.open_details ^= pair
        self._draft.edit(partial(Document.move, address=one.entry.address, step=step))
        onward, back = (other.up, other.down) if step < 0 else (other.down, other.up)
        (onward if onward.isEnabled() else back).setFocus()
        self.wanted_in_view.emit(other)

    def _remove(self, one: Row) -> None:
        self._draft.finish_names()
        address, before = one.entry.address, self._flow_count()
        self._draft.typed_names.pop(address, None)
        self._draft.open_details.discard(address)
        self._draft.edit(partial(edits.remove, section=self.section.key, key=address[1]))
        if self.section.key != "flows" and self._flow_count() < before:
            self._session.announced.emit(tr("Removed {name} and its flows. Undo brings them back.", name=address[1]))

    def _flow_count(self) -> int:
        document = self._draft.review.document
        return len(document.keys("flows")) if document else 0
