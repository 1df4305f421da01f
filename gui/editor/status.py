"""Under the forms: whether the model is ready, or else the next thing to mend."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QSizePolicy

from core.editor.review import offset_of
from core.i18n import tr
from core.model.fields import Address
from gui.editor.notes import ParameterOffer
from gui.editor.row import entry_title
from gui.scale import scaled
from gui.state.editor.draft import Draft
from gui.state.editor.preview import Preview
from gui.state.session import Session
from gui.widgets.basic import button, label, row, set_role


class Status(QFrame):
    place_wanted = Signal(object, int)  # an address, and its offset in the text

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._draft, self._trial = session.part(Draft), session.part(Preview).trial
        self._place: tuple[Address, int] | None = None
        self.text = label(wrap=True)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.offer, self.go = ParameterOffer(session), button(tr("Show me"), self._go)
        layout = row(self.text, self.offer, self.go, grow=0)
        layout.setContentsMargins(10, 4, 6, 4)
        self.setLayout(layout)
        self.setMinimumHeight(scaled(44))

    def show_draft(self, is_text: bool, cursor: int = 0) -> None:
        """In the text, it tells of the fault that is nearest to the `cursor`."""
        review, self._place = self._draft.review, None
        problem = min(review.problems, key=lambda one: abs(one.offset - cursor) * is_text, default=None)
        if problem:
            self._place = (problem.address, problem.offset)
            text = self._placed(problem.message, is_text, len(review.problems))
        elif self._trial.problem:
            text = tr("The trial run failed. {reason}", reason=self._trial.problem)
        elif review.cautions and review.document:
            address, caution = review.cautions[0]
            self._place = (address, offset_of(review.document, address))
            text = self._placed(caution, is_text, len(review.cautions))
        elif not (older := self._draft.older):
            text = tr("No faults found. “Use this model” adds it to your models.")
        elif older.text == self._draft.text:
            text = tr("No faults found. It is saved among your models.")
        else:
            text = tr("No faults found. “Use this model” replaces “{name}” in your models.", name=older.name)
        self.text.setText(text)
        set_role(self.text, "error" if problem else "")
        set_role(self, "warning" if not problem and (self._place or self._trial.problem) else "card")
        self.offer.offer(problem.new_names if problem and is_text else ())
        self.go.setVisible(self._place is not None)

    def _placed(self, message: object, is_text: bool, count: int) -> str:
        address, offset = self._place or ((), 0)
        document = self._draft.review.document
        if is_text or document is None:
            place = tr("Line {number}", number=self._draft.text.count("\n", 0, offset) + 1)
        else:
            place = entry_title(document, address[:2]) if address[1:] else ""
        text = tr("{place}: {problem}", place=place, problem=message) if place else str(message)
        return tr("{text} (and {count} more)", text=text, count=count - 1) if count > 1 else text

    def _go(self) -> None:
        if self._place:
            self.place_wanted.emit(*self._place)
