"""The tabs of forms."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from core.editor.document import Document
from core.i18n import tr
from core.model.fields import Address
from core.model.loader import DEFAULT_DAYS
from gui.editor import sections
from gui.editor.fields import Entry
from gui.editor.notes import RowNotes
from gui.editor.row import Section, labelled
from gui.editor.rows import Rows
from gui.formatting import editable_number
from gui.state.editor.draft import Draft
from gui.state.session import Session
from gui.widgets.basic import STRETCH, column, holder, label, scrolling, set_role


class Form(QWidget):
    def __init__(self, parts: Sequence[QWidget]) -> None:
        super().__init__()
        content = holder(column(*parts, STRETCH, spacing=16, margin=2))
        self.area = scrolling(content)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        content.setAutoFillBackground(False)
        self.area.viewport().setAutoFillBackground(False)
        self.setLayout(column(self.area))


class ListsForm(Form):
    def __init__(self, session: Session, shown: Sequence[Section], *after: QWidget) -> None:
        self.lists = {section.key: Rows(session, section) for section in shown}
        super().__init__([*self.lists.values(), *after])
        self._wanted: QWidget = self
        # A new row has no place until the layouts have run.
        self._scroll = QTimer(self, singleShot=True, interval=20)
        self._scroll.timeout.connect(self._scroll_to_wanted)
        for rows in self.lists.values():
            rows.wanted_in_view.connect(self._want)

    def show_draft(self, document: Document) -> None:
        for rows in self.lists.values():
            rows.show_draft(document)

    def reveal(self, address: Address) -> None:
        self.lists[str(address[0])].reveal(address)

    def _want(self, widget: QWidget) -> None:
        self._wanted = widget
        self._scroll.start()

    def _scroll_to_wanted(self) -> None:
        self.area.ensureWidgetVisible(self._wanted)


class GeneralForm(Form):
    def __init__(self, session: Session) -> None:
        self._draft, controls = session.part(Draft), sections.general()
        self.fields = {control.title: control.make(Entry(self._draft)) for control in controls}
        self._days: QLineEdit = next(iter(self.fields.values()))
        self._days.setPlaceholderText(editable_number(DEFAULT_DAYS))
        self.notes = RowNotes(session)
        form = labelled(controls, list(self.fields.values()))
        form.insertRow(1, self.notes)
        super().__init__([holder(form)])

    def show_draft(self, document: Document) -> None:
        for field in self.fields.values():
            field.show_draft(document)
        errors = [problem.message for problem in self._draft.review.problems if problem.address[:1] == ("days",)]
        self.notes.show_notes(errors, [], [])
        set_role(self._days, "invalid" if errors else "")

    def reveal(self, address: Address) -> None:
        self._days.setFocus()


def rate_help() -> QWidget:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setColumnStretch(1, 1)
    grid.setHorizontalSpacing(14)
    grid.setVerticalSpacing(3)
    for place, (formula, meaning) in enumerate(sections.rate_help()):
        example = label(formula)
        example.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        grid.addWidget(example, place, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(label(meaning, "muted", wrap=True), place, 1)
    rules = tr("Multiply with *, and write decimals with a point. Type any new name, and it is offered as a parameter.")
    return holder(column(label(tr("How to write a rate"), "heading"), grid, label(rules, "muted", wrap=True)))
