"""What is wrong at one place, with the offer to make its new names parameters."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from core.editor import edits
from core.editor.document import Document
from core.i18n import tr
from gui.formatting import editable_number
from gui.state.editor.draft import Draft
from gui.state.session import Session
from gui.widgets.basic import column, label, literal, row, show_text


class ParameterOffer(QPushButton):
    def __init__(self, session: Session) -> None:
        super().__init__(autoDefault=False)
        self._session = session
        self._names: tuple[str, ...] = ()
        self.clicked.connect(self._accept)
        self.hide()

    def offer(self, names: Sequence[str]) -> None:
        self._names = tuple(names)
        brief = ", ".join(name if len(name) < 14 else f"{name[:12]}…" for name in names[:3]) + ", …" * (len(names) > 3)
        if len(names) > 1:
            self.setText(literal(tr("Add {names} as parameters", names=brief)))
        else:
            self.setText(literal(tr("Add {name} as a parameter", name=brief)))
        self.setVisible(bool(names))

    def _accept(self) -> None:
        names = self._names
        self._session.part(Draft).edit(partial(_add_parameters, names))
        self._session.announced.emit(
            tr(
                "Added with the value {value}: {names}. Give the real one under Parameters.",
                value=editable_number(edits.NEW_PARAMETER_VALUE),
                names=", ".join(names),
            )
        )


def _add_parameters(names: Sequence[str], document: Document) -> None:
    for name in names:
        edits.add(document, "parameters", name)


class RowNotes(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.error, self.caution = label(role="error", wrap=True), label(role="warning", wrap=True)
        self.caution.setMargin(4)
        for text in (self.error, self.caution):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.offer = ParameterOffer(session)
        self.setLayout(column(row(self.error, self.offer, grow=0), self.caution, spacing=2))
        self.hide()

    def show_notes(self, errors: Sequence[object], new_names: Sequence[str], cautions: Sequence[object]) -> None:
        show_text(self.error, "\n".join(map(str, errors)))
        show_text(self.caution, "\n".join(map(str, cautions)))
        self.offer.offer(new_names)
        self.setVisible(bool(errors or cautions))
