"""One entry as a row of controls, with its details, its faults, and the means to move or remove it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QFormLayout, QSizePolicy, QWidget

from core.editor import edits
from core.editor.document import Document
from core.editor.names import check_name
from core.editor.review import Problem
from core.i18n import tr
from core.model.fields import Address, FieldError
from core.model.model import route
from gui.editor.fields import Entry, LineField
from gui.editor.notes import RowNotes
from gui.scale import scaled
from gui.state.editor.draft import Draft
from gui.state.session import Session
from gui.widgets.basic import STRETCH, column, flat_button, holder, label, row, set_role, tooltip

_TOOL_WIDTH, _GAP, _CONTEXT = 22, 4, 25


@dataclass(frozen=True)
class Control:
    title: str
    make: Callable[[Entry], Any]  # a widget with a `key` and `show_draft`
    width: int = 0  # 0 takes the spare room
    help: str = ""

    def sized(self, widget: QWidget) -> QWidget:
        widget.setToolTip(tooltip(self.help))
        if self.width:
            widget.setFixedWidth(scaled(self.width))
        else:
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, widget.sizePolicy().verticalPolicy())
        return widget


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    help: str
    add_text: str  # empty if the forms cannot add to it
    columns: Sequence[Control]
    details: Sequence[Control] = ()


def labelled(controls: Sequence[Control], widgets: Sequence[QWidget]) -> QFormLayout:
    form = QFormLayout(fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    form.setSpacing(_GAP)
    for control, widget in zip(controls, widgets, strict=True):
        widget.setAccessibleName(control.title)
        form.addRow(label(control.title, "muted"), control.sized(widget))
    return form


def entry_title(document: Document, address: Address) -> str:
    if address[0] == "flows":
        return route(document.get(*address, "from"), document.get(*address, "to"))
    return str(address[1])


def _line(columns: Sequence[Control], widgets: Sequence[QWidget], last: QWidget) -> QBoxLayout:
    layout = row(*map(Control.sized, columns, widgets), last, spacing=_GAP)
    for place, control in enumerate(columns):
        layout.setStretch(place, not control.width)
    return layout


def _with_its_spot(problem: Problem, document: Document) -> str:
    formula, at = document.get(*problem.address), problem.position
    if at is None or problem.new_names or not str(formula).strip():
        return str(problem.message)
    return f"{formula[max(0, at - _CONTEXT) : at]}▸{formula[at : at + _CONTEXT]}   {problem.message}"


class Row(QWidget):
    moved = Signal(object, int)
    removed = Signal(object)

    def __init__(self, session: Session, section: Section) -> None:
        super().__init__()
        self.entry, self._section = Entry(session.part(Draft)), section
        self.fields: dict[str, Any] = {control.title: control.make(self.entry) for control in section.columns}
        self.more = flat_button("⋯", self._toggle)
        self.more.setCheckable(True)
        self.up, self.down = (flat_button(sign, partial(self._move, step)) for sign, step in (("↑", -1), ("↓", 1)))
        self.remove = flat_button("×", self._remove)
        tools = (self.more, self.up, self.down, self.remove)
        for tool in tools:
            tool.setFixedWidth(scaled(_TOOL_WIDTH))
        box = holder(row(STRETCH, *tools, spacing=0))
        box.setFixedWidth(len(tools) * scaled(_TOOL_WIDTH))
        self.more.setVisible(bool(section.details))
        self.notes, self._details = RowNotes(session), QWidget()
        line = _line(section.columns, list(self.fields.values()), box)
        self.setLayout(column(line, self.notes, self._details, spacing=2))

    def show_draft(self, document: Document, address: Address) -> None:
        draft, self.entry.address = self.entry.draft, address
        problems = [problem for problem in draft.review.problems if problem.address[:2] == address]
        self._show_details(address in draft.open_details)
        name_problem = self._name_problem(document)
        faulty = {problem.address[2] if problem.address[2:] else edits.bare_key(address) for problem in problems}
        title = entry_title(document, address)
        for heading, field in self.fields.items():
            field.show_draft(document)
            field.setAccessibleName(f"{heading}: {title}")
            if isinstance(field, LineField):
                set_role(field, "invalid" if (field.key in faulty if field.key else name_problem) else "")
        for tool, name in (
            (self.more, tr("More about {name}", name=title)),
            (self.up, tr("Move {name} up", name=title)),
            (self.down, tr("Move {name} down", name=title)),
            (self.remove, tr("Remove {name}", name=title)),
        ):
            tool.setAccessibleName(name)
            tool.setToolTip(tooltip(name))
        self.notes.show_notes(
            [*filter(None, [name_problem]), *(_with_its_spot(problem, document) for problem in problems)],
            [name for problem in problems for name in problem.new_names],
            [caution for at, caution in draft.review.cautions if at == address],
        )

    def focus(self) -> None:
        """On the field at fault, or else the first."""
        fields = list(self.fields.values())
        field = next((field for field in fields if field.property("role") == "invalid"), fields[0])
        field.setFocus(Qt.FocusReason.OtherFocusReason)

    def _name_problem(self, document: Document) -> str:
        if (name := self.entry.draft.typed_names.get(self.entry.address)) is None:
            return ""
        try:
            check_name(document, self._section.key, str(self.entry.address[1]), name)
        except FieldError as error:
            return tr("{problem} It is still called {name}.", problem=error.problem, name=self.entry.address[1])
        return ""

    def _show_details(self, is_open: bool) -> None:
        if is_open and not self._details.layout():
            widgets = {control.title: control.make(self.entry) for control in self._section.details}
            form = labelled(self._section.details, list(widgets.values()))
            form.setContentsMargins(scaled(20), 2, 4 * scaled(_TOOL_WIDTH) + _GAP, 8)
            self._details.setLayout(form)
            self.fields |= widgets
        self._details.setVisible(is_open)
        self.more.setChecked(is_open)

    def _toggle(self) -> None:
        self.entry.draft.open_details ^= {self.entry.address}
        if document := self.entry.draft.review.document:
            self.show_draft(document, self.entry.address)

    def _move(self, step: int) -> None:
        self.moved.emit(self, step)

    def _remove(self) -> None:
        self.removed.emit(self)


def column_titles(section: Section) -> QWidget:
    blank = QWidget()
    blank.setFixedWidth(4 * scaled(_TOOL_WIDTH))
    titles = [label(control.title, "muted", wrap=True) for control in section.columns]
    for title in titles:
        title.setAlignment(Qt.AlignmentFlag.AlignBottom)
    return holder(_line(section.columns, titles, blank))
