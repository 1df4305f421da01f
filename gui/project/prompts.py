"""The questions about unsaved work. None blocks: each calls back with its answer."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from core.i18n import tr
from gui.formatting import date_text
from gui.project.document import project_name
from gui.project.recovery import Recovery

Then = Callable[[], object]
_ROLES = (QMessageBox.ButtonRole.AcceptRole, QMessageBox.ButtonRole.DestructiveRole, QMessageBox.ButtonRole.RejectRole)


def ask_to_save(parent: QWidget, name: str, save: Then, discard: Then) -> None:
    question = tr("Save the changes to “{name}”?", name=name)
    answers = ((tr("Save"), save), (tr("Don't save"), discard), (tr("Cancel"), lambda: None))
    _ask(parent, question, tr("If you don't save them, they will be lost."), answers)


def ask_to_recover(parent: QWidget, recovery: Recovery, recover: Then, discard: Then, later: Then) -> None:
    question = tr("Recover the unsaved work on “{name}”?", name=project_name(recovery.original))
    detail = tr(
        "Brote closed before it was saved, and kept a copy on {date} at {time}.",
        date=date_text(recovery.written.date()),
        time=f"{recovery.written:%H:%M}",
    )
    answers = ((tr("Recover"), recover), (tr("Delete the copy"), discard), (tr("Ask me next time"), later))
    _ask(parent, question, detail, answers)


def _ask(parent: QWidget, question: str, detail: str, answers: Sequence[tuple[str, Then]]) -> None:
    """The first answer is that of Enter, and the last that of Esc."""
    box = QMessageBox(QMessageBox.Icon.Question, "Brote", f"{question}\n\n{detail}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    buttons: list[Any] = [box.addButton(text, role) for (text, _), role in zip(answers, _ROLES, strict=True)]

    def answer() -> None:
        if box.clickedButton() in buttons:  # none is, when the window dismisses it
            # Later, because a file dialog's own loop would delete the box in the middle of its click.
            QTimer.singleShot(0, parent, answers[buttons.index(box.clickedButton())][1])

    box.finished.connect(answer)
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.open()
